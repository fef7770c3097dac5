"""Coarser forms of Latin spellings, in which those that sound alike agree."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.storage.state import Saved, State

_END = ord("\n")


class Sounds(NamedTuple):
    """An index keeps its own, since its keys were made with them."""

    alike: Mapping[str, str]  # replaced in turn, in small letters and with capitals
    merged: str  # the sounds that a skeleton takes for others
    into: str
    silent: str  # those that it leaves out

    def coarser(self, spellings: Strings) -> tuple[Strings, Strings]:
        """The sounds of each spelling, and its skeleton of consonants.

        >>> sounds = Sounds({"kh": "H"}, "D", "T", "AEIOU")
        >>> [each.texts() for each in sounds.coarser(Strings.of(["khaddad", "aya"]))]
        [['HADAD', 'AYA'], ['HT', 'Y']]
        """
        text = np.insert(spellings.symbols.astype(np.uint8), spellings.offsets[1:], _END).tobytes()
        for letters, sound in self.alike.items():
            text = text.replace(letters.encode(), sound.encode())
        text = text.upper()
        table = bytes.maketrans(self.merged.encode(), self.into.encode())
        return _undoubled(text), _undoubled(text.translate(table, self.silent.encode()))

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, saved: Saved) -> "Sounds":
        alike = saved.table("alike")
        merged, into, silent = (saved.value(key, str) for key in ("merged", "into", "silent"))
        letters = "".join([*alike, *alike.values(), merged, into, silent])
        saved.require(letters.isascii() and letters.isalpha() and all(alike), "a letter")
        saved.require(len(merged) == len(into), "merged")
        return cls(alike, merged, into, silent)


def _undoubled(lines: bytes) -> Strings:
    symbols = np.frombuffer(lines, np.uint8)
    symbols = symbols[(symbols != np.append(np.uint8(_END), symbols[:-1])) | (symbols == _END)]
    ends = np.flatnonzero(symbols == _END)
    offsets = np.append(0, ends - np.arange(len(ends)))
    return Strings(symbols[symbols != _END].astype(np.int32), offsets)
