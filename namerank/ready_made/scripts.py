"""Which languages can have written a name, by its letters alone. It loads no model."""

import math
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from namerank.data.text.scripts import writing_system
from namerank.ready_made import catalogue


@dataclass(frozen=True, kw_only=True)
class Writing:
    """A language's section of `languages/scripts.toml`."""

    endonym: str  # its own name for itself, which shows its script
    scripts: Sequence[str]
    share: float = 1.0  # of the names in its script
    own_letters: str = ""  # that the other languages of its script lack
    letter_odds: Mapping[str, float] = field(default_factory=dict)

    def log_odds(self, letters: set[str]) -> float:
        found = (odds for some, odds in self.letter_odds.items() if not letters.isdisjoint(some))
        return math.log(self.share * math.prod(found))


@cache
def writings() -> dict[str, Writing]:
    import tomllib

    sections = tomllib.loads(catalogue.SCRIPTS.read_text("utf-8"))
    return {code: Writing(**keys) for code, keys in sections.items()}


def letters_of(text: str) -> set[str]:
    """In small letters, and without presentation forms or other widths."""
    return set(unicodedata.normalize("NFKC", text).lower())


@cache
def writers_of(letter: str) -> tuple[str, ...]:
    """The codes of the languages that have it."""
    every = writings().items()
    own = tuple(code for code, each in every if letter in each.own_letters)
    return own or tuple(code for code, each in every if writing_system(letter) in each.scripts)


def likely_writers(letters: set[str]) -> list[str]:
    """The languages that have the most of these letters."""
    counts: dict[str, int] = {}
    for letter in letters:
        for code in writers_of(letter):
            counts[code] = counts.get(code, 0) + 1
    most = max(counts.values(), default=0)
    return [code for code in writings() if counts.get(code) == most]
