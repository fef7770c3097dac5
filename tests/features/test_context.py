import random
from itertools import product

import numpy as np
import pytest

from namerank.arrays.strings import Strings
from namerank.features.boundaries import Boundaries
from namerank.features.context import Context
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.settings import Settings


def plain_inputs(name, place):
    padded = f"^{name}$"

    def near(length, reach):
        starts = range(max(place - reach, -1), min(place + reach, len(name) + 2 - length))
        texts = [(at - place, padded[at + 1 : at + 1 + length].strip("^$")) for at in starts]
        return [(length, *text) for text in texts]

    lengths = range(1, min(3, len(name)) + 1)
    ends = [end for n in lengths for end in (("first", name[:n]), ("last", name[-n:]))]
    return [
        *near(1, 7),
        *near(2, 4),
        *ends,
        *(name[at : at + 2] for at in range(len(name) - 1)[:12]),
    ]


def test_boundaries_have_the_same_key_exactly_where_they_see_the_same():
    names = ["a", "ab", "anna", "banana", "abracadabra" * 2]
    offsets, keys = Boundaries.of(Strings.of(names)).input_keys()
    inputs = [plain_inputs(name, place) for name in names for place in range(len(name) + 1)]
    assert np.diff(offsets).tolist() == list(map(len, inputs))
    matched = set(zip((each for seen in inputs for each in seen), keys.tolist(), strict=True))
    assert len(matched) == len(dict(matched)) == len(set(keys.tolist()))


@pytest.fixture(scope="module")
def group(segmented):
    """How "a" is written depends on the name's last letter, up to six letters away."""
    draw, names = random.Random(0), []
    for _ in range(1500):
        ending = draw.choice("pq")
        middle = draw.choices(["m:M", "n:N", "sh:S"], k=3)
        names.append([" ".join([f"a:{'X' if ending == 'p' else 'Y'}", *middle, f"{ending}:E"])])
    derivations = segmented(*names)
    return Context.learn(
        Corpus(derivations, derivations, Lexicon.empty(), None, Settings()), Budget()
    )


def test_a_distant_letter_settles_an_operation(group, segmented):
    lists = segmented(*([f"a:{a} sh:S sh:S n:N {end}:E" for a in "XY"] for end in "pq"))
    for scores in group.numeric(lists).values():
        assert scores[0] > scores[1] + 2 and scores[3] > scores[2] + 2


def test_the_ways_to_write_a_name_share_a_probability_of_one(group, segmented):
    ways = [" ".join(ops) for ops in product(["a:X", "a:Y"], ["m:M"], ["a:X", "a:Y"], ["p:E"])]
    totals = {name: np.exp(scores).sum() for name, scores in group.numeric(segmented(ways)).items()}
    assert totals == pytest.approx({"beginnings": 1, "endings": 1}, abs=1e-4)


def test_unknown_operations_score_low_and_finite(group, segmented):
    lists = segmented(["a:X p:E", "a:? p:E", "ap:XE"], ["z" * 40 + ":Z"])
    for scores in group.numeric(lists).values():
        assert np.isfinite(scores).all() and (scores[1:] < scores[0] - 5).all()
