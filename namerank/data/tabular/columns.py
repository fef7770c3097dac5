"""Choose which columns of a table hold the source, its targets and their count."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.tabular import headers
from namerank.data.tabular.counts import holds_numbers, other_meaning
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at
from namerank.data.text.scripts import NUMBER, usual_kind
from namerank.data.text.spaced_symbols import SymbolSides, are_spaced, looks_like_symbols

Columns = str | Sequence[ColumnSpec]

_log = logging.getLogger("namerank")
_SAMPLE_CELLS = 300
_SYMBOLS = "SYMBOLS"  # a kind of column, beside the scripts and NUMBER


class ColumnChoice(NamedTuple):
    source: int
    targets: list[int]
    counts: int | None = None


def parse_columns(columns: Columns | None) -> list[ColumnSpec]:
    if columns is None:
        return []
    items: list[ColumnSpec] = list(columns.split(",") if isinstance(columns, str) else columns)
    if len(items) < 2 or not all(str(item).strip() for item in items):
        raise NamerankError(
            f"--columns needs the source and then one or more targets, such as name,zh or 2,4,5; "
            f"got {columns!r}"
        )
    return items


def choose_columns(
    table: Table, rows: Sequence[Row], asked: Sequence[ColumnSpec], symbols: SymbolSides
) -> ColumnChoice:
    if asked:
        return _as_asked(table, rows, asked, symbols)
    samples = _samples(rows)
    sources, targets = table.labelled(headers.SOURCE_LABELS), table.labelled(headers.TARGET_LABELS)
    is_named = len(sources) == 1 and bool(targets)
    if is_named:
        choice = ColumnChoice(sources[0], targets)
    else:
        choice = _infer(table, samples, sources, targets, symbols)
        if len(choice.targets) > 1:
            extra = ", ".join(map(table.describe, choice.targets[1:]))
            _warn(table, f"took column {extra} for further references")
    choice, remark = _with_counts(table, rows, choice, samples)
    remarks = [remark] if remark else []
    taken = (choice.source, *choice.targets, choice.counts)
    if not is_named and (unused := [index for index in samples if index not in taken]):
        used = f"{table.describe(choice.source)} and {table.describe(choice.targets[0])}"
        remarks.insert(0, f"read columns {used}, and not {', '.join(map(table.describe, unused))}")
    if remarks:
        _warn(table, "; ".join(remarks), _how_to_change_counts(choice) if remark else "to choose")
    return choice


def _warn(table: Table, what: str, how: str = "to choose") -> None:
    _log.warning("%s: %s. Pass --columns %s.", table.file.label, what, how)


def _as_asked(
    table: Table, rows: Sequence[Row], asked: Sequence[ColumnSpec], symbols: SymbolSides
) -> ColumnChoice:
    source, target, *further = map(table.position, asked)
    if source in (target, *further):
        raise table.file.error(None, "--columns gives one column as both source and target")
    labelled = table.labelled(headers.COUNT_LABELS)
    counts = [index for index in further if index in labelled and index != target]
    # Where the targets are numbers, further numbers are more of them.
    if further and not counts and symbols.target:
        unspaced = [index for index in further if not are_spaced(_column(rows, index))]
        counts = [index for index in unspaced if holds_numbers(_column(rows, index))]
    elif further and not counts and not holds_numbers(_column(rows, target)):
        counts = [index for index in further if holds_numbers(_column(rows, index))]
    if len(counts) > 1:
        _warn(table, f"took the counts from column {table.describe(counts[0])}", "with only one")
    targets = [target, *(index for index in further if index not in counts)]
    return ColumnChoice(source, targets, next(iter(counts), None))


def _with_counts(
    table: Table, rows: Sequence[Row], choice: ColumnChoice, samples: dict[int, list[str]]
) -> tuple[ColumnChoice, str]:
    """The choice with its column of counts, if there is one, and what was assumed about it."""
    taken = (choice.source, *choice.targets)
    if labelled := [index for index in table.labelled(headers.COUNT_LABELS) if index not in taken]:
        first = next((i for i in labelled if holds_numbers(samples.get(i, []))), labelled[0])
        remark = f"took column {table.describe(first)} for counts" if len(labelled) > 1 else ""
        return choice._replace(counts=first), remark
    numeric = [index for index in samples if index not in taken and holds_numbers(samples[index])]
    named = [index for index in numeric if headers.may_name_counts(cell_at(table.header, index))]
    found = named or [
        index
        for index in numeric
        if index > choice.targets[0]
        and _is_unnamed(table, index)
        and holds_numbers(_column(rows, index), whole=True)
    ]
    if len(found) != 1:
        return choice, ""
    column = table.describe(found[0])
    if meaning := other_meaning(_column(rows, choice.source), _column(rows, found[0])):
        return choice, f"took column {column} for {meaning}, not counts"
    return choice._replace(counts=found[0]), "" if named else f"took column {column} for counts"


def _is_unnamed(table: Table, index: int) -> bool:
    """pandas numbers the columns that have no names."""
    name = cell_at(table.header, index).strip()
    return not name or (name.isdecimal() and "0" in table.header)


def _how_to_change_counts(choice: ColumnChoice) -> str:
    names = ",".join(str(index + 1) for index in (choice.source, *choice.targets))
    without = "" if choice.counts is None else f"{names} for no counts, or "
    return f"{without}{names},N for the counts in column N"


def _column(rows: Sequence[Row], index: int) -> list[str]:
    return [cell_at(cells, index) for _, cells in rows]


def _samples(rows: Sequence[Row]) -> dict[int, list[str]]:
    """The first filled cells of each column that has any."""
    samples: dict[int, list[str]] = {}
    for _, cells in rows:
        for index, cell in enumerate(cells):
            if len(samples.get(index, ())) < _SAMPLE_CELLS and cell.strip():
                samples.setdefault(index, []).append(cell.strip())
    return dict(sorted(samples.items()))


def _infer(
    table: Table,
    samples: dict[int, list[str]],
    sources: list[int],
    targets: list[int],
    symbols: SymbolSides,
) -> ColumnChoice:
    if len(samples) < 2:
        raise table.file.error(
            table.head[0][0] if table.head else None,
            "there is only one column; a pair is a name and its transliteration, separated by a "
            "tab, a comma or a semicolon",
        )
    kinds = {index: usual_kind(cells) for index, cells in samples.items()}
    spaced = _symbol_columns(samples, sum(symbols))
    kinds.update(dict.fromkeys(spaced, _SYMBOLS))
    usable = list(samples)
    if len(usable) > 2:
        numbering = table.labelled(headers.INDEX_LABELS)
        usable = [i for i in usable if kinds[i] != NUMBER and i not in numbering]
        counts = table.labelled(headers.COUNT_LABELS)
        if len(texts := [i for i in usable if i not in counts]) > 1:
            usable = texts
    elif len(samples[usable[1]]) > 3 and kinds[usable[0]] != kinds[usable[1]] == NUMBER:
        cause = f"column {table.describe(usable[1])} holds numbers, not names"
        if looks_like_symbols(samples[usable[1]]):
            cause += " (if they are symbols, pass --target-symbols or --source-symbols)"
        raise _unclear(table, cause)
    if len(usable) < 2:
        raise _unclear(table, "fewer than two columns hold names")
    targets = [index for index in targets if index in usable]
    others = [index for index in usable if index not in targets] or [targets.pop(0)]
    if len(usable) > 2:  # the declared sides say which of the columns are meant
        others.sort(key=lambda index: (index in spaced) != symbols.source)
    source = next((index for index in sources if index in others), others[0])
    if targets:
        return ColumnChoice(source, targets)
    target, *further = sorted(
        (index for index in usable if index != source),
        key=lambda index: (index in spaced) != symbols.target,
    )
    if kinds[source] == kinds[target] != _SYMBOLS and any(
        kinds[i] != kinds[source] for i in further
    ):
        raise _unclear(table, "it is unclear which columns hold the source and the target")
    further = [i for i in further if kinds[i] == kinds[target] and not _is_category(samples[i])]
    if table.header:
        names = {i: headers.stem(table.describe(i).strip("'\"")) for i in (target, *further)}
        further = [i for i in further if not names[i] or names[i].startswith(names[target])]
    return ColumnChoice(source, [target, *further])


def _symbol_columns(samples: dict[int, list[str]], declared: int) -> list[int]:
    """Full names have spaces too, so plain symbols go first."""
    if not declared:
        return []
    plain = [index for index, cells in samples.items() if looks_like_symbols(cells)]
    spaced = [index for index, cells in samples.items() if are_spaced(cells)]
    return plain if len(plain) >= declared else spaced


def _is_category(cells: list[str]) -> bool:
    """Tags such as PERSON repeat; spellings do not."""
    return len(cells) > 2 and 2 * len(set(cells)) <= len(cells)


def _unclear(table: Table, cause: str) -> NamerankError:
    return table.file.error(None, f"{cause}; choose them with --columns, such as --columns 1,3")
