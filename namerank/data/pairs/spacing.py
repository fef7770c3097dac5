"""Sides that are written with spaces between their characters or symbols."""

import logging
from collections.abc import Sequence

from namerank.data.pairs.pair_records import PairRecord
from namerank.data.text.spaced_symbols import SymbolSides, looks_like_symbols, symbols_option
from namerank.data.text.tokens import is_tokenised, join_spaced

_log = logging.getLogger("namerank")
_SAMPLE_ROWS = 2000
_FEW_TEXTS = 3


def unspace(records: Sequence[PairRecord], label: str, symbols: SymbolSides, reverse: bool) -> None:
    """Join a column of spaced characters, unless it is declared to be symbols."""
    sources, targets = _samples(records)
    first, second = _side_names(reverse)
    if not symbols.source and is_tokenised(sources):
        _warn_of_joining(label, first)
        for record in records:
            record.source = join_spaced(record.source)
    if not symbols.target and is_tokenised(targets):
        _warn_of_joining(label, second)
        for record in records:
            record.targets = list(map(join_spaced, record.targets))


def check_symbols(
    records: Sequence[PairRecord], label: str, symbols: SymbolSides, reverse: bool = False
) -> SymbolSides:
    """Warn where the sides are not as declared. Gives those that are, or look like, symbols."""
    found, undeclared = [], {}
    for side, texts, declared in zip(_side_names(reverse), _samples(records), symbols, strict=True):
        found.append(declared or looks_like_symbols(texts))
        if found[-1] and not declared:
            undeclared[side] = max(texts[:100], key=lambda text: min(len(text.split()), 3))
        elif declared and len(texts) >= _FEW_TEXTS and all(len(t.split()) < 2 for t in texts):
            _log.warning(
                "%s: the %ss have no spaces, so each is one symbol, such as %r. Write a space "
                "between symbols, or leave out --%s-symbols.",
                *(label, side, texts[0], side),
            )
    if undeclared:
        sides = sorted(undeclared)
        _log.warning(
            "%s: the %s look like symbols with spaces between them, such as %r. If so, pass %s.",
            *(label, " and ".join(f"{side}s" for side in sides)),
            *(undeclared[sides[-1]].strip(), symbols_option(*sides)),
        )
    return SymbolSides(*found)


def _side_names(reverse: bool) -> tuple[str, str]:
    """What the options call the file's first and second side."""
    return ("target", "source") if reverse else ("source", "target")


def _samples(records: Sequence[PairRecord]) -> tuple[list[str], list[str]]:
    sample = records[:: len(records) // _SAMPLE_ROWS + 1]
    return [r.source for r in sample], [target for r in sample for target in r.targets]


def _warn_of_joining(label: str, side: str) -> None:
    _log.warning(
        "%s: removed the spaces between the characters of the %ss. If they are symbols, such as "
        "phones, pass %s.",
        *(label, side, symbols_option(side)),
    )
