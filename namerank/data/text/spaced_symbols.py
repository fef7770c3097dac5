"""Text that is symbols with spaces between them, such as the phones `ʃ aː` or `AH0 B`."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_SAMPLE_TEXTS = 2000
_LATIN_VOWEL = re.compile("[aeiouyæøœ]", re.IGNORECASE)
_THREE_LETTERS = re.compile(r"[^\W\d_]{3}")
_LONGEST_SYMBOL = 4  # letters
# Over half the phones of a lexicon are consonants. Among names, only a few initials are.
_LEAST_CONSONANTS, _MOST_WORDS, _LEAST_SPACED = 0.3, 0.1, 0.6


class SymbolSides(NamedTuple):
    """Which sides of a pair are spaced symbols."""

    source: bool = False
    target: bool = False

    def swapped(self) -> "SymbolSides":
        return SymbolSides(self.target, self.source)


NO_SYMBOLS = SymbolSides()


def symbols_option(*sides: str) -> str:
    """
    >>> symbols_option("target")
    '--target-symbols (in Python, target_symbols=True)'
    """
    flags = " and ".join(f"--{side}-symbols" for side in sides)
    return f"{flags} (in Python, {', '.join(f'{side}_symbols=True' for side in sides)})"


def looks_like_symbols(texts: Sequence[str]) -> bool:
    """Whether a whole column is spaced into parts that are too small for words or syllables.

    >>> looks_like_symbols(["K AE1 T", "AH0 B AW1 T"]), looks_like_symbols(["ô ba ma", "lê nin"])
    (True, False)
    """
    sample = [text for text in texts[:: len(texts) // _SAMPLE_TEXTS + 1] if text.strip()]
    if not are_spaced(sample, _LEAST_SPACED):
        return False
    if len(sample) < 4 and max(len(text.split()) for text in sample) < 3:  # perhaps initials
        return False
    tokens = " ".join(sample).split()
    has_few_words = sum(map(_is_word, tokens)) <= _MOST_WORDS * len(tokens)
    return has_few_words and sum(map(_is_no_syllable, tokens)) >= _LEAST_CONSONANTS * len(tokens)


def are_spaced(texts: Iterable[str], share: float = 0.5) -> bool:
    """Whether this share of the texts have a space inside."""
    spaced = [len(text.split()) > 1 for text in texts if text.strip()]
    return bool(spaced) and sum(spaced) >= share * len(spaced)


def is_spaced_out(text: str) -> bool:
    """Whether one text has several parts, and no word among them."""
    return len(text.split()) > 1 and not _THREE_LETTERS.search(text)


def _letters(token: str) -> str:
    """Without accents, and without the marks of length, stress and aspiration."""
    bases = (unicodedata.normalize("NFD", character)[0] for character in token)
    return "".join(c for c in bases if c.isalpha() and unicodedata.category(c) != "Lm")


def _is_word(token: str) -> bool:
    letters = _letters(token)
    return len(letters) > _LONGEST_SYMBOL or (len(letters) > 1 and letters.istitle())


def _is_no_syllable(token: str) -> bool:
    letters = _letters(token)
    if _LATIN_VOWEL.search(letters) or (letters and token.endswith(".")):
        return False
    if len(letters) == 1:  # a character of Chinese, Japanese or Korean is a whole syllable
        return unicodedata.east_asian_width(letters) != "W"
    return all(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
