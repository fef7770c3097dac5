"""Names with their correct transliterations, from a file or from Python objects."""

import logging
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, Kind, open_input
from namerank.data.news_xml import news_names
from namerank.data.records import FilePath, Pair
from namerank.data.skips import Tally
from namerank.data.tabular.columns import ColumnChoice, Columns, choose_columns, parse_columns
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.jsonlines import ITEM_SEPARATOR
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at, is_blank, open_table
from namerank.data.text.cleaning import clean_text, name_fault
from namerank.data.text.script_families import kind_of, usual_kind
from namerank.data.text.tokens import is_tokenised, join_spaced

References = list[tuple[str, list[str]]]
_Record = tuple[int, str, list[str]]

_log = logging.getLogger("namerank")
_SAMPLE_ROWS = 2000
_SEVERAL = re.compile(r"\S ?[,;|/，；、،؛] ?\S")


def read_pairs(
    path: FilePath,
    *,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
    reverse: bool = False,
) -> list[Pair]:
    """The cleaned pairs of a table, a JSON Lines file or a NEWS corpus, in file order.

    Args:
        path: The file, or `-` for standard input.
        encoding: Any that Python knows. By default, detected.
        columns: The source and then the targets, by name or by number from 1, as in "name,zh".
        separator: What divides a cell that holds several targets.
        reverse: Swap the sources and the targets.

    >>> from pathlib import Path
    >>> _ = Path("pairs.csv").write_text("name,zh\\nLee,李/利\\n", encoding="utf-8")
    >>> read_pairs("pairs.csv", separator="/")
    [Pair(source='Lee', target='李'), Pair(source='Lee', target='利')]
    """
    references = read_references(path, encoding=encoding, columns=columns, separator=separator)
    pairs = _flatten(references)
    return [Pair(target, source) for source, target in pairs] if reverse else pairs


def read_references(
    path: FilePath,
    *,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
    raw: bool = False,
) -> References:
    """Each row's or Name's source with its targets. With `raw`, the text is left as it is."""
    asked = parse_columns(columns)
    file = open_input(path, encoding)
    if file.kind is not Kind.XML:
        records = _table_records(file, asked, raw)
    elif asked:
        raise file.error(None, "NEWS XML has no columns; leave out --columns")
    else:
        records = ((n.line, n.source, [t.text for t in n.targets]) for n in news_names(file))
    if separator:
        records = (
            (line, source, separator.join(ts).split(separator)) for line, source, ts in records
        )
    elif file.kind in (Kind.TEXT, Kind.WORKBOOK):
        records = _noting_separators(records, file.label)
    return _complete(records, file.label, "line", raw)


def as_pairs(data: Any) -> list[Pair]:
    """Cleaned pairs from (source, target) items, a mapping, a DataFrame or a path.

    >>> as_pairs({"Lee": ["李", "利"]})
    [Pair(source='Lee', target='李'), Pair(source='Lee', target='利')]
    """
    if isinstance(data, str | os.PathLike):
        return read_pairs(data)
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        data = _frame_items(data)
    elif hasattr(data, "items"):
        data = data.items()
    if not isinstance(data, Iterable):
        raise NamerankError(f"expected (source, target) pairs, not a {type(data).__name__}")
    records = (_item_record(number, item) for number, item in enumerate(data, 1))
    return _flatten(_complete(records, "pairs", "item", raw=False))


def _noting_separators(records: Iterable[_Record], label: str) -> Iterator[_Record]:
    """Such a sign may be part of a name, so only the user can say that it divides targets."""
    summary = "read one target in {} that may hold several (--separator splits them)"
    crowded = Tally(label, summary)
    for line, source, targets in records:
        if any(map(_SEVERAL.search, targets)) and not _SEVERAL.search(source):
            crowded.add(line, source, *targets)
        yield line, source, targets
    crowded.report()


def _flatten(references: References) -> list[Pair]:
    return [Pair(source, target) for source, targets in references for target in targets]


