"""Results and references, read leniently or as the organisers' scorer reads them."""

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any, NamedTuple

from namerank.data import limits
from namerank.data.dictionaries import dictionary_table, pairs_input, top_lines
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, Kind
from namerank.data.io.streams import (
    can_be_read_twice,
    label_of,
    read_chunks,
)
from namerank.data.nbest import read_results
from namerank.data.nbest.formats import READERS
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, best_first
from namerank.data.nbest.recognising import FORMAT_OF_KIND
from namerank.data.news_strict import scorer_names
from namerank.data.pairs import as_pairs
from namerank.data.pairs.files import file_records
from namerank.data.pairs.objects import without_counts
from namerank.data.pairs.pair_records import PairRecord
from namerank.data.pairs.spacing import check_symbols
from namerank.data.records import Entry, FilePath
from namerank.data.skips import Tally
from namerank.data.tabular.columns import Columns
from namerank.data.tabular.tables import cell_at, is_blank, open_table
from namerank.data.text.cleaning import name_fault, visible_text
from namerank.data.text.spaced_symbols import SymbolSides
from namerank.eval.conventions import Conventions, Form
from namerank.eval.objects import NamedList, named_lists, text_of

_RANKED_ROW = re.compile(r'\t *\d+(\.0)? *\t|^[^\t]*\S([,;]) ?"?\d+(\.0)?"?\2')


class Answers(NamedTuple):
    """A name and its references, as written and in the form in which they are compared."""

    source: str
    written: list[str]
    forms: list[Form]


class TableLayout(NamedTuple):
    """How to read a file of references."""

    encoding: str | None
    columns: Columns | None
    separator: str | None


def read_answers(
    references: Any, layout: TableLayout, conventions: Conventions
) -> dict[str, Answers]:
    """Keyed by the form of the source."""
    names: dict[str, Answers] = {}
    for source, targets, _ in _reference_lists(references, layout, conventions):
        key = conventions.source_form(source)
        if conventions.strict:  # of two Names with one source, the scorer keeps the last
            names[key] = Answers(source, [], [])
        answers = names.setdefault(key, Answers(source, [], []))
        for target in targets:
            form = conventions.target_form(target)
            if conventions.strict or form not in answers.forms:
                answers.written.append(target)
                answers.forms.append(form)
    if not names:
        message = "there are no names in it. Give names together with their transliterations."
        raise NamerankError.at(describe(references, "references"), None, message)
    return names


def result_lists(
    results: Any, encoding: str | None, conventions: Conventions
) -> Iterable[NamedList]:
    """Each name's candidates in rank order, in the code points that they were written in."""
    if not _is_path(results):
        lists = named_lists(results)
        return _as_scorer_takes(lists, "results", conventions) if conventions.strict else lists
    if conventions.strict or any(conventions.symbols):
        file, chunks = _open(results, encoding)
        if conventions.strict and chunks:
            return map(NamedList.of, scorer_names(chunks, file.label, conventions.is_blank))
        lists = _opened_results(file, results, encoding, conventions.symbols)
    else:
        lists = map(NamedList.of, read_results(results, encoding=encoding, raw=True))
    if conventions.strict:
        return _as_scorer_takes(lists, label_of(results), conventions)
    return _checked(lists, results, encoding)


def describe(data: Any, role: str) -> str:
    """What messages call an input."""
    return label_of(data) if _is_path(data) else role


def _is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def _open(path: FilePath, encoding: str | None) -> tuple[Input, Iterator[bytes] | None]:
    """The file and, if it is XML, its bytes: the scorer guesses no encoding."""
    chunks, copy = tee(read_chunks(path))
    file = pairs_input(chunks, label_of(path), encoding)
    return file, copy if file.kind is Kind.XML else None


