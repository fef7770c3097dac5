"""The first two steps of training: from users' pairs to a folded, aligned corpus."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.data.errors import NamerankError
from namerank.data.records import Pair
from namerank.generation.alignment.aligners import align
from namerank.learning.corpus import Corpus, group_by_source
from namerank.orthography.alphabet import Alphabet
from namerank.orthography.folding import fold_source, fold_target
from namerank.orthography.readings import Readings
from namerank.orthography.scripts import main_script
from namerank.pipeline.lexicons import LoadedLexicons
from namerank.reranking.cross_fitting import TrainingNames
from namerank.settings import Settings

_log = logging.getLogger("namerank")

_SHOWN = 5


class NormalisedPairs(NamedTuple):
    folded: Lists  # each distinct pair once
    written: list[Pair]  # how each of those was first written
    total: int  # of the pairs given, repeats included

    def names_in(self, pairs: Lists) -> TrainingNames:
        """The sources of some of the folded pairs, as first typed, each with all its targets."""
        typed: dict[str, str] = {}
        for source, pair in zip(self.folded.sources.texts(), self.written, strict=True):
            typed.setdefault(source, pair.source)
        names = group_by_source(pairs)
        sources = Strings.of([typed[source] for source in names.sources.texts()])
        return TrainingNames(replace(names, sources=sources))


class AlignedPairs(NamedTuple):
    corpus: Corpus
    alphabet: Alphabet
    summary: dict[str, Any]  # for the model's record


def normalise_pairs(pairs: Sequence[Pair]) -> NormalisedPairs:
    """Fold the pairs, and count a repeated one once."""
    distinct: dict[tuple[str, str], Pair] = {}
    for pair in pairs:
        distinct.setdefault((fold_source(pair.source), fold_target(pair.target)), pair)
    sides = [Strings.of([folded[side] for folded in distinct]) for side in (0, 1)]
    return NormalisedPairs(Lists.of_pairs(*sides), list(distinct.values()), len(pairs))


def align_pairs(
    pairs: NormalisedPairs, lexicons: LoadedLexicons, settings: Settings, jobs: int
) -> AlignedPairs:
    """Cut the pairs into operations, and set aside those that have no usable derivation."""
    folded, written, total = pairs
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
    corpus = Corpus(
        usable, derivations, lexicons.lexicon, readings, settings, lexicons.common, jobs
    )
    summary = {
        "pairs": total,
        "distinct pairs": folded.size,
        "names": len(np.unique(folded.sources.spans().keys())),
        "source script": main_script(folded.sources),
        "target script": main_script(folded.targets),
        "operations": int(np.count_nonzero(~rare)),
        "pruned operations": int(rare.sum()),
        "unaligned pairs": left_out,
        "pruned pairs": pruned,
        "fixed points": [list(point) for point in fixed_points],
        "lexicons": lexicons.summary,
    }
    return AlignedPairs(corpus, Alphabet.learn(derivations), summary)


def _report(pairs: list[list[str]], why: str) -> None:
    if pairs:
        shown = ", ".join(f"{source} → {target}" for source, target in pairs[:_SHOWN])
        rest = "; `namerank inspect --json` lists them all" if len(pairs) > _SHOWN else ""
        count = "1 pair" if len(pairs) == 1 else f"{len(pairs):,} pairs"
        _log.warning("Left out %s that %s: %s%s.", count, why, shown, rest)