def _complete(records: Iterable[_Record], label: str, place: str, raw: bool) -> References:
    """Clean and check the records, and leave out those that lack a side."""
    skipped = Tally(label, "skipped {} with no source or no target", place=place)
    references = []
    for line, source, targets in records:
        if not raw:
            source, targets = clean_text(source), list(map(clean_text, targets))
        targets = [target for target in targets if target.strip()]
        if not targets or not source.strip():
            skipped.add(line, source, *targets)
            continue
        for name in (source, *targets):
            if fault := name_fault(name.strip()):
                raise NamerankError(f"{label}, {place} {line}: {fault}")
        references.append((source, targets))
    if not references:
        cause = "no name has a target" if skipped.count else "there is nothing in it"
        message = f"no pairs, as {cause}; give names together with their transliterations"
        raise NamerankError.at(label, None, message)
    skipped.report()
    return references


def _table_records(file: Input, asked: Sequence[ColumnSpec], raw: bool) -> Iterator[_Record]:
    table = open_table(file, asked)
    rows = table.head = [row for row in table.rows() if not is_blank(row[1])]
    if not rows:
        return iter(())
    choice = choose_columns(table, rows, asked)
    records = [
        (line, cell_at(cells, choice.source), _targets(cells, choice))
        for line, cells in _aligned(table, rows, choice)
    ]
    return iter(records if raw else _unspaced(records, file.label))


def _targets(cells: list[str], choice: ColumnChoice) -> list[str]:
    return [text for i in choice.targets for text in cell_at(cells, i).split(ITEM_SEPARATOR)]


def _aligned(table: Table, rows: list[Row], choice: ColumnChoice) -> Iterator[Row]:
    """The rows, less repeats of the header and those that a separator in a name has shifted."""
    source_kind, target_kind = (
        usual_kind(cell_at(cells, index) for _, cells in rows[:200])
        for index in (choice.source, choice.targets[0])
    )
    can_shift = table.file.kind is Kind.TEXT and source_kind != target_kind
    shifted = Tally(table.file.label, "skipped {} with a separator inside a name (quote the name)")
    repeats = Tally(table.file.label, "skipped {} repeating the header")
    for line, cells in rows:
        if cells == table.header:
            repeats.add(line, *cells)
        elif (
            can_shift
            and len(cells) > table.dialect.width
            and kind_of(cell_at(cells, choice.targets[0])) == source_kind
            and kind_of(cell_at(cells, choice.targets[0] + 1)) == target_kind
        ):
            shifted.add(line, *cells)
        else:
            yield line, cells
    shifted.report()
    repeats.report()


def _unspaced(records: list[_Record], label: str) -> list[_Record]:
    sample = records[:: len(records) // _SAMPLE_ROWS + 1]
    if is_tokenised(source for _, source, _ in sample):
        _log.warning("%s: removed the spaces between the characters of the sources.", label)
        records = [(line, join_spaced(source), targets) for line, source, targets in records]
    if is_tokenised(target for _, _, targets in sample for target in targets):
        _log.warning("%s: removed the spaces between the characters of the targets.", label)
        records = [(line, source, list(map(join_spaced, ts))) for line, source, ts in records]
    return records


def _frame_items(frame: Any) -> Iterable[tuple[Any, Any]]:
    names = [str(name).strip().casefold() for name in frame.columns]
    if len(names) < 2:
        raise NamerankError("the DataFrame needs two columns, source and target")
    positions = [0, 1]
    if "source" in names and "target" in names:
        positions = [names.index("source"), names.index("target")]
    return zip(*(frame.iloc[:, position] for position in positions), strict=True)


def _item_record(number: int, item: Any) -> _Record:
    if isinstance(item, Mapping) and "source" in item:
        item = item["source"], item.get("target", item.get("targets"))
    sides = list(item) if _is_collection(item) and not isinstance(item, Mapping) else []
    if len(sides) != 2:
        raise NamerankError(f"pairs, item {number}: expected (source, target), not {item!r:.60}")
    source, targets = sides
    targets = targets if _is_collection(targets) else [targets]
    return number, _as_name(number, source), [_as_name(number, target) for target in targets]


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _as_name(number: int, value: object) -> str:
    if isinstance(value, str):
        return str(value)
    # None and the missing values of numpy and pandas, known without importing either.
    if str(value) in {"None", "nan", "<NA>", "NaT"}:
        return ""
    raise NamerankError(
        f"pairs, item {number}: {value!r:.60} is not text; give names as strings "
        "(in pandas, read with dtype=str and keep_default_na=False)"
    )
