"""When two spellings count as the same: by default, and for the organisers' scorer."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from namerank.data.text.cleaning import clean_text
from namerank.data.text.spaced_symbols import NO_SYMBOLS, SymbolSides

Form = Sequence[str]
"""A target as it is compared: a string of characters, or a tuple of symbols."""

_PADDING = '" '


class Conventions(NamedTuple):
    """The options that decide what is right."""

    strict: bool = False
    symbols: SymbolSides = NO_SYMBOLS
    keep_case: bool = False

    def target_form(self, text: str) -> Form:
        """Empty for a blank. Code points matter beyond NFC, as they do in NEWS."""
        if self.symbols.target:
            return tuple(self._symbols(text))
        return self._scorer_form(text) if self.strict else self._lenient_form(text)

    def source_form(self, text: str) -> str:
        """Sources only pair lists with references, so by default any form of a letter will do."""
        if self.symbols.source:
            return " ".join(self._symbols(text))
        if self.strict:
            return self._scorer_form(text)
        form = self._lenient_form(unicodedata.normalize("NFKC", text))
        return form if self.keep_case else form.replace("İ", "I")  # the Turkish capital of i

    def is_blank(self, target: str) -> bool:
        return not self.target_form(target)

    def _symbols(self, text: str) -> list[str]:
        return (text if self.strict else clean_text(text)).split()

    def _scorer_form(self, text: str) -> str:
        """All that the organisers' scorer does to a source, a candidate or a reference."""
        text = text.strip(_PADDING)
        return text if self.keep_case else _capitals(text)

    def _lenient_form(self, text: str) -> str:
        text = clean_text(text)
        text = text.strip(_PADDING) or text
        if self.keep_case:
            return text
        # By way of lower case, ẞ meets ß.
        return clean_text(_capitals(clean_text(text.lower())))


def _capitals(text: str) -> str:
    """One character for one, so that ß does not become SS."""
    upper = text.upper()
    return upper if len(upper) == len(text) else "".join(map(_capital, text))


@cache
def _capital(character: str) -> str:
    # Only the title case of a Greek vowel with an iota below it is one character.
    return next(c for c in (character.upper(), character.title(), character) if len(c) == 1)
