"""Pinyin readings of Chinese characters, as they are read in names."""

import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from namerank.arrays.dtypes import Int32Array
from namerank.arrays.lists import Lists
from namerank.arrays.strings import CODE_POINTS, Spans, Strings
from namerank.orthography.scripts import HAN, LATIN, main_script, script_of
from namerank.storage.state import Saved, State

NO_TONE = "-"

# Letters that often stand for one another between pinyin and other Latin spellings.
_SIMILAR_SOUNDS = str.maketrans("bvfdgcqhxrzjywmea", "ppptkkkkslssiunoo")


def readings_of(character: str) -> list[str]:
    """A character's readings with tone digits, the usual one first. The neutral tone is 0."""
    if script_of(character) != HAN:
        return []
    from pypinyin import Style, pinyin

    found = pinyin(character, style=Style.TONE3, heteronym=True, errors="ignore")
    spelled = [reading.replace("v", "u") for reading in (found[0] if found else [])]
    return [r if r[-1].isdigit() else f"{r}0" for r in spelled if r and r.isascii()]


def sound_alike(letters: str, pinyin: str) -> bool:
    """Whether the two spellings have any sound in common, loosely judged."""
    plain = unicodedata.normalize("NFD", letters)
    return bool(set(plain.translate(_SIMILAR_SOUNDS)) & set(pinyin.translate(_SIMILAR_SOUNDS)))


@dataclass(frozen=True)
class Readings:
    """One reading for each character of the Chinese side of a corpus."""

    in_target: bool  # else the sources are Chinese
    characters: Int32Array  # sorted
    syllables: Strings  # each ends in its tone

    @classmethod
    def learn(cls, pairs: Lists, derivations: Lists) -> "Readings | None":
        """None unless one side is Chinese. Latin letters opposite settle which reading is used."""
        from rapidfuzz.distance import Indel

        scripts = main_script(pairs.sources), main_script(pairs.targets)
        if HAN not in scripts:
            return None
        in_target = scripts[1] == HAN
        opposite: defaultdict[str, Counter[str]] = defaultdict(Counter)
        if LATIN in scripts:
            sides = derivations.source_segments, derivations.target_segments
            texts = [side.strings().texts() for side in (sides[::-1] if in_target else sides)]
            for chinese, letters in zip(*texts, strict=True):
                opposite[chinese][letters] += 1

        def fit(character: str, reading: str) -> float:
            seen = opposite[character].items()
            return sum(n * Indel.normalized_similarity(text, reading[:-1]) for text, n in seen)

        chosen = {}
        for symbol in np.unique((pairs.targets if in_target else pairs.sources).symbols).tolist():
            if options := readings_of(chr(symbol)):
                chosen[symbol] = options[np.argmax([fit(chr(symbol), each) for each in options])]
        if not chosen:
            return None
        return cls(in_target, np.array(list(chosen), np.int32), Strings.of(list(chosen.values())))

    def pinyin(self, names: Strings) -> Strings:
        """The names without tones. A character with no reading stays as it is."""
        rows, known = self._find(names.symbols)
        itself = len(self.syllables.symbols) + np.arange(len(rows))
        starts = np.where(known, self.syllables.offsets[rows], itself)
        ends = np.where(known, self.syllables.offsets[rows + 1] - 1, itself + 1)
        spelled = Spans(np.concatenate([self.syllables.symbols, names.symbols]), starts, ends)
        letters = spelled.strings()
        return Strings(letters.symbols, letters.offsets[names.offsets])

    def tones(self, names: Strings) -> Strings:
        """A digit for each character, or NO_TONE."""
        rows, known = self._find(names.symbols)
        digits = self.syllables.symbols[self.syllables.offsets[rows + 1] - 1]
        return Strings(np.where(known, digits, np.int32(ord(NO_TONE))), names.offsets)

    def _find(self, symbols: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        row_of = np.full(self.characters[-1] + 2, -1)
        row_of[self.characters] = np.arange(len(self.characters))
        rows = row_of.take(symbols, mode="clip")
        return np.maximum(rows, 0), rows >= 0

    def state(self) -> State:
        return {
            "in_target": self.in_target,
            "characters": self.characters,
            "syllables": self.syllables.state(),
        }

    @classmethod
    def restore(cls, saved: Saved) -> "Readings":
        characters = saved.array("characters", np.int32, within=CODE_POINTS)
        syllables = Strings.restore(saved.part("syllables"), len(characters))
        saved.require(len(characters) and (np.diff(characters) > 0).all(), "characters")
        saved.require(syllables.lengths.all(), "syllables")
        return cls(saved.value("in_target", bool), characters, syllables)
