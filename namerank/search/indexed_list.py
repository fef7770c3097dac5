"""Everything that an index holds, and how it is built and saved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int64Array, UInt8Array
from namerank.arrays.keys import distinct, pair_keys
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.listed_names import ListedNames
from namerank.runtime.workers import Workers
from namerank.search.forms import Forms
from namerank.search.postings import Postings, grouped
from namerank.search.reading import read_forms
from namerank.search.rules import word_rules
from namerank.storage.state import Saved, State


class Utf8Texts(NamedTuple):
    """Texts that are read one at a time. A million take far less memory so than as strings."""

    content: UInt8Array
    offsets: Int64Array

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Utf8Texts":
        lengths = np.fromiter((len(text.encode()) for text in texts), np.int64, len(texts))
        return cls(np.frombuffer("".join(texts).encode(), np.uint8), offsets_of(lengths))

    def text(self, row: int) -> str:
        return (
            self.content[self.offsets[row] : self.offsets[row + 1]]
            .tobytes()
            .decode(errors="replace")
        )

    def state(self) -> State:
        return {"content": self.content, "lengths": np.diff(self.offsets)}

    @classmethod
    def restore(cls, saved: Saved, count: int) -> "Utf8Texts":
        content = saved.array("content", np.uint8)
        return cls(content, saved.offsets("lengths", len(content), count))


class IndexedList(NamedTuple):
    names: Utf8Texts  # as the list spells them
    ids: Utf8Texts  # empty where an entry goes by its number
    numbers: Int64Array
    forms: Forms  # each once
    entries: Strings  # that have each form
    postings: Postings

    @classmethod
    def of(cls, rows: ListedNames, workers: Workers) -> "IndexedList":
        """At least one name must have a word."""
        forms, owners = read_forms(rows.names, workers)
        keys = pair_keys(forms.sequences.spans().keys(), forms.costs.astype(np.int64))
        of_forms, firsts = distinct(keys)
        forms = forms.take(firsts)
        return cls(
            Utf8Texts.of(rows.names),
            Utf8Texts.of(rows.ids),
            np.array(rows.numbers, np.int64),
            forms,
            grouped(of_forms.astype(np.int64), owners),
            Postings.of(forms, word_rules().sounds),
        )

    def id_of(self, entry: int) -> str | int:
        return self.ids.text(entry) or int(self.numbers[entry])

    def state(self) -> State:
        parts = {key: part.state() for key, part in self._asdict().items() if key != "numbers"}
        return parts | {"number_steps": np.diff(self.numbers, prepend=0)}

    @classmethod
    def restore(cls, saved: Saved) -> "IndexedList":
        numbers = np.cumsum(saved.array("number_steps", np.int64))
        forms = Forms.restore(saved.part("forms"))
        return cls(
            Utf8Texts.restore(saved.part("names"), len(numbers)),
            Utf8Texts.restore(saved.part("ids"), len(numbers)),
            numbers,
            forms,
            Strings.restore(saved.part("entries"), forms.size, range(len(numbers))),
            Postings.restore(saved.part("postings"), forms),
        )
