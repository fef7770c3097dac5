"""Choose which columns of a table hold the source and its targets."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.tabular import headers
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.tables import ColumnSpec, Table
from namerank.data.text.script_families import NUMBER, usual_kind

Columns = str | Sequence[ColumnSpec]

_log = logging.getLogger("namerank")
_SAMPLE_CELLS = 300


class ColumnChoice(NamedTuple):
    source: int
    targets: list[int]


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


def choose_columns(table: Table, rows: Sequence[Row], asked: Sequence[ColumnSpec]) -> ColumnChoice:
    if asked:
        source, *targets = map(table.position, asked)
        if source in targets:
            raise table.file.error(None, "--columns gives one column as both source and target")
        return ColumnChoice(source, targets)
    samples = _samples(rows)
    sources, targets = table.labelled(headers.SOURCE_LABELS), table.labelled(headers.TARGET_LABELS)
    if len(sources) == 1 and targets:
        return ColumnChoice(sources[0], targets)
    choice = _infer(table, samples, sources, targets)
    if len(choice.targets) > 1:
        extra = ", ".join(map(table.describe, choice.targets[1:]))
        _warn(table, f"took column {extra} for further references")
    if unused := [index for index in samples if index not in (choice.source, *choice.targets)]:
        used = f"{table.describe(choice.source)} and {table.describe(choice.targets[0])}"
        _warn(table, f"read columns {used}, and not {', '.join(map(table.describe, unused))}")
    return choice


def _warn(table: Table, what: str) -> None:
    _log.warning("%s: %s. Pass --columns to choose.", table.file.label, what)


def _samples(rows: Sequence[Row]) -> dict[int, list[str]]:
    """The first filled cells of each column that has any."""
    samples: dict[int, list[str]] = {}
    for _, cells in rows:
        for index, cell in enumerate(cells):
            if len(samples.get(index, ())) < _SAMPLE_CELLS and cell.strip():
                samples.setdefault(index, []).append(cell.strip())
    return dict(sorted(samples.items()))


def _infer(
    table: Table, samples: dict[int, list[str]], sources: list[int], targets: list[int]
) -> ColumnChoice:
    if len(samples) < 2:
        raise table.file.error(
            table.head[0][0] if table.head else None,
            "there is only one column; a pair is a name and its transliteration, separated by a "
            "tab, a comma or a semicolon",
        )
    kinds = {index: usual_kind(cells) for index, cells in samples.items()}
    usable = list(samples)
    if len(usable) > 2:
        numbering = table.labelled(headers.INDEX_LABELS)
        usable = [i for i in usable if kinds[i] != NUMBER and i not in numbering]
    elif len(samples[usable[1]]) > 3 and kinds[usable[0]] != kinds[usable[1]] == NUMBER:
        raise _unclear(table, f"column {table.describe(usable[1])} holds numbers, not names")
    if len(usable) < 2:
        raise _unclear(table, "fewer than two columns hold names")
    targets = [index for index in targets if index in usable]
    others = [index for index in usable if index not in targets] or [targets.pop(0)]
    source = next((index for index in sources if index in others), others[0])
    if targets:
        return ColumnChoice(source, targets)
    target, *further = (index for index in usable if index != source)
    if kinds[source] == kinds[target] and any(kinds[i] != kinds[source] for i in further):
        raise _unclear(table, "it is unclear which columns hold the source and the target")
    further = [i for i in further if kinds[i] == kinds[target] and not _is_category(samples[i])]
    if table.header:
        names = {i: headers.stem(table.describe(i).strip("'\"")) for i in (target, *further)}
        further = [i for i in further if not names[i] or names[i].startswith(names[target])]
    return ColumnChoice(source, [target, *further])


def _is_category(cells: list[str]) -> bool:
    """Tags such as PERSON repeat; spellings do not."""
    return len(cells) > 2 and 2 * len(set(cells)) <= len(cells)


def _unclear(table: Table, cause: str) -> NamerankError:
    return table.file.error(None, f"{cause}; choose them with --columns, such as --columns 1,3")
