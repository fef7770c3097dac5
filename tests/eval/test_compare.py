import numpy as np
import pytest

from namerank.data.errors import NamerankError
from namerank.eval import MEASURES, compare, evaluate, paired_bootstrap

REFERENCES = {f"name{number}": "right" for number in range(200)}


def system(right):
    return {
        name: ["right"] if number in right else ["rig" + "x" * (number % 7), "right"]
        for number, name in enumerate(REFERENCES)
    }


def test_identical_systems_do_not_differ():
    comparisons = compare(system(range(90)), system(range(90)), iter(REFERENCES.items()))
    assert tuple(comparisons) == MEASURES
    assert {(c.p, c.low, c.high) for c in comparisons.values()} == {(1, 0, 0)}


def test_gains_that_cancel_losses_are_no_difference():
    acc = compare(system(range(90)), system(range(10, 100)), REFERENCES)["acc"]
    assert acc.p == 1
    assert acc.low < 0 < acc.high


def test_a_clear_difference_is_found_in_either_direction():
    worse, better = system(range(80)), system(range(120))
    gain, loss = (compare(*pair, REFERENCES)["acc"] for pair in ((worse, better), (better, worse)))
    assert (gain.a, gain.b) == (0.4, 0.6)
    assert loss.low < -0.2 < loss.high < 0 < gain.low < 0.2 < gain.high
    assert 0 < gain.p == loss.p < 0.001


def test_the_bootstrap_agrees_with_drawing_names():
    a, b = (evaluate(system(right), REFERENCES) for right in (range(90), range(8, 106)))
    differences = b.per_name - a.per_name
    drawn = np.random.default_rng(1).integers(200, size=(5000, 200))
    for column, comparison in zip(differences.T, paired_bootstrap(a, b).values(), strict=True):
        means, observed = column[drawn].mean(axis=1), column.mean()
        p = np.mean(abs(means - observed) >= abs(observed) - 1e-9)
        assert comparison.p == pytest.approx(p, abs=0.02)
        assert comparison[3:] == pytest.approx(np.quantile(means, [0.025, 0.975]), abs=0.006)


def test_the_seed_decides_the_samples():
    def run(seed):
        return compare(system(range(90)), system(range(8, 106)), REFERENCES, seed=seed)

    assert run(1) == run(1) != run(2)


def test_scores_of_different_names_cannot_be_paired():
    a, b = (evaluate({name: "x"}, {name: "x"}) for name in "ab")
    with pytest.raises(NamerankError, match="different names"):
        paired_bootstrap(a, b)


@pytest.mark.parametrize("option", [{"samples": 0}, {"seed": -1}])
def test_impossible_options_are_refused(option):
    with pytest.raises(NamerankError, match="Give 1 sample or more"):
        compare(system([]), system([]), REFERENCES, **option)
