"""One way to take a name: as a foreigner's or as a compatriot's, and cut here or there."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from namerank.names.forms import NAME
from namerank.names.tables import Spelling
from namerank.names.vowel_marks import VowelMarks


class Request(NamedTuple):
    """Text for the model of words to spell."""

    text: str
    share: float = 1.0  # the chance that the word is spelled in this way
    form: str = NAME  # what goes around each spelling, such as al-*


class Word(NamedTuple):
    """A word or a compound, and where its spellings come from."""

    text: str
    listed: Mapping[str, float] = {}  # by dictionaries and tables, each with its chance
    requests: Sequence[Request] = ()
    styles: Mapping[str, Spelling] = {}  # the usual table's choices, by spelling in small letters
    marks: VowelMarks | None = None

    @classmethod
    def for_model(cls, text: str) -> "Word":
        return cls(text, {}, [Request(text)])


class Parse(NamedTuple):
    odds: float  # against the name's other parses
    words: Sequence[Word]  # in the target's order
    around: Sequence[str]  # what is written before, between and after them
    coverage: float = 1.0  # the chance that the right spelling is one that the words can give
    copies: Sequence[str] = ()  # text in `around` that passed through unread
    origin: str | None = None  # that the model reads its words in
    is_own: bool = False  # whether it takes the name for a compatriot's


class Convention(NamedTuple):
    """How a caller wants names written."""

    standard: str | None = None
    given_first: bool = False
