"""A source with its targets, on the way from a row or an item to cleaned pairs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.records import Pair, annotated
from namerank.data.skips import Tally
from namerank.data.tabular.counts import CountCell, read_counts
from namerank.data.text.cleaning import are_clean, clean_text, name_fault, visible_text
from namerank.data.text.spaced_symbols import SymbolSides

_TESTED_TOGETHER = 64  # one combining mark makes the test of all its neighbours slow

Cleaners = tuple[Callable[[str], str], Callable[[str], str]]


@dataclass(slots=True)
class PairRecord:
    """A row or an item. `count` is as it was given, and `occurrences` what that comes to."""

    line: int
    source: str
    targets: list[str]
    count: CountCell | None = None
    occurrences: float = 1.0
    origin: str | None = None


def cleaners_for(symbols: SymbolSides, reverse: bool = False) -> Cleaners:
    """For the first and the second side. Targets and symbols keep their code points."""
    if reverse:
        return visible_text, visible_text if symbols.target else clean_text
    return visible_text if symbols.source else clean_text, visible_text


def are_usual_names(names: list[str]) -> bool:
    """Whether `complete` would neither change nor refuse any of them."""
    return max(map(len, names)) <= limits.MAX_NAME_LENGTH and all(
        are_clean(names[start : start + _TESTED_TOGETHER])
        for start in range(0, len(names), _TESTED_TOGETHER)
    )


def complete(
    records: Iterable[PairRecord], label: str, place: str, cleaners: Cleaners | None
) -> list[PairRecord]:
    """Clean and check the records, and leave out those that lack a side."""
    skipped = Tally(label, "skipped {} with no source or no target", place=place)
    kept = []
    for record in records:
        source, targets = record.source, record.targets
        if cleaners:
            source, targets = cleaners[0](source), list(map(cleaners[1], targets))
        targets = [target for target in targets if target.strip()]
        if not targets or not source.strip():
            skipped.add(record.line, source, *targets)
            continue
        for name in (source, *targets, record.origin or ""):
            if fault := name_fault(name.strip()):
                raise NamerankError(f"{label}, {place} {record.line}: {fault}")
        record.source, record.targets = source, targets
        kept.append(record)
    if not kept:
        cause = "no name has a target" if skipped.count else "there is nothing in it"
        message = f"no pairs, as {cause}; give names together with their transliterations"
        raise NamerankError.at(label, None, message)
    skipped.report()
    return kept


def flatten(records: list[PairRecord], label: str, place: str) -> list[Pair]:
    """A pair for each target, with its record's whole count."""
    cells = [(record.line, record.count) for record in records if record.count is not None]
    counts = iter(read_counts(cells, label, place))
    pairs = []
    for record in records:
        occurrences = record.occurrences if record.count is None else next(counts)
        is_bare = occurrences == 1 and not record.origin
        for target in record.targets:
            pair = Pair(record.source, target)
            pairs.append(pair if is_bare else annotated(pair, occurrences, record.origin))
    return pairs
