"""The features that say whether two words are the same name."""

from collections.abc import Mapping
from functools import cache, cached_property

import numpy as np
from anyascii import anyascii

from namerank.arrays.distances import edit_distances
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.data.text.scripts import HAN, LATIN, script_of, writing_system
from namerank.generation.edit.model import EditModel
from namerank.search.forms import ASCII, COST_UNIT, SpelledWords
from namerank.search.known_names import UNKNOWN, KnownNames
from namerank.search.sounds import Sounds
from namerank.search.word_pair_kernels import LEVELS, Nearness, Spellings, measure_pairs

Features = Mapping[str, np.ndarray]

_MOST_EDITS = 0.55  # of the longer word's letters. Words with more are not worth scoring.
_RAREST_OVERLAP = 1e-4
_AFFINITY_SCALE = 30.0
_ACROSS, _WITHIN = "two scripts", "both {}"


class ComparedWords:
    """Words, with all that their pairs are judged by."""

    def __init__(self, words: SpelledWords, sounds: Sounds, known: KnownNames) -> None:
        self.words, self.known = words, known
        heard, skeletons = sounds.coarser(words.spellings)
        keys = [each.spans().keys() for each in (words.spellings, heard, skeletons)]
        costs = (words.costs * COST_UNIT).astype(np.float32)
        firsts = heard.symbols[heard.offsets[:-1]]
        self.spellings = Spellings(
            words.offsets, words.spellings, np.column_stack(keys), np.exp(-costs), costs, firsts
        )
        self.keys, self.rarities = keys[0], known.rarities(keys[0])  # of each spelling
        self.letter_keys = words.letters.spans().keys()
        self.is_latin = words.first_letters < ASCII
        letters, numbers = np.unique(words.first_letters, return_inverse=True)
        scripts = [script_of(chr(each)) if each >= ASCII else LATIN for each in letters.tolist()]
        names, of_letters = np.unique(scripts, return_inverse=True)
        self.scripts, self.script_names = of_letters[numbers], names.tolist()

    def in_order(self, firsts: np.ndarray, seconds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A Latin word goes second. Either way, it does not matter which was the query."""
        latin, keys = self.is_latin, self.letter_keys
        swapped = np.where(
            latin[firsts] == latin[seconds], keys[firsts] > keys[seconds], latin[firsts]
        )
        return np.where(swapped, seconds, firsts), np.where(swapped, firsts, seconds)


class WordPairs:
    def __init__(
        self,
        compared: ComparedWords,
        firsts: np.ndarray,
        seconds: np.ndarray,
        nearness: Nearness | None = None,
    ) -> None:
        """The two words of each pair are `in_order`."""
        self.compared, self.firsts, self.seconds = compared, firsts, seconds
        if nearness is None:
            size = len(firsts)
            nearness = Nearness(
                np.zeros((size, LEVELS), np.float32),
                np.zeros(size, np.float32),
                np.zeros((size, 2), np.int64),
                np.zeros(size, np.int32),
            )
            measure_pairs(compared.spellings, firsts, seconds, np.zeros(ASCII, np.int64), nearness)
        self.nearness = nearness

    def take(self, rows: np.ndarray) -> "WordPairs":
        nearness = Nearness(*(each[rows] for each in self.nearness))
        return WordPairs(self.compared, self.firsts[rows], self.seconds[rows], nearness)

    @cached_property
    def are_identical(self) -> np.ndarray:
        return self.compared.letter_keys[self.firsts] == self.compared.letter_keys[self.seconds]

    @cached_property
    def are_variants(self) -> np.ndarray:
        """Whether the second word is a known variant of the first one's likeliest spelling."""
        keys, known = self.compared.keys, self.compared.known
        likeliest = self.compared.words.offsets[self.firsts]
        return known.are_variants(keys[likeliest], keys[self.nearness.nearest[:, 1]])

    @property
    def are_close(self) -> np.ndarray:
        longer = self._lengths.max(axis=1)
        near = self.nearness.distances <= _MOST_EDITS * longer
        return near | self.nearness.overlaps.any(axis=1) | self.are_variants

    @property
    def rarities(self) -> np.ndarray:
        """A slip or an odd spelling of a common name is no rarer than that name."""
        likeliest = self.compared.words.offsets[self.firsts]
        return self.compared.rarities[np.column_stack([likeliest, self.nearness.nearest])].min(
            axis=1
        )

    @cached_property
    def _lengths(self) -> np.ndarray:
        return self.compared.words.spellings.lengths[self.nearness.nearest]

    @cached_property
    def share_script(self) -> np.ndarray:
        return self.compared.scripts[self.firsts] == self.compared.scripts[self.seconds]

    def kinds(self) -> tuple[list[str], np.ndarray]:
        """Each kind of pair has its own weights. Gives their names, and each pair's number."""
        compared, names = self.compared, []
        for script in compared.script_names:
            for own in ("", " own"):
                names += [script + own, _ACROSS + own, _WITHIN.format(script + own)]
        is_own = compared.words.is_own[self.firsts] | compared.words.is_own[self.seconds]
        ways = np.where(self.share_script, 2, ~compared.is_latin[self.seconds])
        return names, (compared.scripts[self.firsts] * 2 + is_own) * 3 + ways

    def features(self, edits: EditModel) -> Features:
        return {**self._of_spellings(), **self._of_edit_model(edits), **self._of_letters()}

    def _of_spellings(self) -> Features:
        compared, (overlaps, _, nearest, distances) = self.compared, self.nearness
        spellings, (one, other) = compared.spellings, nearest.T
        texts, likeliest = spellings.texts, spellings.offsets[self.firsts]
        differ, is_close = overlaps[:, 0] == 0, distances == 1
        rarities = compared.rarities[np.column_stack([likeliest, other])]
        rarer, commoner = rarities.max(axis=1), rarities.min(axis=1)
        unexplained = differ & ~self.are_variants
        starts, ends = (
            texts.symbols[texts.offsets[nearest]],
            texts.symbols[texts.offsets[nearest + 1] - 1],
        )
        shorter = self._lengths.min(axis=1)
        sums = sum_runs(texts.symbols, texts.offsets)  # one edit keeps them only if it is a swap
        features: dict[str, np.ndarray] = {"bias": np.ones(len(distances))}
        for level, name in enumerate(("spelling", "sounds", "skeleton")):
            overlap = overlaps[:, level]
            features[f"same {name}"] = overlap > 0
            features[f"same {name}: log chance"] = np.log1p(overlap / _RAREST_OVERLAP) / 5
        return features | {
            "same skeleton: length": (overlaps[:, 2] > 0) * np.log(shorter),
            "known variants": self.are_variants,
            "known variants: only so": self.are_variants & differ,
            "nearest: cost": (spellings.costs[one] + spellings.costs[other]) / 3,
            "nearest: one edit": is_close,
            "nearest: a swap": is_close & (sums[one] == sums[other]),
            "nearest: two edits": distances == 2,
            "nearest: edits": distances / 3,
            "nearest: edits a letter": 3 * distances / self._lengths.max(axis=1),
            "nearest: first letters differ": starts[:, 0] != starts[:, 1],
            "nearest: last letters differ": ends[:, 0] != ends[:, 1],
            "nearest: lengths differ": abs(self._lengths[:, 0] - self._lengths[:, 1]) / 2,
            "length": np.log(shorter),
            "length: others": unexplained * np.log(shorter),
            "sure of another": differ * spellings.probabilities[likeliest],
            "rarity": rarities[:, 1] / 5,
            "others: rarer": unexplained * rarer / 5,
            "others: commoner": unexplained * commoner / 5,
            "others: both known": unexplained & (rarer < UNKNOWN),
            "others: second known": unexplained & (rarities[:, 1] < UNKNOWN),
            "slip: unknown word": unexplained & is_close & (rarer == UNKNOWN),
            "slip: of a commoner word": (unexplained & is_close) * (rarer - commoner) / 5,
        }

    def _of_edit_model(self, edits: EditModel) -> Features:
        """From each word's own letters to the nearest spelling of the other."""
        words, (one, other) = self.compared.words, self.nearness.nearest.T
        features, length = {}, self._lengths.mean(axis=1)
        for name, own, targets in (("forth", self.firsts, other), ("back", self.seconds, one)):
            sources, rows = np.unique(own, return_inverse=True)
            letters = edit_letters(words.letters.take(sources))
            affinity = _affinities(edits, letters, rows, words.spellings, targets)
            features[f"edit model: {name}"] = affinity
            features[f"edit model: {name}, below zero"] = affinity.clip(max=0)
            features[f"edit model: {name}, a letter"] = 5 * affinity / length
        return features

    def _of_letters(self) -> Features:
        """Of two words in one script, other than Latin."""
        letters = self.compared.words.letters.spans()
        rows = np.flatnonzero(self.share_script & ~self.compared.is_latin[self.firsts])
        distances = np.zeros(len(self.firsts))
        distances[rows] = edit_distances(
            letters.take(self.firsts[rows]), letters.take(self.seconds[rows])
        )
        return {
            "letters: one edit": distances == 1,
            "letters: edits a letter": 3 * distances / (letters.ends - letters.starts)[self.firsts],
        }


def edit_letters(words: Strings) -> Strings:
    """As the edit model takes them. Chinese characters are too many, so it gets their pinyin."""
    letters, numbers = np.unique(words.symbols, return_inverse=True)
    return Strings.of(list(map(_edit_letter, letters.tolist()))).take(numbers).merged(words.offsets)


@cache
def _edit_letter(code: int) -> str:
    return anyascii(chr(code)).upper() if writing_system(chr(code)) == HAN else chr(code)


def _affinities(
    edits: EditModel, sources: Strings, rows: np.ndarray, targets: Strings, chosen: np.ndarray
) -> np.ndarray:
    """Of sources[rows] with targets[chosen]."""
    order, offsets = np.argsort(rows, kind="stable"), offsets_of(np.bincount(rows))
    scores = np.empty(len(rows))
    scores[order] = edits.score(Lists(sources, offsets, targets.take(chosen[order])))
    return scores / _AFFINITY_SCALE
