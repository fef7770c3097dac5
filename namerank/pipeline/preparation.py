"""From users' pairs and lexicons to a folded, aligned corpus."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from namerank.data.errors import NamerankError
from namerank.data.folding import fold_source, fold_target
from namerank.data.lexicon import read_lexicon
from namerank.data.records import Pair
from namerank.data.streams import FilePath
from namerank.generation.registry import align
from namerank.learning.corpus import Corpus
from namerank.learning.keys import KeyIndex
from namerank.learning.lexicon import Lexicon
from namerank.learning.lists import Lists
from namerank.learning.readings import Readings
from namerank.learning.scripts import main_script
from namerank.learning.strings import Spans, Strings, code_points, sum_runs
from namerank.settings import Settings

_log = logging.getLogger("namerank")

_COMMON_WORDS = 400_000  # of a word list, for its character model
_SHOWN = 5


class Words(NamedTuple):
    lexicon: Lexicon
    common: tuple[Strings, ...]
    summary: list[dict[str, Any]]


def load_lexicons(specs: Sequence[FilePath], encoding: str | None = None) -> Words:
    if not specs:
        return Words(Lexicon.empty(), (), [])
    lists = [read_lexicon(spec, encoding=encoding) for spec in specs]
    symbols = code_points("".join(fold_target(each.text) + "\n" for each in lists))
    ends = np.flatnonzero(symbols == ord("\n"))
    words = Spans(symbols, np.append(0, ends[:-1] + 1), ends)
    common, start = [], 0
    for each in lists:
        commonest = np.argsort(-each.counts, kind="stable")[:_COMMON_WORDS]
        common.append(words.take(start + commonest).strings())
        start += len(each.counts)
    summary = [{"name": each.name, "words": len(each.counts)} for each in lists]
    counts = [each.counts for each in lists]
    # Building the trie is the peak of memory, and most alphabets need only a byte or two.
    words = words._replace(symbols=symbols.astype(np.min_scalar_type(symbols.max())))
    del lists, symbols
    return Words(Lexicon.of(words, counts), tuple(common), summary)


def fold_pairs(pairs: Sequence[Pair]) -> tuple[Lists, list[Pair]]:
    """Each distinct folded pair once, and how it was first written."""
    distinct: dict[tuple[str, str], Pair] = {}
    for pair in pairs:
        distinct.setdefault((fold_source(pair.source), fold_target(pair.target)), pair)
    sides = [Strings.of([folded[side] for folded in distinct]) for side in (0, 1)]
    return Lists.of_pairs(*sides), list(distinct.values())


def prepare_corpus(
    pairs: Sequence[Pair], words: Words, settings: Settings, jobs: int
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
