"""Batches are cut by weight, from a pipe as from a file."""

import itertools
import threading

import pytest

from namerank.runtime import workers
from namerank.runtime.streaming import BATCH, as_they_arrive, in_batches, stream


def quarter(_):
    return BATCH / 4


@pytest.mark.parametrize("batched", [in_batches, as_they_arrive])
def test_no_batch_passes_its_weight(batched):
    batches = list(batched(range(100), quarter))
    assert max(map(len, batches)) <= 4
    assert list(itertools.chain(*batches)) == list(range(100))


def test_a_pipe_is_read_only_a_few_batches_ahead():
    too_far = threading.Event()

    def items():
        yield from range(30)
        too_far.set()

    batches = as_they_arrive(items(), quarter)
    taken = next(filter(None, batches)) + next(filter(None, batches))
    assert not too_far.wait(0.1)
    assert list(itertools.chain(taken, *batches)) == list(range(30))


@pytest.mark.parametrize(
    ("batches", "counted"), [([[1], []], False), ([[], [1], [], [2]], False), ([[1], [2]], True)]
)
def test_cores_are_counted_only_when_batches_come_together(batches, counted, monkeypatch):
    counts = []
    monkeypatch.setattr(workers, "available_cores", lambda: counts.append(2) or 2)
    outcomes = stream(lambda _, batch: batch, None, iter(batches), workers.Workers(None))
    assert list(outcomes) == list(filter(None, batches))
    assert bool(counts) == counted
