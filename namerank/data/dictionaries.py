"""Pronunciation dictionaries: a word and its phones, as in CMUdict and for Phonetisaurus."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, groupby

from namerank.data.io.charsets import is_utf8
from namerank.data.io.files import Input, Kind, input_from
from namerank.data.io.streams import label_of, read_chunks
from namerank.data.records import FilePath
from namerank.data.tabular import delimited, headers
from namerank.data.tabular.delimited import Dialect, Row
from namerank.data.tabular.tables import Table
from namerank.data.text.spaced_symbols import (
    SymbolSides,
    are_spaced,
    looks_like_symbols,
    symbols_option,
)

_HEAD_LINES = 500
_PHONE = r"(?:(?:A[AEHOWXY]|E[HRY]|I[HXY]|O[WY]|U[HW])[012]?|[CDHJSTZ]H|NG|[BDFGKLMNPRSTVWYZ])"
_ARPABET = re.compile(rf"{_PHONE}(?: +{_PHONE})*")
_CMUDICT_LINE = re.compile(rf"^(?:;;;|\S+  {_ARPABET.pattern}\r?$)".encode(), re.MULTILINE)
_COMMENT_LINE = re.compile(r"\s*(?:;;;|##+(?:\s|$)|#\s.*[A-Za-z]{4})")
_COMMENT = re.compile(r"\s#(?!\d)(.*)")
_PROSE = re.compile("[A-Za-z]{4}")
_WORD = re.compile(r"[^\W\d_]{3}")
_VARIANT_NUMBER = re.compile(r"(?<=\S)\(\d{1,2}\)\s*$")
_WORD_THEN_DELIMITER = re.compile(r"\s*\S+?(?:[,;]| [,;] )")
_CELL_END = re.compile(r"\S[,;]")


def open_pairs(path: FilePath, encoding: str | None) -> Input:
    return pairs_input(read_chunks(path), label_of(path), encoding)


def pairs_input(chunks: Iterator[bytes], label: str, encoding: str | None) -> Input:
    """Any kind of file. cmudict-0.7b is Latin-1, with too few accents for that to be detected."""
    head = [chunk for chunk in [next(chunks, b"")] if chunk]
    top = b"".join(head)
    if encoding is None and 2 * len(_CMUDICT_LINE.findall(top)) > top.count(b"\n") > 0:
        head += chunks
        if not is_utf8(b"".join(head)):
            encoding = "latin-1"
    return input_from(chain(head, chunks), label, encoding, lenient=True)


def dictionary_table(file: Input, symbols: SymbolSides, reverse: bool) -> Table | None:
    """The words and phones of a file that has only spaces between them. None for other files.

    `symbols` goes by the file's order of columns.
    """
    if not (top := _top_entries(file, declared=symbols.target)):
        return None
    if not symbols.target:
        option = symbols_option("source" if reverse else "target")
        other = (
            "leave out --reverse and pass --target" if reverse else "pass --reverse and --source"
        )
        raise file.error(
            top[0][0],
            "this looks like a pronunciation dictionary, with spaces between a word and its "
            f"phones; pass {option}, or for the other direction {other}-symbols",
        )
    rows = list(_rows(file))
    header = rows.pop(0)[1] if headers.is_symbols_header(rows[0][1], rows[1:]) else []
    return Table(file, rows, iter(()), header, dialect=Dialect(" ", width=2))


def dictionary_side(file: Input, phones: bool) -> Iterator[Row] | None:
    """The phones or else the words of such a file, each word once. None for a list of names."""
    if not (top := _top_entries(file, declared=False)):
        return None
    words = [_word_and_phones(text)[0] for _, text in top]
    if phones and 2 * sum(bool(_WORD.search(word)) for word in words) <= len(words):
        return None  # they are first phones
    rows = _rows(file)
    if phones:
        return ((line, [without_comment(cells[1])]) for line, cells in rows)
    runs = groupby(rows, key=lambda row: without_variant_number(row[1][0]))
    return ((next(run)[0], [word]) for word, run in runs)


def without_variant_number(word: str) -> str:
    """Take off the `(2)` of a word's second pronunciation."""
    return _VARIANT_NUMBER.sub("", word) if ")" in word else word


def top_lines(file: Input) -> list[tuple[int, str]]:
    """The first filled lines, which stay there to be read."""
    pieces, count = [], 0
    for piece in file.pieces:
        pieces.append(piece)
        count += piece.count("\n") or 1
        if count > _HEAD_LINES or len(pieces) > 8:
            break
    file.pieces = chain(pieces, file.pieces)
    lines = "".join(pieces).split("\n", _HEAD_LINES)[:_HEAD_LINES]
    return [(line, text) for line, text in enumerate(lines, 1) if text.strip()]


def _top_entries(file: Input, declared: bool) -> list[tuple[int, str]]:
    """The first lines that are no comments, if the file is a dictionary. Otherwise none."""
    if file.kind is not Kind.TEXT:
        return []
    top = [(line, text) for line, text in top_lines(file) if not _COMMENT_LINE.match(text)]
    return top if _is_dictionary([text for _, text in top], file, declared) else []


def _is_dictionary(lines: Sequence[str], file: Input, declared: bool) -> bool:
    if 2 * sum("\t" in line.strip() for line in lines) >= len(lines) or not are_spaced(lines):
        return False
    words, phones = zip(*map(_word_and_phones, lines), strict=True)
    inventory = set(" ".join(phones).split())
    if sum(word in inventory for word in words) > 0.8 * len(words):  # one column of symbols
        return False
    if 2 * sum(_WORD_THEN_DELIMITER.match(line) is not None for line in lines) > len(lines):
        return False
    if is_arpabet(phones):
        return True
    if delimited.likely_delimiter(lines) is None:
        return declared or looks_like_symbols(phones)
    # A comma or a semicolon may be a symbol, but then it stands alone or in only some lines.
    cell_ends = sum(_CELL_END.search(line) is not None for line in lines)
    return declared and file.suffix != ".csv" and cell_ends < 0.9 * len(lines)


def is_arpabet(pronunciations: Sequence[str]) -> bool:
    texts = [_COMMENT.sub("", text).strip() for text in pronunciations]
    matches = [text for text in texts if _ARPABET.fullmatch(text)]
    # Single capitals are symbols of other alphabets too.
    has_digraphs = any(len(phone) > 1 for text in matches for phone in text.split())
    return has_digraphs and len(matches) >= 0.8 * len(texts)


def _rows(file: Input) -> Iterator[Row]:
    for line, text in file.lines():
        if text.strip() and not _COMMENT_LINE.match(text):
            yield line, list(_word_and_phones(text))


def _word_and_phones(line: str) -> tuple[str, str]:
    word, *rest = line.split(maxsplit=1)
    phones = "".join(rest)
    comment = _COMMENT.search(f" {phones}") if "#" in phones else None
    return word, phones[: comment.start()] if comment and _PROSE.search(comment[1]) else phones


def without_comment(phones: str) -> str:
    """Between phones, `#` marks a boundary."""
    comment = _COMMENT.search(phones)
    if comment is None or _ARPABET.fullmatch(comment[1].replace("#", "").strip()):
        return phones
    return phones[: comment.start()]
