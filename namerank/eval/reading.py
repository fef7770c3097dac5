"""Results and references, read leniently or as the organisers' scorer reads them."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.io.files import Kind, open_input
from namerank.data.io.streams import is_pipe, is_standard_input, label_of
from namerank.data.nbest import read_results
from namerank.data.news_xml import read_languages
from namerank.data.pairs import as_pairs, read_references
from namerank.data.records import FilePath
from namerank.data.tabular.columns import Columns
from namerank.eval.conventions import scorer_form, source_form, target_form
from namerank.eval.objects import NamedList, named_lists, text_of

_UTF8_DECLARATION = re.compile(r"""<\?xml[^>]*encoding\s*=\s*["']utf-8["']""", re.IGNORECASE)


class Answers(NamedTuple):
    """A name and its references, as written and in the form in which they are compared."""

    source: str
    written: list[str]
    forms: list[str]


class TableLayout(NamedTuple):
    """How to read a file of references."""

    encoding: str | None
    columns: Columns | None
    separator: str | None


def lenient_references(references: Any, layout: TableLayout) -> dict[str, Answers]:
    """Keyed by `source_form`. Rows with one source pool their distinct references."""
    if _is_path(references):
        rows = read_references(references, **layout._asdict())
    else:
        rows = [(source, [target]) for source, target in as_pairs(references)]
    names: dict[str, Answers] = {}
    for source, targets in rows:
        answers = names.setdefault(source_form(source), Answers(source, [], []))
        for target in targets:
            if (form := target_form(target)) not in answers.forms:
                answers.written.append(target)
                answers.forms.append(form)
    return names


def strict_references(references: Any, layout: TableLayout) -> dict[str, Answers]:
    """Keyed by `scorer_form`. Of two Names with one source, the last is kept."""
    lists: Iterable[NamedList]
    if not _is_path(references):
        lists = _complete(named_lists(references), "references")
    elif not (layout.columns or layout.separator) and _is_news(references, layout.encoding):
        lists = strict_results(references, layout.encoding)
    else:
        # A table has no other way to give a name several references than several rows.
        rows = read_references(references, **layout._asdict(), raw=True)
        lists = named_lists((source, target) for source, targets in rows for target in targets)
    names = {}
    for source, members in lists:
        written = list(map(text_of, members))
        names[scorer_form(source)] = Answers(source, written, list(map(scorer_form, written)))
    if not names:
        message = "there are no names in it. Give names together with their transliterations."
        raise NamerankError.at(describe(references, "references"), None, message)
    return names


def lenient_results(results: Any, encoding: str | None) -> Iterable[NamedList]:
    return read_results(results, encoding=encoding) if _is_path(results) else named_lists(results)


def strict_results(results: Any, encoding: str | None) -> Iterator[NamedList]:
    if not _is_path(results):
        return _complete(named_lists(results), "results")
    _require_declaration(results, encoding)
    return _complete(read_results(results, encoding=encoding, raw=True), label_of(results))


def describe(data: Any, role: str) -> str:
    """What messages call an input."""
    return label_of(data) if _is_path(data) else role


def _is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def _can_be_read_twice(path: FilePath) -> bool:
    return not (is_standard_input(path) or is_pipe(path))


def _is_news(path: FilePath, encoding: str | None) -> bool:
    if _can_be_read_twice(path):
        return open_input(path, encoding).kind is Kind.XML
    return read_languages(path) is not None


def _require_declaration(path: FilePath, encoding: str | None) -> None:
    if not _can_be_read_twice(path):
        return
    file = open_input(path, encoding)
    if file.kind is Kind.XML and not _UTF8_DECLARATION.match(next(file.pieces)):
        raise file.error(
            1,
            "the NEWS scorer needs a declaration that says UTF-8. Save the file as UTF-8 and start "
            'it with <?xml version="1.0" encoding="UTF-8"?>, or leave out --strict.',
        )


def _complete(lists: Iterable[NamedList], label: str) -> Iterator[NamedList]:
    for source, members in lists:
        if not members or not all(map(text_of, members)):
            message = (
                f"the name {source!r} has no target or an empty one, which stops the NEWS scorer. "
                "Fill it in, or leave out --strict."
            )
            raise NamerankError.at(label, None, message)
        yield source, members
