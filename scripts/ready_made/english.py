"""Which of a name's Latin spellings English uses, and how it writes them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from scripts.ready_made.sources import Entry, census, frequencies

PARTICLES = {
    *("van", "von", "der", "den", "de", "du", "da", "di", "del", "della", "dos", "la"),
    *("ter", "ten", "zu", "bin", "ibn", "bint"),
}

_SPELLED_OUT = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
)
_ROMANISING_MARKS = re.compile("[\u0304\u0323\u0331]")  # macrons, and dots and lines below
_FEMININE = re.compile("(?:[oe][vw]|[vw]n|hn|[iy]n|[scz]'?k(?:a[iyj]?)?)a$")
_CAPITAL = re.compile(r"^.|(?<=[ -]).|(?<=^[odод]').|(?<=^mc).")
_TEXT_PER_BEARER = 1e-9  # a name's frequency in text for each bearer in the census, roughly
_WELL_KNOWN, _FAMOUS, _COMMON_WORD = 5e-7, 3e-6, 1e-4  # frequencies in text
_RIVAL_SHARE = 0.03
_NGRAMS = (1, 2, 3)


def frequency(name: str) -> float:
    """In English text, as a name: Jury and It owe theirs to words that are none."""
    in_text, by_census = frequencies("en").get(name, 0), census().get(name, 0) * _TEXT_PER_BEARER
    if in_text > _COMMON_WORD and not by_census:
        return 0.0
    return by_census + min(in_text, _FAMOUS + 3 * by_census)


def is_well_known(name: str) -> bool:
    return frequency(name) >= _WELL_KNOWN


@dataclass(frozen=True)
class Preference:
    """English has Chekhov where German has Tschechow. Names that English text has show how."""

    log_odds: dict[str, float]  # of an n-gram, in the spelling that English uses against its rivals

    @classmethod
    def learn(cls, entries: Iterable[Entry]) -> Self:
        used, unused = Counter[str](), Counter[str]()
        for entry in entries:
            if len(entry.latin) > 1 and frequency(best := max(entry.latin, key=frequency)):
                for rival in (each for each in entry.latin if not frequency(each)):
                    used.update(_ngrams(best) - _ngrams(rival))
                    unused.update(_ngrams(rival) - _ngrams(best))
        return cls({n: math.log((used[n] + 3) / (unused[n] + 3)) for n in used | unused})

    def english(self, entry: Entry) -> list[str]:
        """Those that English uses, with any that differ from them only by accents."""
        # An entry has a man's form and a woman's, as Petrov and Petrova, and each needs its own.
        feminine = [each for each in entry.latin if _FEMININE.search(without_accents(each))]
        others = [each for each in entry.latin if each not in feminine]
        return self._among(others) + self._among(feminine)

    def _among(self, forms: list[str]) -> list[str]:
        if len(forms) < 2:
            return forms
        least = min(_RIVAL_SHARE * max(map(frequency, forms)), _WELL_KNOWN)
        used = [each for each in forms if frequency(each) > least]
        plain = set(map(without_accents, used or [max(forms, key=self.score)]))
        return [each for each in forms if without_accents(each) in plain]

    def score(self, spelling: str) -> float:
        """Above 0 if it looks like an English spelling, and not like another language's."""
        ngrams = sorted(_ngrams(spelling))
        return sum(self.log_odds.get(each, 0) for each in ngrams) / math.sqrt(len(ngrams))


def _ngrams(spelling: str) -> set[str]:
    text = f"^{spelling}$"
    return {text[at : at + n] for n in _NGRAMS for at in range(len(text) - n + 1)}


def without_accents(name: str) -> str:
    """
    >>> without_accents("Wałęsa")
    'Walesa'
    """
    letters = unicodedata.normalize("NFD", name.translate(_SPELLED_OUT))
    return "".join(c for c in letters if not unicodedata.combining(c))


def without_romanising_marks(name: str) -> str:
    """Gazetteers write Āmbūr, where people type Ambur."""
    return unicodedata.normalize(
        "NFC", _ROMANISING_MARKS.sub("", unicodedata.normalize("NFD", name))
    )


def capitalised(spelling: str, english: str) -> str:
    """Word by word: a particle stays small, in English and in the word that stands for it.

    >>> capitalised("ван дер о'нил", "van der o'neil")
    "ван дер О'Нил"
    """

    def words() -> Iterator[str]:
        particles = [word in PARTICLES for word in english.split(" ")[:-1]]
        for at, word in enumerate(spelling.split(" ")):
            is_particle = at < len(particles) and particles[at]
            yield word if is_particle else _CAPITAL.sub(lambda letter: letter[0].title(), word)

    return " ".join(words())
