"""Which candidate pairs are transliterations, and into which language."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from pypinyin import lazy_pinyin

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.data.records import Pair, TrainingPair
from namerank.data.text.scripts import HAN, script_of
from namerank.generation.alignment.em import align_by_em
from namerank.generation.alignment.mining import posteriors
from namerank.orthography.notation import Notation
from namerank.runtime.parallel import available_cores
from namerank.settings import Settings
from scripts.ready_made.alphabets import Script
from scripts.ready_made.english import is_well_known
from scripts.ready_made.sources import frequency_in, pronunciations

# Each round aligns what the last one kept, so translations no longer shape the operations.
_MIN_POSTERIORS = (0.5, 0.9)
_MIN_ESTABLISHED_POSTERIOR = 0.05
_IN_USE = 3e-7  # a spelling's frequency in its language's text
_RIVAL_LANGUAGE_SHARE = 0.3  # one language's text quotes the others
_UNLIKE_ITS_SOUND = 8.0  # nats below its score by letters, for a pair that sounds do not explain
_AS_PINYIN = -1.0
_ROUNDS = 3  # with more, a model drifts from a language to the names of one origin
_POOLED_COUNT = 3  # how many operations the pooled model counts for, in each language's own


class Judged(NamedTuple):
    """Of a pair that is a transliteration, in each language that can have its spelling."""

    by_letters: dict[str, float]  # log P(spelling | English)
    priors: dict[str, float]  # that it comes from the language, by its letters alone
    chances: dict[str, float]  # and by its operations too
    established_in: list[str]
    by_sound: float | None  # log P(spelling | the English name's phones), if those explain it

    def best_score(self, language: str) -> float:
        return max(self.by_letters[language], self.by_sound or -math.inf)

    def mean_score(self, language: str, english: str) -> float:
        """A name in Latin letters may be read as English, or in a language of its own."""
        by_letters = self.by_letters[language]
        if self.by_sound is None and english not in pronunciations():
            return by_letters
        return (by_letters + (self.by_sound or by_letters - _UNLIKE_ITS_SOUND)) / 2


def mine(pairs: Sequence[Pair], script: Script) -> dict[Pair, Judged]:
    """A pair is judged by the English letters, and by their sounds where those are known.

    By letters alone, Джордж would be a far worse George than Георге.
    """
    by_sound = _scores_by_sound(pairs)
    established = {pair: _established_in(pair, script) for pair in pairs}

    def threshold(pair: Pair, usual: float) -> float:
        return 0 if pair in by_sound else _MIN_ESTABLISHED_POSTERIOR if established[pair] else usual

    pairs, lists = _transliterations(pairs, threshold)
    codes, possible = list(script.languages), list(map(script.languages_of, pairs))
    shares = [
        [script.languages[code].share * (code in each) for code in codes] for each in possible
    ]
    priors = shares / np.sum(shares, axis=1, keepdims=True)
    scores, chances = _identify(lists, priors)

    def by_language(values: np.ndarray, row: int) -> dict[str, float]:
        return {code: float(values[row, codes.index(code)]) for code in possible[row]}

    return {
        pair: Judged(
            *(by_language(scores, row), by_language(priors, row), by_language(chances, row)),
            established[pair],
            by_sound.get(pair),
        )
        for row, pair in enumerate(pairs)
    }


def _established_in(pair: Pair, script: Script) -> list[str]:
    """The languages in whose text this spelling of a well-known name is in use."""
    if not is_well_known(pair.source):
        return []
    found = {code: frequency_in(code, pair.target) for code in script.languages_of(pair)}
    least = max(_IN_USE, _RIVAL_LANGUAGE_SHARE * max(found.values()))
    return [code for code, frequency in found.items() if frequency >= least]


def _scores_by_sound(pairs: Sequence[Pair]) -> dict[Pair, float]:
    said = pronunciations()
    spoken = {pair: Pair(said[pair.source], pair.target) for pair in pairs if pair.source in said}
    kept, lists = _transliterations(list(dict.fromkeys(spoken.values())), lambda _, usual: usual)
    scores = dict(zip(kept, _identify(lists, np.ones((lists.size, 1)))[0][:, 0], strict=True))
    by_sound = {pair: float(scores[each]) for pair, each in spoken.items() if each in scores}
    # Chinese names use characters that foreign ones never do, so no other pair vouches for them.
    return by_sound | dict.fromkeys(filter(is_pinyin, pairs), _AS_PINYIN)


def is_pinyin(pair: Pair) -> bool:
    return script_of(pair.target[0]) == HAN and "".join(lazy_pinyin(pair.target)) == pair.source


def folded_pairs(pairs: Sequence[Pair]) -> Lists:
    notation = Notation.learn([TrainingPair(*pair) for pair in pairs], Settings())
    sources = [notation.source.encode(pair.source) for pair in pairs]
    targets = notation.targets([pair.target for pair in pairs])
    return Lists.of_text_pairs(list(zip(sources, targets, strict=True)))


def _transliterations(
    pairs: Sequence[Pair], threshold: Callable[[Pair, float], float]
) -> tuple[Sequence[Pair], Lists]:
    """Those that mining keeps, and the same folded and segmented."""
    lists = folded_pairs(pairs)
    for usual in _MIN_POSTERIORS:
        lists = replace(lists, segmentation=align_by_em(lists, available_cores()))
        kept = np.flatnonzero(posteriors(lists) > [threshold(pair, usual) for pair in pairs])
        lists, pairs = lists.take(kept), [pairs[row] for row in kept.tolist()]
    return pairs, lists


def _identify(pairs: Lists, priors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's score and chance in each language, by a mixture of models of operations.

    Spellings that only one alphabet allows anchor it. They show that Ukrainian writes г for h,
    which then tells Ukrainian from Russian in words that either could have.
    """
    owners, operations = pairs.segment_owners, KeyIndex().add(pairs.operation_keys)
    pieces = KeyIndex().add(pairs.source_segments.keys())
    pooled = np.bincount(operations)[operations] / np.bincount(pieces)[pieces]

    def score(weights: np.ndarray) -> np.ndarray:
        own = weights[owners]  # a pair is judged by the others
        joint = np.bincount(operations, own)[operations] - own + _POOLED_COUNT * pooled
        total = np.bincount(pieces, own)[pieces] - own + _POOLED_COUNT
        return np.bincount(owners, np.log(joint / total), pairs.size)

    chances = (priors > 0.5).astype(np.float64)
    for _ in range(_ROUNDS):
        scores = np.column_stack(list(map(score, chances.T)))
        joint = np.exp(scores) * priors
        chances = joint / joint.sum(axis=1, keepdims=True)
    return scores, chances
