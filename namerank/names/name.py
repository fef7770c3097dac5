"""A name on its way in: as it was given, and as a model has cut it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from namerank.orthography.words import COPY, COPY_IN_WORD

COPY_MARK = re.compile(f"[{COPY}{COPY_IN_WORD}]")
_NOTHING_AROUND = ("", "")


class Name(NamedTuple):
    """A name with what its user knows of it. It reaches every stage, from reading to the answer."""

    text: str  # as it was typed
    origin: str | None = None


class SplitName(NamedTuple):
    """A name as parts to decode, and the text to put around them."""

    name: Name
    parts: Sequence[str]  # in the model's letters
    fixed: Sequence[str] = _NOTHING_AROUND  # one more than there are parts, with a mark for a copy
    copies: Sequence[str] = ()  # what passes through, as it was typed

    @property
    def is_whole(self) -> bool:
        return self.fixed == _NOTHING_AROUND

    def with_copies(self, written: str) -> str:
        if not self.copies:
            return written
        copies = iter(self.copies)
        return " ".join(COPY_MARK.sub(lambda _: next(copies), written).split())
