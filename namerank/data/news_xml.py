"""Read NEWS XML, a name at a time."""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.io.files import Input, Kind, input_from
from namerank.data.records import FilePath

_ROOTS = ("TransliterationCorpus", "TransliterationTaskResults")
_CHILDREN = {"name": ("sourcename", "targetname")} | {root.lower(): ("name",) for root in _ROOTS}
_FIRST_NAME = re.compile(rb"<\0*N\0*a\0*m\0*e")


class TargetElement(NamedTuple):
    line: int
    id: str | None
    text: str


class NameElement(NamedTuple):
    """A Name element. Its texts are exactly as the file has them."""

    line: int
    source: str
    targets: list[TargetElement]


def news_names(file: Input) -> Iterator[NameElement]:
    return _Parser(file).names()


def read_languages(path: FilePath) -> tuple[str, str] | None:
    """The SourceLang and TargetLang of a NEWS XML file. None for any other input.

    Consumes nothing of standard input, and gives None for other pipes, which can be read only
    once. A fault in the file is left for its reader to report.
    """
    label = streams.label_of(path)
    with suppress(NamerankError):
        top = _FIRST_NAME.split(_first_chunk(path), maxsplit=1)[0]
        if b"<Transliteration" not in top.replace(b"\0", b""):
            return None
        file = input_from(iter([top]), label)
        if file.kind is Kind.XML:
            parser = _Parser(file)
            with suppress(NamerankError):  # the top alone is never a whole document
                list(parser.names())
            return parser.languages
    return None


def _first_chunk(path: FilePath) -> bytes:
    if not streams.is_standard_input(path):
        return b"" if streams.is_pipe(path) else next(streams.read_chunks(path), b"")
    try:
        buffer: Any = sys.stdin.buffer
        waiting = b"" if buffer.isatty() else buffer.peek(streams.CHUNK_BYTES)
    except (AttributeError, OSError, ValueError):
        return b""
    return next(streams.decompressed(iter([waiting]), "standard input"), b"")


class _Parser:
    def __init__(self, file: Input) -> None:
        from xml.sax.handler import ContentHandler

        from defusedxml.expatreader import create_parser

        self._text: list[str] = []
        handler: Any = ContentHandler()
        handler.startElement, handler.endElement = self._start, self._end
        handler.characters = self._text.append
        self._sax = create_parser(forbid_dtd=True)
        self._sax.setContentHandler(handler)
        self._file = file
        self._blank_lines = 0
        self._since_tag = 0
        self._open: list[tuple[str, int, str | None]] = []
        self._sources: list[tuple[int, str]] = []
        self._targets: list[TargetElement] = []
        self._finished: list[NameElement] = []
        self.languages: tuple[str, str] | None = None

    def names(self) -> Iterator[NameElement]:
        started = False
        for piece in self._file.pieces:
            if not started:  # XML forbids blank lines above the declaration, but editors add them
                text = piece.lstrip()
                self._blank_lines += piece.count("\n") - text.count("\n")
                piece, started = text, bool(text)
            self._since_tag += len(piece)
            yield from self._parse(piece)
            if self._since_tag > limits.MAX_LINE_LENGTH:
                limit = f"{limits.MAX_LINE_LENGTH:,} characters"
                raise self._error(f"text without a tag runs past the limit of {limit}; remove it")
        yield from self._parse(None)

    def _parse(self, piece: str | None) -> Iterator[NameElement]:
        from xml.sax import SAXParseException

        from defusedxml import DefusedXmlException

        try:
            if piece is None:
                self._sax.close()
            else:
                self._sax.feed(piece)
        except SAXParseException as error:
            cause = f"{error.getMessage()}, column {(error.getColumnNumber() or 0) + 1}"
            remedy = "check the tags and quotes there, and write & as &amp; and < as &lt;"
            line = (error.getLineNumber() or 1) + self._blank_lines
            raise self._file.error(line, f"ill-formed XML ({cause}); {remedy}") from None
        except DefusedXmlException:
            raise self._error("DTDs and entities are refused; remove the DOCTYPE") from None
        except UnicodeError:
            raise self._error("the text is not valid Unicode; check --encoding") from None
        finished, self._finished = self._finished, []
        yield from finished

    @property
    def _line(self) -> int:
        return int(self._sax.getLineNumber()) + self._blank_lines

    def _error(self, message: str) -> NamerankError:
        return self._file.error(self._line, message)

    def _start(self, tag: str, attributes: Any) -> None:
        self._since_tag = 0
        values = {key.lower(): value for key, value in attributes.items()}
        if not self._open:
            if tag.lower() not in map(str.lower, _ROOTS):
                raise self._error(f"<{tag}> is not NEWS XML, whose root is {' or '.join(_ROOTS)}")
            if "sourcelang" in values and "targetlang" in values:
                self.languages = values["sourcelang"], values["targetlang"]
        elif tag.lower() not in _CHILDREN.get(self._open[-1][0], ()):
            layout = "each <Name> holds one <SourceName> and its <TargetName> elements"
            raise self._error(f"<{tag}> does not belong here; in NEWS XML, {layout}")
        self._open.append((tag.lower(), self._line, values.get("id")))
        self._text.clear()

    def _end(self, _tag: str) -> None:
        tag, line, identifier = self._open.pop()
        if tag == "sourcename":
            self._sources.append((line, "".join(self._text)))
        elif tag == "targetname":
            self._targets.append(TargetElement(line, identifier, "".join(self._text)))
        elif tag == "name":
            if len(self._sources) != 1:
                message = f"this Name has {len(self._sources)} SourceName elements; give it one"
                raise self._file.error(line, message)
            self._finished.append(NameElement(*self._sources.pop(), self._targets))
            self._targets = []
        if len(self._targets) + len(self._sources) > limits.MAX_LIST_DEPTH + 1:
            limit = f"{limits.MAX_LIST_DEPTH:,} targets"
            raise self._error(f"this Name is over the limit of {limit}; shorten its list")
