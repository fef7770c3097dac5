"""The words of a folded name, and the orders that they can be written in."""

import functools
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int64Array
from namerank.arrays.strings import SPACE, Spans, Strings, code_points, offsets_of, owners_of

GAPS = " ·・‧•゠="  # what scripts put between the words of a name
HYPHENS = "-゠="  # the words that these join move together
WORD_SEPARATORS = GAPS + "-,،、"
# No name holds these, so they can keep the place of text that passes through.
COPY, COPY_IN_WORD = "\uffff", "\ufffe"

# Saved models number the orders as here.
ORDERS = (
    "same",
    "last first",
    "first last",
    "reversed",
    "first two swapped",
    "last two swapped",
    "last two first",
    "first two last",
)


class Words(NamedTuple):
    """The words of some names. A full stop or an apostrophe belongs to its word."""

    offsets: Int64Array  # name i has the words from offsets[i] to offsets[i + 1]
    spans: Spans

    @classmethod
    def of(cls, names: Strings, separators: str = WORD_SEPARATORS) -> "Words":
        """
        >>> Words.of(Strings.of(["kim jong-un", "doe, j."])).spans.strings().texts()
        ['kim', 'jong', 'un', 'doe', 'j.']
        """
        letter = ~np.isin(names.symbols, code_points(separators))
        joined = np.append(letter, False) & np.append(False, letter)
        joined[names.offsets] = False
        begins, ends = letter & ~joined[:-1], letter & ~joined[1:]
        spans = Spans(names.symbols, np.flatnonzero(begins), np.flatnonzero(ends) + 1)
        return cls(offsets_of(begins)[names.offsets], spans)

    @property
    def counts(self) -> np.ndarray:
        return np.diff(self.offsets)

    @property
    def owners(self) -> np.ndarray:
        """The name that each word belongs to."""
        return owners_of(self.offsets)

    @property
    def places(self) -> np.ndarray:
        """Each word's place in its name, from 0."""
        return np.arange(self.offsets[-1]) - self.offsets[self.owners]

    @property
    def gaps(self) -> Spans:
        """What stands between each word and the one before it; nothing for a name's first."""
        symbols, starts, ends = self.spans
        return Spans(symbols, np.where(self.places > 0, np.roll(ends, 1), starts), starts)

    @property
    def separators(self) -> np.ndarray:
        """Each of the `gaps` as one symbol: its first that is no space, or a space. 0 for none."""
        gaps = self.gaps.strings()
        separators = np.where(gaps.lengths > 0, SPACE, 0).astype(np.int32)
        marks = np.flatnonzero(gaps.symbols != SPACE)
        words, first = np.unique(owners_of(gaps.offsets)[marks], return_index=True)
        separators[words] = gaps.symbols[marks[first]]
        return separators

    @property
    def patterns(self) -> list[str]:
        """The `separators` of each name, as text."""
        return Strings.of_letters(self.separators).merged(self.offsets).texts()


@functools.cache
def word_orders(count: int) -> dict[str, tuple[int, ...]]:
    """The distinct ORDERS of so many words. Up to three words, those are all that there are.

    >>> word_orders(2)
    {'same': (0, 1), 'last first': (1, 0)}
    """
    same = tuple(range(count))
    orders = (
        same,
        same[-1:] + same[:-1],
        same[1:] + same[:1],
        same[::-1],
        same[:2][::-1] + same[2:],
        same[:-2] + same[-2:][::-1],
        same[-2:] + same[:-2],
        same[2:] + same[:2],
    )
    names: dict[tuple[int, ...], str] = {}
    for name, order in zip(ORDERS, orders, strict=True):
        names.setdefault(order, name)
    return {name: order for order, name in names.items()}


TURNED = ORDERS.index("first last")
"""The order of a name written as one word, if the first word of its spelling moves to the end."""


@functools.lru_cache(maxsize=1 << 12)
def arrangements(pattern: str) -> dict[int, tuple[int, ...]]:
    """By its number, each order of a name with these separators. Hyphened words stay together.

    >>> arrangements("- ")
    {0: (0, 1, 2), 1: (2, 0, 1)}
    """
    if not pattern:
        return {0: (0,), TURNED: (0,)}
    starts = [0, *(at for at, gap in enumerate(pattern, 1) if gap not in HYPHENS)]
    blocks = list(map(range, starts, [*starts[1:], len(pattern) + 1]))
    return {
        ORDERS.index(name): tuple(word for block in order for word in blocks[block])
        for name, order in word_orders(len(blocks)).items()
    }


def turned(spelling: str) -> str:
    """
    >>> turned("kim jong-hee")
    'jong-hee kim'
    """
    first, space, rest = spelling.partition(" ")
    return rest + space + first
