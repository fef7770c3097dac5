"""From users' pairs and lexicons to a folded, aligned corpus."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.data.errors import NamerankError
from namerank.data.records import Pair
from namerank.generation.alignment.aligners import align
from namerank.learning.corpus import Corpus
from namerank.orthography.folding import fold_source, fold_target
from namerank.orthography.readings import Readings
from namerank.orthography.scripts import main_script
from namerank.pipeline.lexicons import LoadedLexicons
from namerank.settings import Settings

_log = logging.getLogger("namerank")

_SHOWN = 5


def fold_pairs(pairs: Sequence[Pair]) -> tuple[Lists, list[Pair]]:
    """Each distinct folded pair once, and how it was first written."""
    distinct: dict[tuple[str, str], Pair] = {}
    for pair in pairs:
        distinct.setdefault((fold_source(pair.source), fold_target(pair.target)), pair)
    sides = [Strings.of([folded[side] for folded in distinct]) for side in (0, 1)]
    return Lists.of_pairs(*sides), list(distinct.values())


def prepare_corpus(
    pairs: Sequence[Pair], words: LoadedLexicons, settings: Settings, jobs: int
) -> tuple[Corpus, dict[str, Any]]:
    """The corpus, and a summary of it for the model's record."""
    folded, written = fold_pairs(pairs)
    segmentation, fixed_points = align(folded, settings, jobs)
    aligned = replace(folded, segmentation=segmentation)
    unaligned = np.diff(segmentation.offsets) == 0
    operations = KeyIndex().add(aligned.operation_keys)
    rare = np.bincount(operations) < settings.min_operation_count
    noisy = sum_runs(rare[operations].astype(np.int64), segmentation.offsets) > 0
    kept = np.flatnonzero(~(unaligned | noisy))
    if not len(kept):
        remedy = "lower --min-operation-count" if noisy.any() else "check the file's columns"
        raise NamerankError(
            f"none of the {folded.size:,} pairs could be aligned and kept; {remedy}"
        )

    left_out = [list(written[row]) for row in np.flatnonzero(unaligned)]
    pruned = [list(written[row]) for row in np.flatnonzero(noisy)]
    _report(left_out, "could not be aligned, as the target is too long for the source")
    _report(pruned, f"need one of {rare.sum():,} operations that were pruned as too rare")
    derivations = aligned.take(kept)
    readings = Readings.learn(folded, derivations)
    usable = folded.take(np.flatnonzero(~noisy))
    corpus = Corpus(usable, derivations, words.lexicon, readings, settings, words.common, jobs)
    return corpus, {
        "pairs": len(pairs),
        "distinct pairs": folded.size,
        "names": len(np.unique(folded.sources.spans().keys())),
        "source script": main_script(folded.sources),
        "target script": main_script(folded.targets),
        "operations": int(np.count_nonzero(~rare)),
        "pruned operations": int(rare.sum()),
        "unaligned pairs": left_out,
        "pruned pairs": pruned,
        "fixed points": [list(point) for point in fixed_points],
        "lexicons": words.summary,
    }


def _report(pairs: list[list[str]], why: str) -> None:
    if pairs:
        shown = ", ".join(f"{source} → {target}" for source, target in pairs[:_SHOWN])
        rest = "; `namerank inspect --json` lists them all" if len(pairs) > _SHOWN else ""
        count = "1 pair" if len(pairs) == 1 else f"{len(pairs):,} pairs"
        _log.warning("Left out %s that %s: %s%s.", count, why, shown, rest)
