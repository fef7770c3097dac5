"""A long list is reranked as if whole, in a fraction of the memory."""

import random
import tracemalloc

import pytest

from namerank import Reranker
from namerank.generation.alignment import forced, word_aligner
from namerank.model import long_lists


@pytest.fixture(scope="module")
def reranker(full_pairs):
    lists = [(a, [b + "ъ", b, b.split()[-1] + "ы"]) for a, b in full_pairs[:100]]
    return Reranker(jobs=1, epochs=1).fit(lists, full_pairs[:100], pairs=full_pairs[100:300])


def with_limits(monkeypatch, limit):
    monkeypatch.setattr(long_lists, "_LETTERS_AT_ONCE", limit)
    monkeypatch.setattr(forced, "_EDGES_AT_ONCE", 20 * limit)
    monkeypatch.setattr(word_aligner, "_PAIRINGS_AT_ONCE", limit // 10)


def test_pieces_change_no_answer(reranker, full_test, monkeypatch):
    others = [target for _, target in full_test[:12]]
    lists = [(a, [b.split()[0], *others, b, b.split()[-1]]) for a, b in full_test[:7]]
    lists.insert(2, ("Vavi", []))
    whole = list(reranker.rerank(lists))
    with_limits(monkeypatch, 60)
    in_pieces = list(reranker.rerank(lists))
    assert in_pieces == whole
    assert [each.confidence for each in in_pieces] == [each.confidence for each in whole]


def test_a_long_list_for_a_long_name_takes_little_memory(reranker, monkeypatch):
    with_limits(monkeypatch, 3000)
    draw = random.Random(0)
    name = "".join(draw.choices("kamito", k=200))
    candidates = ["".join(draw.choices("камито", k=30)) for _ in range(80)]
    list(reranker.rerank({name: candidates[:2]}))  # so that no kernel is loaded meanwhile
    tracemalloc.start()
    try:
        (result,) = reranker.rerank({name: candidates}, jobs=1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(result.candidates) == 80
    assert peak < 12 << 20
