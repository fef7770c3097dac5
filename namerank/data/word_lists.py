"""Word lists with frequencies, held compactly enough for millions of words."""

import logging
import math
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from namerank.data import limits
from namerank.data.bundled import BUNDLED_LEXICONS, NAMES_PREFIX
from namerank.data.errors import NamerankError
from namerank.data.io.files import Kind, LineBlock, open_input
from namerank.data.names import name_column
from namerank.data.records import FilePath
from namerank.data.skips import Tally
from namerank.data.tabular import headers
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.tables import Table, cell_at, is_blank, open_table
from namerank.data.tabular.totals import is_total_of, names_a_total
from namerank.data.text.cleaning import clean_text, name_fault, stray_character
from namerank.data.text.numbers import doubt_points, parse_number
from namerank.data.text.scripts import NUMBER, usual_kind

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_log = logging.getLogger("namerank")
_WORDFREQ = "wordfreq:"
_SAME_LANGUAGE = 10  # the distance in langcodes up to which two tags share a word list

# Some words joined by newlines, and their counts.
_Batch = tuple[str, list[float]]


class WordCounts(NamedTuple):
    """`text` is the words joined by newlines. They keep their case and may repeat."""

    name: str
    text: str
    counts: "NDArray[np.float64]"
    folded_as: str = ""  # the language whose folding wordfreq has applied to the words


def read_lexicon(spec: FilePath, *, encoding: str | None = None) -> WordCounts:
    """Read a table of words and counts, a plain word list, `names:en` or `wordfreq:LANG`."""
    import numpy as np

    if isinstance(spec, str) and spec.startswith(_WORDFREQ):
        label = name = spec
        language = _wordfreq_language(spec)
        batches = _wordfreq_batches(language)
    elif isinstance(spec, str) and spec.startswith(NAMES_PREFIX) and not os.path.exists(spec):
        if (path := BUNDLED_LEXICONS.get(spec.strip().lower())) is None:
            message = f"there is no such list of names; choose {', '.join(BUNDLED_LEXICONS)}"
            raise NamerankError.at(spec, None, message)
        return read_lexicon(path, encoding="utf-8")._replace(name=spec)
    else:
        language = ""
        file = open_input(spec, encoding, option="--lexicon-encoding")
        if file.kind is Kind.XML:
            raise file.error(None, "a lexicon cannot be XML; give one word and its count a line")
        label, name = file.label, os.path.basename(file.label)
        batches = _TableReader(open_table(file, may_be_list=True, spaced_counts=True)).batches()
    texts, arrays = [], []
    for text, counts in batches:
        if counts:
            texts.append(text)
            arrays.append(np.array(counts, dtype=np.float64))
    if not texts:
        raise NamerankError.at(label, None, "there are no words; give one word a line")
    lexicon = WordCounts(name, "\n".join(texts), np.concatenate(arrays), language)
    return _without_total(lexicon, label)


def _without_total(lexicon: WordCounts, label: str) -> WordCounts:
    """Spreadsheets end in a sum, which would be the commonest word."""
    text, others = lexicon.text, lexicon.counts[:-1]
    end = text.rfind("\n")
    last = text[end + 1 :]
    if not (names_a_total(last) and is_total_of(lexicon.counts[-1], len(others), others.sum())):
        return lexicon
    _log.warning("%s: skipped the last row (%r), which sums the others.", label, last)
    return lexicon._replace(text=text[:end], counts=others)


def _wordfreq_language(spec: str) -> str:
    try:
        import wordfreq
        from langcodes import closest_match, tag_is_valid
    except ImportError:
        message = "needs the wordfreq package; install it with `pip install wordfreq`"
        raise NamerankError.at(spec, None, message) from None
    language = spec.removeprefix(_WORDFREQ).strip().lower()
    languages = sorted(wordfreq.available_languages("best"))
    if language not in languages and tag_is_valid(language):  # Serbian is filed under sh, say
        language = closest_match(language, languages, _SAME_LANGUAGE)[0]
    if language not in languages:
        message = f"wordfreq has no such language; choose from {', '.join(languages)}"
        raise NamerankError.at(spec, None, message)
    return language


