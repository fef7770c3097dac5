"""Sides that are symbols with spaces between them, such as phones. Each symbol is one letter."""

import unicodedata
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

from namerank.data.errors import NamerankError
from namerank.data.text.cleaning import clean_text
from namerank.data.text.scripts import script_of

# Private-use code points. The sides take them in turn, so any text shows which it is from.
_CODES = (range(0xE000, 0xF900), range(0xF0000, 0xFFFFE))
_UNSEEN = range(0x100000, 0x10FFFE)


@dataclass(frozen=True)
class Symbols:
    written: dict[str, str]  # each letter's symbol, as training first wrote it

    @classmethod
    def learn(cls, texts: Iterable[str], side: int) -> "Symbols":
        """A symbol that is one letter stays itself, so that features know its script."""
        symbols: dict[str, str] = {}
        for symbol in dict.fromkeys(" ".join(texts).split()):
            symbols.setdefault(clean_text(symbol), symbol)
        if len(symbols) > sum(map(len, _CODES)) // 2:
            raise NamerankError(
                f"the pairs have {len(symbols):,} different symbols, too many to be letters; "
                "check that the symbols have spaces between them"
            )
        codes = islice(chain(*_CODES), side, None, 2)
        return cls(
            {
                normal if _is_letter(normal) else chr(next(codes)): symbols[normal]
                for normal in sorted(symbols)
            }
        )

    def letters(self, text: str) -> str:
        return "".join(map(self.letter, clean_text(text).split()))

    def letter(self, symbol: str) -> str:
        """An unseen symbol gets a letter that no model knows, and the same one every time."""
        if letter := self._letters.get(symbol):
            return letter
        return chr(_UNSEEN[zlib.crc32(symbol.encode(errors="replace")) % len(_UNSEEN)])

    def text(self, letters: str) -> str:
        return " ".join(self.written.get(letter, letter) for letter in letters if letter != " ")

    @cached_property
    def _letters(self) -> dict[str, str]:
        return {clean_text(symbol): letter for letter, symbol in self.written.items()}


def _is_letter(symbol: str) -> bool:
    """Hangul is left out, since its letters must form syllables."""
    single = len(symbol) == 1 and unicodedata.category(symbol)[0] == "L"
    return single and script_of(symbol) != "HANGUL"
