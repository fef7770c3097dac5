"""What the reranker learns from a name must not depend on that name's answer.

The tests change one name's answer and train again. Its own features must stay exactly as they
were, while those of other names move, which shows that the change is one that models notice.
"""

import numpy as np
import pytest

from namerank import Pair
from tests.training.internals import training, training_on_lists

# A learned aligner sees every pair. This one aligns each pair alone.
OPTIONS = {"jobs": 1, "aligner": "straight-line", "cross_fit_folds": 3}
LEARNED_GROUPS = {"language-model", "context"}


def numeric_features(trained):
    """By name, then by group and feature, a value for each candidate. Dev names come last."""
    data, found = trained.training_set, {}
    for lists, _, matrix in data.train + data.dev:
        for row, name in enumerate(lists.sources.texts()):
            values = matrix.dense[lists.offsets[row] : lists.offsets[row + 1]]
            found[name] = dict(zip(data.numeric, values.T, strict=True))
    return found


def with_another_answer(pairs, name):
    return [Pair(s, t[0] + t[:0:-1] if s.lower() == name else t) for s, t in pairs]


def moved(before, after, names):
    """The features that differ for any of these names."""
    return {
        feature
        for name in names
        for feature, values in before[name].items()
        if not np.array_equal(values, after[name][feature])
    }


@pytest.mark.parametrize("place", [0, -1], ids=["a training name", "a held-out name"])
def test_names_in_both_pairs_and_lists_leak_nothing(toy_pairs, toy_lists, place):
    def features(pairs):
        in_capitals = [Pair(source.upper(), target) for source, target in pairs]
        return numeric_features(
            training_on_lists(toy_lists[:60], pairs[:60], in_capitals, **OPTIONS)
        )

    before = features(toy_pairs[:100])
    name = list(before)[place]
    after = features(with_another_answer(toy_pairs[:100], name))
    assert moved(before, after, [name]) == set()
    noticing = {group for group, _ in moved(before, after, before)}
    assert noticing >= {"generator-score", *LEARNED_GROUPS}


def test_learned_features_are_cross_fitted(toy_pairs, toy_test):
    def features(pairs):
        return numeric_features(training(pairs, toy_test[:10], **OPTIONS))

    before = features(toy_pairs[:100])
    name = next(iter(before))
    after = features(with_another_answer(toy_pairs[:100], name))
    # Dev names fit one factor of the generator's total, with a generator that saw every pair.
    assert moved(before, after, [name]) <= {("generator-score", "score")}
    assert len(before[name]["context", "beginnings"]) > 1
    dev_names = list(before)[-10:]
    assert {group for group, _ in moved(before, after, dev_names)} >= LEARNED_GROUPS


def test_training_lists_come_from_models_that_never_saw_their_answers(toy_pairs):
    """Each target ends in a character of its own, which only a leak could produce."""
    marked = [Pair(s, t + chr(0x4E00 + number)) for number, (s, t) in enumerate(toy_pairs[:80])]
    data = training(marked, None, jobs=1).training_set
    assert sum(shard.lists.size for shard in data.train + data.dev) == 80
    assert all((shard.gains < 1).all() for shard in data.train + data.dev)
