"""Known letters to read in place of those that training lacked."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from namerank.data.text.scripts import HAN, script_of
from namerank.orthography.readings import readings_of
from namerank.orthography.unicode import table
from namerank.orthography.words import GAPS

_SPELLED_OUT = {"æ": "ae", "œ": "oe", "þ": "th", "ð": "d", "ı": "i", "ə": "e", "ŋ": "ng"}
# Letters that one language has where another of the same script has the first.
_NEIGHBOURS = "اٱ يیىېےێ كکگڭ هةہۀۃھە وۆۇۈ بپ تٹ جچ دڈ رڑڕ زژ فڤ لڵ نں иії еєэ гґ"
_KANA_DISTANCE = ord("ァ") - ord("ぁ")


@dataclass(frozen=True)
class StandIns:
    letters: str  # the known ones, commonest first
    by_word: bool  # whether names are taken word by word

    def known(self, folded: str) -> str:
        """The text with known letters wherever some will do."""
        return "".join(map(self._stand_in, folded))

    def _stand_in(self, character: str) -> str:
        if character in self._known:
            return character
        return next(filter(self._known.issuperset, self._substitutes(character)), character)

    def _substitutes(self, character: str) -> Iterator[str]:
        if character in GAPS:
            yield from GAPS
        if self.by_word and character in ".'":  # parts of a split name could not change places
            yield from GAPS if character == "." else [""]
        if unicodedata.category(character) in ("Mn", "Cf", "Lm"):
            yield ""
        decomposed = unicodedata.normalize("NFD", character)
        yield decomposed
        yield decomposed[0]
        yield _SPELLED_OUT.get(decomposed[0], character)
        name = unicodedata.name(character, "")
        if name.startswith(("LATIN", "CYRILLIC")):
            yield from _named(name.partition(" WITH ")[0])
        if " CHILLU " in name:
            yield from (each + "\u0d4d" for each in _named(name.replace("CHILLU ", "") + "A"))
        yield from next((alike for alike in _NEIGHBOURS.split() if character in alike), "")
        script = script_of(character)
        if script in ("HIRAGANA", "KATAKANA"):
            distance = _KANA_DISTANCE if script == "HIRAGANA" else -_KANA_DISTANCE
            yield chr(ord(character) + distance)
        if script == HAN and self._knows_han:
            yield from self._for_han(character)
        if character != character.upper():  # as Greek capitals drop their accents
            yield from (
                c for c in self.letters if unicodedata.normalize("NFD", c)[0] == decomposed[0]
            )

    def _for_han(self, character: str) -> Iterator[str]:
        """Another form of the character, or else another character that is read alike."""
        forms = table("han-variants").get(character, "")
        yield from forms
        for form in forms:  # as from a Japanese form to a simplified one
            yield from table("han-variants").get(form, "")[:1]
        for reading in readings_of(character):
            yield self._by_reading.get(reading) or self._by_reading.get(reading[:-1], character)

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self.letters)

    @cached_property
    def _knows_han(self) -> bool:
        return any(script_of(letter) == HAN for letter in self.letters)

    @cached_property
    def _by_reading(self) -> dict[str, str]:
        """The commonest known character for each reading, with its tone and without."""
        found: dict[str, str] = {}
        for letter in self.letters:
            for reading in readings_of(letter)[:1]:
                found.setdefault(reading, letter)
                found.setdefault(reading[:-1], letter)
        return found


def _named(name: str) -> list[str]:
    try:
        return [unicodedata.lookup(name)]
    except KeyError:
        return []
