"""Telling the user which training pairs teach no operations."""

import logging
from itertools import compress

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.records import TrainingPair
from namerank.data.text.cleaning import composed
from namerank.data.text.plurals import count_of
from namerank.generation.alignment.derivations import Derived
from namerank.learning.corpus import text_keys
from namerank.orthography.notation import Notation

_SHOWN = 5

_Pairs = list[list[str]]


def report_set_aside(
    derived: Derived, names: Lists, written: list[TrainingPair], notation: Notation
) -> dict[str, _Pairs]:
    """Warn of each kind, and give its list for the model's record.

    Where `names` have links, words are set aside. The pairs that hold them are listed too.
    """
    rare = f"an operation that was pruned as too rare ({derived.pruned_operations:,} in all)"
    too_long = "could not be aligned, as the target is too long for the source"
    unlike = "the others show to be no transliteration, such as translations and nicknames"
    kinds = [
        ("unaligned", derived.unaligned, too_long),
        ("pruned", derived.pruned, f"would need {rare}"),
        ("non-transliteration", derived.mined, unlike),
    ]
    listed, is_own = {}, np.array([not pair.is_bundled for pair in written])

    def as_written(wanted: np.ndarray) -> _Pairs:
        return [[written[row].source, written[row].target] for row in np.flatnonzero(wanted)]

    for kind, flagged, why in kinds:
        if names.links is None:
            listed[f"{kind} pairs"] = as_written(flagged)
            _warn(as_written(flagged & is_own), "pair", why)
            continue
        words = derived.pairs.take(np.flatnonzero(flagged))
        spelled, set_aside = text_keys(names.links.spellings), text_keys(words)
        holding = names.links.total(np.isin(spelled, set_aside))
        listed[f"{kind} pairs"] = as_written(holding)
        listed[f"{kind} word pairs"] = texts = _texts(words, notation)
        own = spelled[names.links.chosen[is_own[names.links.owners]]]
        _warn(list(compress(texts, np.isin(set_aside, own))), "word pair", why)
    return listed


def _texts(words: Lists, notation: Notation) -> _Pairs:
    folded = zip(words.sources.texts(), words.targets.texts(), strict=True)
    return [list(map(composed, notation.whole_texts(both))) for both in folded]


def _warn(pairs: _Pairs, unit: str, why: str) -> None:
    if pairs:
        shown = ", ".join(f"{source} → {target}" for source, target in pairs[:_SHOWN])
        rest = "; `namerank inspect --json` lists them all" if len(pairs) > _SHOWN else ""
        count = count_of(len(pairs), unit)
        logging.getLogger("namerank").warning("Left out %s that %s: %s%s.", count, why, shown, rest)
