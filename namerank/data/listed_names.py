"""The names to index, each with its id and the number of its row."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.io.streams import label_of
from namerank.data.names import SecondColumn, numbered_names
from namerank.data.records import FilePath, is_frame, is_missing
from namerank.data.skips import Tally
from namerank.data.tabular.tables import ColumnSpec
from namerank.data.tabular.workbooks import as_text
from namerank.data.text.cleaning import checked_names, on_one_line, stray_character
from namerank.data.text.plurals import count_of

_WITHOUT_ID = "took the row's number as the id of {} with none"


class ListedNames(NamedTuple):
    label: str  # for messages
    names: Sequence[str]
    ids: Sequence[str]  # empty where a name has none
    numbers: Sequence[int]


def read_listed_names(
    path: FilePath,
    column: ColumnSpec | None,
    id_column: ColumnSpec | None,
    encoding: str | None,
    on_refused: Callable[[NamerankError], object] | None,
) -> ListedNames:
    second = None if id_column is None else SecondColumn(id_column, "--id-column")
    names, ids, numbers = [], [], []
    without_id = Tally(label_of(path), _WITHOUT_ID, "name")
    for line, number, name, cell in numbered_names(path, encoding, column, second, on_refused):
        if fault := _id_fault(cell := on_one_line(cell)):
            if on_refused is None:
                raise NamerankError.at(label_of(path), line, fault)
            on_refused(NamerankError.at(label_of(path), line, fault))
            continue
        if second and not cell:
            without_id.add(line, name)
        names.append(name)
        ids.append(cell)
        numbers.append(number)
    without_id.report()
    return ListedNames(label_of(path), names, ids, numbers)


def given_names(given: Iterable[str], ids: Iterable[object] | None) -> ListedNames:
    if is_frame(given):
        remedy = 'pass its columns, as in build(frame["name"], frame["id"])'
        raise NamerankError(f"expected names, not a DataFrame; {remedy}")
    if isinstance(ids, str):
        raise NamerankError("`ids` is one string; give a list, with one for each name")
    names, label = list(map(on_one_line, checked_names(given, ""))), "the list"
    texts = [""] * len(names) if ids is None else list(map(_as_id, ids))
    if len(texts) != len(names):
        sizes = f"{count_of(len(texts), 'id')} for {count_of(len(names), 'name')}"
        raise NamerankError(f"there are {sizes}; give one, or None, for each name")
    without_id = Tally(label, _WITHOUT_ID, "name", "name")
    for at, text in enumerate(() if ids is None else texts):
        if fault := _id_fault(text):
            raise NamerankError(f"name {at + 1} (at index {at}): {fault}")
        if not text:
            without_id.add(at + 1, names[at])
    without_id.report()
    return ListedNames(label, names, texts, range(1, len(names) + 1))


def _as_id(value: object) -> str:
    if not isinstance(value, str) and is_missing(value):
        return ""
    # pandas turns a column of whole numbers into floats if it has a gap.
    return on_one_line(as_text(value))


def _id_fault(text: str) -> str | None:
    if stray_character(text) is None:
        return None
    return f"the id {text[:40]!r} holds a control character or a byte that is not text; retype it"
