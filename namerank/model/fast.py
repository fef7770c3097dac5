"""All of `--fast`: a narrow search, short lists, and reranking only where the choice is close."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.features.scores import GeneratorScore
from namerank.generation.first_stage import Decoded, FirstStage
from namerank.model.decoding import Decoding, generator_columns
from namerank.names.name import Name
from namerank.reranking.confidence import Calibrator, Labelled, Scored

_BEAM, _SEARCH_MARGIN = 10, 8.0
_LIST_MARGIN, _CLOSE_MARGIN = 3.0, 2.5

FAST_PRIOR = Calibrator.prior(doubt=1.2)
"""A short list has higher probabilities. A fitted calibrator knows that, and the prior must."""


def narrowed(first_stage: FirstStage) -> FirstStage:
    return replace(first_stage, generator=first_stage.generator.narrowed(_BEAM, _SEARCH_MARGIN))


class FastDecoding(Decoding):
    """Its first stage is `narrowed`."""

    def decode(self, names: Sequence[Name], *, whole: bool = False) -> Decoded:
        splits, lists = super().decode(names, whole=whole)
        return Decoded(splits, lists.select(np.flatnonzero(_in_short_list(lists))))

    def scored(self, lists: Lists, *, external: bool = False) -> Scored:
        scores, wanted = lists.scores[SCORE].astype(np.float64), is_contested(lists)
        if self.ranker and wanted.any():
            rows = np.flatnonzero(wanted[lists.owners])
            contested = lists.select(rows)
            if not lists.links:  # which have a list for every word of the batch
                contested = contested.take(np.flatnonzero(wanted))
            scores[rows] = super().scored(contested).scores
        return Scored(lists, scores, generator_columns(lists))


def as_if_fast(full: Labelled) -> Labelled:
    """What `FastDecoding` would make of these names: its search finds nearly the same lists."""
    (lists, scores, numeric, _), right = full.select(_in_short_list(full.scored.lists))
    own = {key: column for key, column in numeric.items() if key[0] == GeneratorScore.name}
    scores = np.where(is_contested(lists)[lists.owners], scores, lists.scores[SCORE])
    return Labelled(Scored(lists, scores, own), right)


def is_contested(lists: Lists) -> np.ndarray:
    """The names whose first candidate has a close rival."""
    close = lists.leading(lists.scores[SCORE], 2, _CLOSE_MARGIN)
    return np.bincount(lists.owners[close], minlength=lists.size) > 1


def _in_short_list(lists: Lists) -> np.ndarray:
    """The second candidate always stays, since the confidence goes by how far behind it is."""
    return lists.leading(lists.scores[SCORE], _BEAM, _LIST_MARGIN) | (lists.ranks == 1)
