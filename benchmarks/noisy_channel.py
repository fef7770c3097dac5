"""Sherif and Kondrak's noisy channel, the baseline of Cherry and Suzuki (2009, equation 1).

A target's score is P(source | target) times the larger of its probabilities under the character
model and as a word. The models are the hybrid decoder's own, with no weights learned.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from namerank import read_pairs
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.data.pairs import training_pairs
from namerank.data.word_lists import read_lexicon
from namerank.generation.base import generate_all
from namerank.generation.phrase.decoder import TARGET_MODEL
from namerank.generation.phrase.hybrid import HybridDecoder
from namerank.generation.phrase.table import CHANNELS
from namerank.generation.search.beam import MAX_CANDIDATES, search
from namerank.learning.corpus import Budget
from namerank.orthography.transforms.folding import fold_source
from namerank.settings import Settings
from namerank.training.lexicons import load_lexicons
from namerank.training.preparation import align_pairs, normalise_pairs

_IMPOSSIBLE = -1000.0
_MARGIN = 24.0  # scores are whole log probabilities, about twice the size of tuned ones


def transliterate(pairs: Path, references: Path, lexicons: Sequence[str]) -> dict[str, list[str]]:
    """The best candidates for each source of the references."""
    normalised = normalise_pairs(training_pairs(pairs))
    corpus = align_pairs(normalised, load_lexicons(lexicons), Settings(), 1).corpus
    decoder = HybridDecoder.untuned(corpus, Budget())
    names = list(dict.fromkeys(pair.source for pair in read_pairs(references)))
    sources = Strings.of([fold_source(name) for name in names])
    best: list[dict[str, float]] = [{} for _ in names]
    for weights, constant in _passes(lexicons):
        lists = _decode(decoder, weights | {CHANNELS[1]: 1.0}, sources)
        scores = lists.scores[SCORE] + constant
        for owner, text, score in zip(lists.owners, lists.targets.texts(), scores, strict=True):
            if score > best[owner].get(text, _IMPOSSIBLE):
                best[owner][text] = score
    return {
        name: sorted(found, key=found.__getitem__, reverse=True)[:MAX_CANDIDATES]
        for name, found in zip(names, best, strict=True)
    }


def _passes(lexicons: Sequence[str]) -> Iterator[tuple[dict[str, float], float]]:
    """The weights of each search, and what its scores lack of being log probabilities."""
    yield {TARGET_MODEL: 1.0}, 0.0
    for number, lexicon in enumerate(lexicons, 1):
        counts = read_lexicon(lexicon).counts
        each_word = -math.log(counts.sum() / counts[counts > 0].min(initial=1.0))
        weights = {
            f"lexicon {number} log count": 1.0,
            f"lexicon {number} unknown": _IMPOSSIBLE,
            "new words": each_word,
        }
        yield weights, each_word


def _decode(decoder: HybridDecoder, weights: dict[str, float], sources: Strings) -> Lists:
    """By the best derivation, as in the paper."""
    vector = np.array([weights.get(name, 0.0) for name in decoder.feature_names])
    scorer = replace(decoder, weights=vector).scorer
    pruning = decoder.pruning._replace(margin=_MARGIN)

    def generate(batch: Strings) -> Lists:
        return decoder.scored_lists(search(scorer, pruning, batch.spans()), batch)

    return generate_all(generate, sources, 1)
