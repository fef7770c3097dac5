"""A name on its way in: as it was given, and as a model has cut it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from namerank.arrays.origins import Chances
from namerank.orthography.words import COPY, COPY_IN_WORD

COPY_MARK = re.compile(f"[{COPY}{COPY_IN_WORD}]")


class Name(NamedTuple):
    """It travels whole, from the API to the last stage of its answer."""

    text: str  # as it was typed
    origin: str | None = None  # where it comes from, if that is known: a label, or a country
    chances: Chances = ()  # the origins that the model reads it in, the likeliest first

    @property
    def origin_taken(self) -> str | None:
        return self.chances[0][0] if self.chances else None


class SplitName(NamedTuple):
    """A name as parts to decode, and the text to put around them."""

    name: Name
    parts: Sequence[str]  # in the model's letters
    # What stands before, between and after the parts, with a COPY_MARK for each of the copies.
    around: Sequence[str] = ()
    copies: Sequence[str] = ()  # what passes through, as it was typed
    stand_ins: str = ""  # if nothing does, the different letters that are read as others

    @property
    def is_whole(self) -> bool:
        return not self.around

    def with_copies(self, written: str) -> str:
        if not self.copies:
            return written
        copies = iter(self.copies)
        return " ".join(COPY_MARK.sub(lambda _: next(copies), written).split())
