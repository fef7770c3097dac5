"""What the benchmark of search counts as right, as a namesake and as false."""

import pytest

from benchmarks.search import Outcome, Peer
from benchmarks.search_lists import Sought
from namerank import Hit

PUTIN = Sought("Владимир Путин", "Vladimir Putin", "ru", "ru-eu")


@pytest.mark.parametrize(
    ("listed", "is_named", "is_namesake"),
    [
        ("PUTIN, Vladimir", True, True),
        ("Wladimir Poutin", False, True),
        ("Vladimir Ivanovich Putin", False, True),
        ("Igor Putin", False, False),
    ],
)
def test_a_namesake_is_not_the_listed_name(listed, is_named, is_namesake):
    assert (PUTIN.is_named(listed), PUTIN.is_namesake(listed)) == (is_named, is_namesake)


def test_a_hit_counts_as_found_only_for_the_listed_and_as_false_only_for_the_others():
    hits = [Hit("Wladimir Putin", 1, 0.9), Hit("Vladimir Putin", 2, 0.6), Hit("Igor Putin", 3, 0.2)]
    outcome = Outcome.of([PUTIN] * 2, [hits, hits[::2]])
    outcome.is_listed[:] = True, False
    assert outcome.first == 0
    assert [outcome.at(each) for each in (0.1, 0.5, 0.7)] == [[1, 1, 1], [1, 1, 0], [0, 1, 0]]


def test_the_peer_ignores_script_case_and_order():
    (hits,) = Peer(["Igor Putin", "Anna Berg", "PUTIN, Vladimir"]).search([PUTIN.native], 2)
    assert [hit.text for hit in hits] == ["PUTIN, Vladimir", "Igor Putin"]
    assert hits[0].probability == 100
