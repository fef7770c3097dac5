"""The calibrator, on invented lists whose true chances are known."""

import numpy as np
import pytest

from namerank.arrays.lists import Lists
from namerank.reranking.confidence import Calibrator, Scored
from namerank.storage.state import InconsistentState, Saved

COLUMN = "any group", "any score"


def invented(size, seed):
    """Lists of two. The higher their COLUMN, the likelier it is that the answer is in them."""
    random = np.random.default_rng(seed)
    lists = Lists.of_texts(["anna"] * size, [["a", "b"]] * size)
    scores, fit = random.normal(0, 1.5, 2 * size), random.normal(0, 1, size)
    chances = lists.probabilities(scores).reshape(size, 2) / (1 + np.exp(-1 - fit))[:, None]
    drawn = (random.random(size)[:, None] > chances.cumsum(axis=1)).sum(axis=1)
    right = (drawn[:, None] == np.arange(2)).ravel()
    return Scored(lists, scores, {COLUMN: np.repeat(fit, 2)}), right, chances.max(axis=1)


@pytest.fixture(scope="module")
def calibrator():
    return Calibrator.fit([invented(2000, seed)[:2] for seed in (0, 1)])


def test_it_learns_from_any_column_that_the_answer_may_be_missing(calibrator):
    scored, _, chances = invented(1000, 2)
    assert np.abs(calibrator.confidences(scored) - chances).mean() < 0.04
    assert np.abs(Calibrator.prior().confidences(scored) - chances).mean() > 0.1


def test_an_unheard_of_score_lowers_confidence_and_never_raises_it(calibrator):
    lists = Lists.of_texts(["anna"] * 3, [["a", "b"]] * 3)
    scored = Scored(lists, np.tile([1.0, 0], 3), {COLUMN: np.repeat([-50.0, 5, 50], 2)})
    low, high, higher = calibrator.confidences(scored)
    assert low < 0.01 < high == higher


def test_the_prior_is_never_sure_and_a_lone_candidate_tells_it_nothing():
    lists = Lists.of_texts(["a", "b", "c", "d"], [["x", "y"], [], ["x"], ["x", "y"]])
    scored = Scored(lists, np.array([0.0, 900, 5, 0, 0]), {})
    certain, empty, alone, even = Calibrator.prior().confidences(scored)
    assert empty == 0 < alone == even < 0.5 < certain < 0.9


def test_a_few_lucky_names_move_it_little():
    scored, _, _ = invented(3, 0)
    lucky = Calibrator.fit([(scored, np.ones(6, bool))])
    assert np.abs(lucky.confidences(scored) - Calibrator.prior().confidences(scored)).max() < 0.05


@pytest.mark.parametrize(
    "damage",
    [{"spreads": np.zeros(3)}, {"means": np.zeros(2)}, {"features": []}, {"term_weights": None}],
)
def test_a_damaged_one_is_refused(calibrator, damage):
    assert Calibrator.restore(Saved(calibrator.state())).columns == [COLUMN]
    with pytest.raises(InconsistentState):
        Calibrator.restore(Saved(calibrator.state() | damage))