def _wordfreq_batches(language: str) -> Iterator[_Batch]:
    import wordfreq

    lists = wordfreq.available_languages("best")
    # Band i holds the words whose frequency is i centibels below 1.
    for band, words in enumerate(wordfreq.read_cBpack(lists[language])):
        kept = [word for word in map(clean_text, words) if word]
        yield "\n".join(kept), [1e9 * wordfreq.cB_to_freq(-band)] * len(kept)


class _TableReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._word, self._count = _columns(table)
        self._skipped = Tally(table.file.label, "skipped {} with no word")
        delimiter = re.escape(table.dialect.delimiter)
        word = rf'[^{delimiter}\n"]{{1,{limits.MAX_NAME_LENGTH}}}+'
        count = "" if self._count is None else rf"{delimiter}[0-9][0-9.eE+-]*+"
        self._simple_lines = re.compile(rf"(?:{word}{count}\n)++")

    def batches(self) -> Iterator[_Batch]:
        table = self._table
        if self._count is not None:
            counts = ((line, cell_at(cells, self._count)) for line, cells in table.head)
            doubt_points(counts, table.file.label)
        yield self._row_by_row(chain(table.head, table.rest))
        for block in table.blocks:
            yield self._in_bulk(block) or self._row_by_row(table.dialect.rows(block))
        self._skipped.report()

    def _in_bulk(self, block: LineBlock) -> _Batch | None:
        """The batch, if no line of the block needs cleaning or a message."""
        if (self._word, self._count) not in {(0, None), (0, 1)}:
            return None
        if not self._simple_lines.fullmatch(block.text):
            return None
        words = block.text[:-1].replace(self._table.dialect.delimiter, "\n").split("\n")
        counts = [1.0] * len(words)
        if self._count is not None:
            try:
                words, counts = words[::2], list(map(float, words[1::2]))
            except ValueError:
                return None
        prose = " ".join(words)
        if clean_text(prose) != prose or stray_character(prose) or max(counts) == math.inf:
            return None
        return "\n".join(words), counts

    def _row_by_row(self, rows: Iterable[Row]) -> _Batch:
        words, counts = [], []
        for line, cells in rows:
            if self._table.is_plain_list and len(cells) > 1:
                cells = [cell for cell in cells if cell.strip()]
            if not (word := clean_text(cell_at(cells, self._word))):
                if not is_blank(cells):
                    self._skipped.add(line, *cells)
                continue
            if fault := name_fault(word):
                raise self._table.file.error(line, fault)
            column = 1 if self._table.is_plain_list and len(cells) > 1 else self._count
            words.append(word)
            counts.append(1.0 if column is None else self._number(line, cell_at(cells, column)))
        return "\n".join(words), counts

    def _number(self, line: int, cell: str) -> float:
        # Where semicolons separate cells, a comma is likely to be the decimal point.
        count = parse_number(cell, commas_group=self._table.dialect.delimiter != ";")
        if math.isnan(count) or count < 0:
            text = clean_text(cell)
            cause = f"{text[:40]!r} is not a count" if text else "the count is missing"
            remedy = "give a number of 0 or more, such as 1200 or 0.5"
            raise self._table.file.error(line, f"{cause}; {remedy}")
        return count


def _columns(table: Table) -> tuple[int, int | None]:
    """The word's column and the count's. A plain list has none for counts."""
    word = name_column(table)
    if table.is_plain_list:
        return 0, None
    width = max((len(cells) for _, cells in table.head), default=0)
    kinds = [usual_kind(cell_at(cells, i) for _, cells in table.head) for i in range(width)]
    filled = [index for index, kind in enumerate(kinds) if kind]
    if word < width and kinds[word] == NUMBER:
        word = next((index for index in filled if kinds[index] != NUMBER), word)
    if labelled := table.labelled(headers.COUNT_LABELS):
        return word, labelled[0]
    numbering = table.labelled(headers.INDEX_LABELS)
    others = [index for index in filled if index != word and index not in numbering]
    numbers = sorted((i for i in others if kinds[i] == NUMBER), key=lambda i: i < word)
    if len(numbers) > 1:
        _log.warning(
            "%s: took the counts from column %s. To use another, name it 'count'.",
            table.file.label,
            table.describe(numbers[0]),
        )
    if others and not numbers and table.header:
        _log.warning("%s: no column holds counts, so each word counts once.", table.file.label)
        return word, None
    return word, next(iter(numbers or others), None)