def _reference_lists(
    references: Any, layout: TableLayout, conventions: Conventions
) -> Iterable[NamedList]:
    strict, symbols = conventions.strict, conventions.symbols
    label = describe(references, "references")
    if _is_path(references):
        file, chunks = _open(references, layout.encoding)
        if strict and chunks and not (layout.columns or layout.separator):
            names = scorer_names(chunks, label, conventions.is_blank)
            return _noting_symbols(map(NamedList.of, names), label, symbols)
        records = file_records(file, layout.columns, layout.separator, symbols, raw=strict)
        rows = ((record.source, target) for record in records for target in record.targets)
        # A table has no other way to give a name several references than several rows.
        lists = named_lists(rows)
        return _as_scorer_takes(lists, label, conventions) if strict else lists
    if strict:
        lists = _as_scorer_takes(named_lists(without_counts(references)), label, conventions)
        return _noting_symbols(lists, label, symbols)
    pairs = as_pairs(references, source_symbols=symbols.source, target_symbols=symbols.target)
    return (NamedList(source, [target]) for source, target in pairs)


def _noting_symbols(
    lists: Iterable[NamedList], label: str, symbols: SymbolSides
) -> list[NamedList]:
    lists = list(lists)
    check_symbols(
        [PairRecord(0, source, list(texts)) for source, texts, _ in lists], label, symbols
    )
    return lists


def _opened_results(
    file: Input, path: FilePath, encoding: str | None, symbols: SymbolSides
) -> Iterator[NamedList]:
    nbest_file = NbestFile(file, FORMAT_OF_KIND.get(file.kind, "tsv"))
    if any(symbols) and file.kind is Kind.TEXT and not _has_ranks(file):
        runs = nbest_file.gather(_unranked_symbols(nbest_file, symbols))
        return (NamedList(run.source, best_first(run.entries)) for run in runs)
    if can_be_read_twice(path):
        return map(NamedList.of, read_results(path, encoding=encoding, raw=True))
    lists = READERS[nbest_file.format](nbest_file)
    return (NamedList(each.source, each.entries, each.confidence) for each in lists)


def _has_ranks(file: Input) -> bool:
    lines = top_lines(file)
    return 2 * sum(_RANKED_ROW.search(text) is not None for _, text in lines) >= len(lines)


def _unranked_symbols(nbest_file: NbestFile, symbols: SymbolSides) -> Iterator[ListedCandidate]:
    """The usual reader would take `k æ t` in such a table for a spaced-out word."""
    file = nbest_file.file
    table = dictionary_table(file, symbols, reverse=False) or open_table(file, symbols=True)
    for line, cells in table.rows():
        if is_blank(cells):
            continue
        if len(cells) < 2 or not is_blank(cells[3:]):
            raise nbest_file.layout_error(line, "'source<tab>candidate', with or without a score")
        last = cell_at(cells, 2).strip()
        score = nbest_file.number(line, last.replace(",", ".")) if last else None
        yield ListedCandidate(line, cells[0].strip(), Entry(cells[1], score))


def _checked(
    lists: Iterable[NamedList], path: FilePath, encoding: str | None
) -> Iterator[NamedList]:
    for named in lists:
        source, members, _ = named
        texts = list(map(text_of, members))
        if name_fault("".join(texts), limits.MAX_CANDIDATE_LENGTH):
            for text in texts:
                if fault := name_fault(visible_text(text), limits.MAX_CANDIDATE_LENGTH):
                    if can_be_read_twice(path):  # the cleaning reader's error has the line
                        deque(read_results(path, encoding=encoding), maxlen=0)
                    raise NamerankError.at(label_of(path), None, f"for {source!r}, {fault}")
        yield named


def _as_scorer_takes(
    lists: Iterable[NamedList], label: str, conventions: Conventions
) -> Iterator[NamedList]:
    """What the scorer would make of these lists in NEWS XML."""
    blank = Tally(label, "left out targets with no letters of {}, as the NEWS scorer does", "name")
    for source, members, confidence in lists:
        texts = list(map(text_of, members))
        if not texts or not all(texts):
            message = (
                f"the name {source!r} has no target or an empty one, which stops the NEWS scorer. "
                "Fill it in, or leave out --strict."
            )
            raise NamerankError.at(label, None, message)
        filled = [each for each in members if not conventions.is_blank(text_of(each))]
        if len(filled) < len(texts):
            blank.add(None, source)
        if filled:
            yield NamedList(source, filled, confidence)
    blank.report()
