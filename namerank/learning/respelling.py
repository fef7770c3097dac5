"""Rules that rewrite one style of spelling as another, learned from a few examples.

This is transformation-based learning (Brill 1995): each rule is the one that repairs the most
places, less those that it breaks, and overrides the rules before it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple, Self

from rapidfuzz.distance import Levenshtein

Segments = Sequence[tuple[str, str]]  # pieces of a name, each with how the first style spells it

_START, _END = "^", "$"
_TEMPLATES = (
    (),
    ("source",),
    ("after",),
    ("before",),
    ("source", "after"),
    ("source", "before"),
    ("before", "after"),
)
# Among thousands of possible rules, some fit a few places by chance, the narrow ones most often.
_MIN_GAINS = (2, 3, 4)  # by the number of conditions
_MIN_Z_SCORE = 1.4  # of repairs against breaks


class _Place(NamedTuple):
    """A letter of a spelling, or the gap before one, where something may be inserted."""

    old: str
    source: str  # the piece of the name that the letter spells
    before: str
    after: str


class Rule(NamedTuple):
    old: str
    conditions: tuple[tuple[str, str], ...]
    new: str

    @property
    def change(self) -> str:
        return f"{self.old or '∅'}→{self.new or '∅'}"

    def applies_to(self, place: _Place) -> bool:
        return place.old == self.old and all(getattr(place, k) == v for k, v in self.conditions)


@dataclass(frozen=True)
class Respelling:
    """
    >>> def letters(name, spelling):
    ...     return list(zip(name, spelling))
    >>> examples = [(letters("иван", "ivan"), "iwan"), (letters("вера", "vera"), "wera")]
    >>> Respelling.learn(examples).apply(letters("лев", "lev"))
    'lew'
    """

    rules: Sequence[Rule]
    _written: dict[_Place, str] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def learn(cls, examples: Iterable[tuple[Segments, str]]) -> Self:
        """From segmented names in the first style, each with its spelling in the second."""
        wanted: defaultdict[_Place, Counter[str]] = defaultdict(Counter)
        for segments, target in examples:
            places = list(_places(segments))
            outcomes = _outcomes("".join(place.old for place in places), target)
            for place, outcome in zip(places, outcomes, strict=True):
                wanted[place][outcome] += 1
        rules: list[Rule] = []
        for _, same_letter in groupby(sorted(wanted), key=lambda place: place.old):
            written = {place: place.old for place in same_letter}
            while rule := _best_rule(written, wanted):
                rules.append(rule)
                written |= dict.fromkeys(filter(rule.applies_to, written), rule.new)
        return cls(rules)

    def apply(self, segments: Segments) -> str:
        return "".join(map(self._write, _places(segments)))

    def _write(self, place: _Place) -> str:
        if place not in self._written:
            matching = (rule.new for rule in reversed(self.rules) if rule.applies_to(place))
            self._written[place] = next(matching, place.old)
        return self._written[place]


def _places(segments: Segments) -> Iterator[_Place]:
    letters = [(letter, source) for source, target in segments for letter in target]
    text = [_START, *(letter for letter, _ in letters), _END]
    for at, (letter, source) in enumerate(letters, 1):
        yield _Place("", source, text[at - 1], letter)
        yield _Place(letter, source, text[at - 1], text[at + 1])
    yield _Place("", _END, text[-2], _END)


def _outcomes(old: str, new: str) -> list[str]:
    """What stands at each of `_places`. Edits that touch are one, as zh to sch is."""
    outcomes = [*(each for letter in old for each in ("", letter)), ""]
    for is_same, run in groupby(Levenshtein.opcodes(old, new), key=lambda op: op.tag == "equal"):
        edits = list(run)
        start, end = edits[0].src_start, edits[-1].src_end
        text = new[edits[0].dest_start : edits[-1].dest_end]
        if start == end:
            outcomes[2 * start] = text
        elif not is_same:
            pieces = list(text) if len(text) == end - start else [text] + [""] * (end - start - 1)
            outcomes[2 * start + 1 : 2 * end : 2] = pieces
    return outcomes


def _best_rule(written: dict[_Place, str], wanted: dict[_Place, Counter[str]]) -> Rule | None:
    """Of equally good rules, the one with the fewest conditions."""
    best, best_gain = None, 0
    for template in _TEMPLATES:
        covered: defaultdict[Rule, list[_Place]] = defaultdict(list)
        for place in written:
            conditions = tuple((key, getattr(place, key)) for key in template)
            covered[Rule(place.old, conditions, "")].append(place)
        for rule, places in covered.items():
            for new in dict.fromkeys(outcome for place in places for outcome in wanted[place]):
                changed = [place for place in places if written[place] != new]
                repaired = sum(wanted[place][new] for place in changed)
                broken = sum(wanted[place][written[place]] for place in changed)
                least = max(_MIN_GAINS[len(template)], _MIN_Z_SCORE * math.sqrt(repaired + broken))
                if (gain := repaired - broken) >= least and gain > best_gain:
                    best, best_gain = rule._replace(new=new), gain
    return best
