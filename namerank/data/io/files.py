"""The one reader under every input: it opens, decodes and says what kind of file it found."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from itertools import chain
from typing import NamedTuple

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.streams import is_pipe, label_of, peek, read_chunks
from namerank.data.io.transcoding import Transcoder
from namerank.data.records import FilePath

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
_XML_START = re.compile(r"<(\?xml|!--|!DOCTYPE|Transliteration(Corpus|TaskResults)\b)")
_JSON_START = re.compile(r'\{\s*"[^"\t\n]*"\s*:|\[\s*(\{\s*"|"[^"\t\n]*"\s*[,\]])')
_TOP_REMARKS = re.compile(r"\A(?:(?:```|#|//).*\n\s*)+")
_RANKED_LINE = re.compile(r"[^\t\n]+\t1\t")


class Kind(Enum):
    TEXT = "text"
    JSON_LINES = "JSON Lines"
    XML = "XML"
    WORKBOOK = "a workbook"


class LineBlock(NamedTuple):
    """Whole lines, each with its newline, and the number of the first."""

    line: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text[:-1].split("\n"), self.line)


@dataclass
class Input:
    """An open input, to be read once. `live` means that reading ahead could block."""

    label: str
    kind: Kind
    live: bool = False
    pieces: Iterator[str] = field(default_factory=lambda: iter(()))
    workbook: bytes = b""

    @property
    def suffix(self) -> str:
        return suffix_of(self.label)

    def error(self, line: int | None, message: str) -> NamerankError:
        return NamerankError.at(self.label, line, message)

    def blocks(self) -> Iterator[LineBlock]:
        if self.kind is Kind.WORKBOOK:
            raise self.error(None, "this is a workbook where text is expected; save it as text")
        line, unfinished = 1, ""
        for piece in self.pieces:
            text = unfinished + piece
            # Pieces are shorter than the limit, so only a line carried over can pass it.
            if len(text.partition("\n")[0]) > limits.MAX_LINE_LENGTH:
                limit = f"{limits.MAX_LINE_LENGTH:,} characters"
                raise self.error(line, f"the line is over the limit of {limit}; break it up")
            end = text.rfind("\n") + 1
            unfinished = text[end:]
            if end:
                yield LineBlock(line, text[:end])
                line += text.count("\n")
        if unfinished:
            yield LineBlock(line, unfinished + "\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number and without its end."""
        return chain.from_iterable(block.lines() for block in self.blocks())


def open_input(
    path: FilePath,
    encoding: str | None = None,
    *,
    live: bool = False,
    lenient: bool = False,
    option: str = "--encoding",
) -> Input:
    """Open a path, or standard input for `-`. With `live`, a pipe is never read ahead.

    With `lenient`, stray bytes are kept, and the caller must check every cell that it uses.
    """
    label = label_of(path)
    live = live and is_pipe(path)
    chunks = read_chunks(path, live=live)
    return input_from(chunks, label, encoding, live=live, lenient=lenient, option=option)


def input_from(
    chunks: Iterator[bytes],
    label: str,
    encoding: str | None = None,
    *,
    live: bool = False,
    lenient: bool = False,
    option: str = "--encoding",
) -> Input:
    is_workbook, chunks = starts_as_workbook(chunks)
    if is_workbook:
        return Input(label, Kind.WORKBOOK, workbook=_whole_workbook(chunks, label))
    transcoder = Transcoder(chunks, label, encoding, live=live, lenient=lenient, option=option)
    return text_input(transcoder.pieces(), label, live)


def starts_as_workbook(chunks: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """With all the chunks."""
    head, chunks = peek(chunks, *_WORKBOOK_MARKS)
    return head.startswith(_WORKBOOK_MARKS), chunks


def text_input(pieces: Iterator[str], label: str, live: bool = False) -> Input:
    start: list[str] = []
    for piece in pieces:
        start.append(piece)
        if piece.strip() or len(start) > 100:
            break
    kind = _kind_of("".join(start).lstrip(), suffix_of(label))
    return Input(label, kind, live, chain(start, pieces))


def suffix_of(label: str) -> str:
    """In small letters, and before any `.gz`."""
    return os.path.splitext(label.lower().removesuffix(".gz"))[1]


def _kind_of(start: str, suffix: str) -> Kind:
    if _RANKED_LINE.match(start):  # a name in namerank's own output may look like anything
        return Kind.TEXT
    if _XML_START.match(start) or (suffix == ".xml" and start.startswith("<")):
        return Kind.XML
    start = _TOP_REMARKS.sub("", start, count=1)
    named_json = suffix in {".jsonl", ".ndjson", ".json"} and start.startswith(("{", "[", '"'))
    return Kind.JSON_LINES if named_json or _JSON_START.match(start) else Kind.TEXT


def _whole_workbook(chunks: Iterator[bytes], label: str) -> bytes:
    content = bytearray()
    for chunk in chunks:
        content += chunk
        if len(content) > limits.MAX_WORKBOOK_BYTES:
            limit = f"{limits.MAX_WORKBOOK_BYTES:,} bytes"
            message = f"the workbook is over the limit of {limit}; save it as CSV"
            raise NamerankError.at(label, None, message)
    return bytes(content)
