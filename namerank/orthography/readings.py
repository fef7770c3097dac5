"""Pinyin readings of Chinese characters, as they are read in names."""

import functools
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from namerank.arrays.dtypes import Int32Array
from namerank.arrays.lists import Lists
from namerank.arrays.strings import CODE_POINTS, Spans, Strings
from namerank.data.text.lines import by_lines
from namerank.data.text.scripts import HAN, script_of
from namerank.orthography.notation import Notation
from namerank.orthography.pinyin_sounds import romanised, sound_distance, spellings_of
from namerank.orthography.transforms.syllable_parts import main_script
from namerank.storage.state import Saved, State

NO_TONE = "-"

# A reading's prior is its count in pypinyin's phrases, plus one of these. The phrases are in
# simplified characters, so their silence says little against a character that none of them has.
_FIRST_LISTED, _ALSO_LISTED, _ALSO_LISTED_WITHOUT_PHRASES = 1.5, 0.02, 0.3
_NATS_PER_EDIT = 3.0  # that a reading loses for each edit by which it misses the average name
_DOUBT = 2.0  # names' worth of evidence that all readings fit alike
_MOST_NAMES = 100  # that a character's reading is judged by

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
    def learn(cls, pairs: Lists, derivations: Lists, notation: Notation) -> "Readings | None":
        """None unless one side is Chinese. The names opposite settle which reading is used."""
        scripts = main_script(pairs.sources), main_script(pairs.targets)
        if HAN not in scripts:
            return None
        in_target = scripts[1] == HAN
        symbols = np.unique((pairs.targets if in_target else pairs.sources).symbols).tolist()
        priors = {chr(symbol): prior for symbol in symbols if (prior := _prior(chr(symbol)))}
        if not priors:
            return None
        sides = (
            by_lines(notation.source.joined, derivations.sources.take(derivations.owners).texts()),
            by_lines(notation.target.joined, derivations.targets.texts()),
        )
        chosen = _choose(priors, *(sides[::-1] if in_target else sides))
        return cls(in_target, np.array(list(map(ord, priors)), np.int32), Strings.of(chosen))

    def pinyin(self, names: Strings) -> Strings:
        """The names without tones. A character with no reading stays as it is."""
        rows, known = self._find(names.symbols)
        itself = len(self.syllables.symbols) + np.arange(len(rows))
        starts = np.where(known, self.syllables.offsets[rows], itself)
        ends = np.where(known, self.syllables.offsets[rows + 1] - 1, itself + 1)
        spelled = Spans(np.concatenate([self.syllables.symbols, names.symbols]), starts, ends)
        return spelled.strings().merged(names.offsets)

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


def _prior(character: str) -> dict[str, float]:
    """A weight for each reading. pypinyin lists obsolete ones too, but no phrase of it has them."""
    from pypinyin.contrib.tone_convert import to_tone3

    listed = readings_of(character)
    # Names are stressed throughout, so the neutral tone is a last resort.
    listed = [reading for reading in listed if not reading.endswith("0")] or listed
    counts = _phrase_counts().get(character, Counter())
    weights = dict.fromkeys(listed, _ALSO_LISTED if counts else _ALSO_LISTED_WITHOUT_PHRASES)
    weights |= dict.fromkeys(listed[:1], _FIRST_LISTED)
    for marked, count in counts.items():
        if (reading := to_tone3(marked).replace("v", "u")) in weights:
            weights[reading] += count
    return weights


@functools.cache
def _phrase_counts() -> dict[str, Counter[str]]:
    from pypinyin.constants import PHRASES_DICT

    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for phrase, readings in PHRASES_DICT.items():
        for character, options in zip(phrase, readings, strict=False):
            counts[character][options[0]] += 1
    return counts


def _choose(
    priors: dict[str, dict[str, float]], chinese: list[str], others: list[str]
) -> list[str]:
    """Each character's reading: the syllable by prior and by sound, then the tone by prior."""
    syllables = {character: _without_tones(prior) for character, prior in priors.items()}
    usual = {ord(c): spellings_of(max(w, key=w.__getitem__))[0] for c, w in syllables.items()}
    pairs_with: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    for pair in zip(chinese, others, strict=True):
        for character in set(pair[0]):
            pairs_with[character].append(pair)
    chosen = []
    for character, prior in priors.items():
        weights = syllables[character]
        pairs = pairs_with[character] if len(weights) > 1 else []
        sample = pairs[:: len(pairs) // _MOST_NAMES + 1]
        misfits = _misfits(character, list(weights), sample, usual)
        best = list(weights)[np.argmax(np.log(list(weights.values())) - _NATS_PER_EDIT * misfits)]
        chosen.append(max((each for each in prior if each[:-1] == best), key=prior.__getitem__))
    return chosen


def _without_tones(prior: dict[str, float]) -> dict[str, float]:
    weights: defaultdict[str, float] = defaultdict(float)
    for reading, weight in prior.items():
        weights[reading[:-1]] += weight
    return weights


def _misfits(
    character: str, syllables: list[str], pairs: list[tuple[str, str]], usual: dict[int, str]
) -> np.ndarray:
    """For each syllable, the edits beyond the best one's that it needs in the average name.

    Whole names are compared, since a small corpus is aligned badly. They are averaged, since many
    names that miss a reading in the same way say no more than a few.
    """
    total = np.zeros(len(syllables))
    for chinese, other in pairs:
        name = romanised(other)
        around = [part.translate(usual) for part in chinese.split(character)]
        spelled = ([each.join(around) for each in spellings_of(option)] for option in syllables)
        edits = np.array([sound_distance(spellings, name) for spellings in spelled])
        if edits.min() < len(name):  # else it is a translation, or was read in another language
            total += edits - edits.min()
    return total / (len(pairs) + _DOUBT)
