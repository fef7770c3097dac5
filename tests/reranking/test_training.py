"""From lists to a trained ranker."""

from collections import Counter

import numpy as np
import pytest

from namerank import evaluate
from namerank.arrays.lists import Lists, Segmentation
from namerank.features.custom import CustomGroup
from namerank.features.extraction import extract_features
from namerank.features.templates import FeatureBatch
from namerank.orthography.notation import PLAIN
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import DescribedLists, TrainingSet, mean_f
from namerank.settings import Settings


class Letters:
    name = "letters"

    def features(self, hypothesis):
        return Counter(hypothesis.target)


GROUPS = [CustomGroup(Letters(), PLAIN)]


def lists_of(candidates):
    lists = Lists.of_texts(["s"] * len(candidates), candidates)
    count = lists.targets.size
    lengths = np.ones(count, np.int32), lists.targets.lengths.astype(np.int32)
    segmentation = Segmentation(np.arange(count + 1), *lengths)
    return Lists(lists.sources, lists.offsets, lists.targets, {}, segmentation)


def extract(candidates, references):
    return DescribedLists.of(lists_of(candidates), lists_of(references), GROUPS)


def test_gains_are_the_mean_f_that_evaluate_reports():
    candidates, references = ["anna", "ana", "xyz", "hannah"], ["anne", "anna", "hanna"]
    expected = [
        evaluate({"s": [text]}, [("s", each) for each in references]).mean_f for text in candidates
    ]
    assert mean_f(lists_of([candidates]), lists_of([references])) == pytest.approx(expected)


def test_only_features_of_several_training_names_get_a_column():
    train = [extract([["ab", "bbc"], ["ad"]], [["ab"], ["ad"]]), extract([["cce"]], [["e"]])]
    data = TrainingSet.gather(train, [extract([["ef", "fa"]], [["fa"]])])
    letters = GROUPS[0].name_keys(FeatureBatch(lists_of([["abcdef"]])), data.keys["letters"])
    assert sorted(letters.values()) == ["a", "c"]
    weights = np.array([{"a": 1, "c": 10}[each] for each in letters.values()], np.float32)
    scores = [s.matrix.scores(weights, np.zeros(1, np.int64)) for s in data.train + data.dev]
    assert [each.tolist() for each in scores] == [[1, 10, 1], [20], [0, 1]]


@pytest.mark.parametrize("settings", [Settings(), Settings(margin=0, warm_start=False)])
def test_the_ranker_moves_toward_the_nearest_candidate_when_none_is_right(settings):
    def part():
        return [extract([["xxz", "aaz", "axz"]] * 50, [["aaa"]] * 50)]

    ranker = train_ranker(TrainingSet.gather(part(), part()), ["letters"], settings)
    texts = ["xxz", "aaz", "axz", "unseen"]
    scores = ranker.scores(extract_features(lists_of([texts]), GROUPS))
    keys, weights = ranker.sparse["letters"]
    named = GROUPS[0].name_keys(FeatureBatch(lists_of([texts])), keys.keys)
    weight = dict(zip(named.values(), weights, strict=True))
    assert scores == pytest.approx([sum(weight.get(c, 0) for c in text) for text in texts])
    assert scores[1] > scores[2] > scores[0]
