"""Lists from a JSON array that has been parsed, whose items are as the jsonl format's lines."""

import json
from collections.abc import Iterable, Iterator

from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, Kind
from namerank.data.lists import CandidateList
from namerank.data.nbest.formats.jsonl import read_values
from namerank.data.nbest.nbest_file import NbestFile
from namerank.data.nbest.reading import cleaned_lists
from namerank.data.tabular.jsonlines import DECODER
from namerank.data.text.cleaning import checked_name


def lists_of_json(values: Iterable[object], label: str) -> list[CandidateList]:
    """An error names its list as `label[0]`."""
    array = _Array(label, Kind.JSON_LINES)
    given = _ArrayOfLists(array, "jsonl")
    lists = list(cleaned_lists(given, lambda _: read_values(given, _as_read(array, values))))
    for each in lists:
        try:
            checked_name(each.source)  # a reader lets a name of invisible marks pass
        except NamerankError as fault:
            raise array.error(each.line, str(fault)) from None
    return lists


def _as_read(array: Input, values: Iterable[object]) -> Iterator[tuple[int, object]]:
    """With numbers as text, as they come from a file."""
    for at, value in enumerate(values):
        try:
            yield at, DECODER.decode(json.dumps(value))
        except RecursionError:
            raise array.error(at, "it is nested too deeply; send only the list") from None


class _Array(Input):
    def error(self, line: int | None, message: str) -> NamerankError:
        return NamerankError(f"{self.label}[{line}]: {message}")


class _ArrayOfLists(NbestFile):
    def layout_error(self, line: int, layout: str) -> NamerankError:
        return self.file.error(line, f"a list must be written as {layout}")

    def _not_a(self, line: int, text: str, what: str) -> NamerankError:
        return self.file.error(line, f"{text.strip()[:40]!r} is not a valid {what}; correct it")
