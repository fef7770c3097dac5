import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from namerank.features.context import Context
from namerank.features.transducer.group import Transducer
from namerank.features.transducer.network import DIRECTIONS
from namerank.features.transducer.training import recipe_for
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.settings import Settings


@pytest.fixture(scope="module")
def corpus(segmented):
    """The last letter settles how "e" is written. An "a" is X or Y, but the same all through."""
    draw, names = random.Random(0), []
    for _ in range(600):
        ending, a = draw.choice("pq"), f"a:{draw.choice('XY')}"
        middle = draw.choices(["m:M", "n:N", "sh:S"], k=draw.randint(1, 2))
        names.append([" ".join([f"e:{ending.upper()}", a, *middle, a, f"{ending}:"])])
    derivations = segmented(*names)
    return Corpus(derivations, derivations, Lexicon.empty(), None, Settings())


@pytest.fixture(scope="module")
def group(corpus):
    return Transducer.learn(corpus, Budget(reads_all=True))


def test_a_distant_letter_settles_an_operation(group, segmented):
    lists = segmented(*([f"e:{e} a:X sh:S n:N a:X {end}:" for e in "PQ"] for end in "pq"))
    for scores in group.numeric(lists).values():
        assert scores[0] > scores[1] + 2 and scores[3] > scores[2] + 2


def test_it_sees_the_target_where_context_cannot(corpus, group, segmented):
    lists = segmented([f"e:P a:{a} m:M n:N a:{b} p:" for a, b in ("XX", "YY", "XY", "YX")])

    def preference(scores):
        return scores[:2].sum() - scores[2:].sum()

    assert all(preference(scores) > 4 for scores in group.numeric(lists).values())
    assert all(
        abs(preference(s)) < 0.01 for s in Context.learn(corpus, Budget()).numeric(lists).values()
    )


def test_the_ways_to_write_a_name_share_a_probability_of_one(group, segmented):
    ways = product(["e:P", "e:Q"], ["a:X", "a:Y"], ["sh:S"], ["a:X", "a:Y"], ["p:"])
    columns = group.numeric(segmented(list(map(" ".join, ways))))
    totals = {name: np.exp(scores).sum() for name, scores in columns.items()}
    assert totals == pytest.approx(dict.fromkeys(DIRECTIONS, 1), abs=1e-4)


def test_a_score_is_exactly_the_same_alone_as_among_other_candidates_and_names(group, segmented):
    names = [
        [f"e:{e} a:{a} {middle} a:{b} p:" for e, a, b in product("PQ", "XY", "X?")]
        for middle in ("m:M", "sh:S n:N", "s:S h: n:N") * 12
    ]
    together = group.numeric(segmented(*names))
    texts = [text for name in names for text in name]
    for row in range(0, len(texts), 7):
        for name, alone in group.numeric(segmented([texts[row]])).items():
            assert alone[0] == together[name][row]


def test_unknown_operations_score_low_and_finite(group, segmented):
    lists = segmented(["e:P a:X m:M a:X p:", "e:? a:X m:M a:X p:", "eamap:P"], ["z" * 40 + ":Z"])
    for scores in group.numeric(lists).values():
        assert np.isfinite(scores).all() and (scores[1:] < scores[0] - 5).all()


def test_names_without_candidates_are_passed_over(group, segmented):
    lists = segmented(["e:P a:X m:M a:X p:"], ["e:Q a:X m:M a:X p:"])
    expected = group.numeric(lists)[DIRECTIONS[0]]
    for rows in ([1], []):
        scores = group.numeric(lists.select(np.array(rows, np.int64)))[DIRECTIONS[0]]
        assert scores.tolist() == expected[rows].tolist()


def test_candidates_far_behind_keep_the_generators_distances(group, segmented):
    lists = segmented([f"e:P a:{a} m:M a:{b} p:" for a, b in ("XY", "XX", "YX", "YY")])
    lists = replace(lists, scores={"score": np.array([-1, -2, -9, -11], np.float32)})
    read, columns = group.numeric(lists), replace(group, reads_all=False).numeric(lists)
    assert columns["unread"].tolist() == [False, False, True, True]
    for name in DIRECTIONS:
        level = read[name][:2].mean()
        assert columns[name] == pytest.approx([*read[name][:2], level - 7.5, level - 9.5])


def test_a_candidate_with_no_rival_is_not_read_and_counts_as_certain(group, segmented):
    candidates = [f"e:P a:{a} m:M a:X p:" for a in "XY"]
    scores = np.array([-1, -9, -1, -2], np.float32)
    lists = replace(segmented(candidates, candidates), scores={"score": scores})
    read, columns = group.numeric(lists), replace(group, reads_all=False).numeric(lists)
    for name in DIRECTIONS:
        assert columns[name] == pytest.approx([0, -8, *read[name][2:]])


@pytest.mark.parametrize("pairs", [1, 1000, 12_000, 50_000, 500_000, 5_000_000])
def test_the_best_effort_trains_more_and_every_pair_is_seen(pairs):
    normal, best = (recipe_for(large, pairs) for large in (False, True))
    assert best.epochs * best.networks > normal.epochs >= 1
    assert all(large > small for large, small in zip(best.size, normal.size, strict=True))
