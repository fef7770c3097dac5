"""Bytes to text, with every line end made a newline."""

import codecs
import logging
import re
from collections.abc import Iterator
from itertools import chain, islice

from namerank.data.errors import NamerankError
from namerank.data.io import charsets
from namerank.data.io.streams import peek

_log = logging.getLogger("namerank")

_LINE_END = re.compile(r"\r+\n|\r")
_EXTRA_SAMPLE_CHUNKS = 8
_ASCII = bytes(range(128))


class Transcoder:
    """One file's bytes as text. `option` is what messages tell the user to name the encoding with.

    With `lenient`, a stray byte comes out as a lone surrogate, so that it spoils only its own cell.
    """

    def __init__(
        self,
        chunks: Iterator[bytes],
        label: str,
        encoding: str | None,
        *,
        live: bool = False,
        lenient: bool = False,
        option: str = "--encoding",
    ) -> None:
        head, self._chunks = peek(chunks, *charsets.BYTE_ORDER_MARKS)
        self._label = label
        # An XML parser refuses surrogates, and cannot say why.
        lenient = lenient and not head.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<")
        codec = _known_codec(head, label, encoding, option)
        self._decoder = _Decoder(label, codec, live, option, lenient)

    @property
    def codec(self) -> str:
        """Certain only when all has been read."""
        return self._decoder.codec

    def pieces(self, *, verbatim: bool = False) -> Iterator[str]:
        """Pieces of text, cut anywhere. Text before a fault comes out before the error does.

        Unless `verbatim`, every line end is a newline, and there is no byte-order mark.
        """
        line = 1
        after_return = False
        try:
            for piece in filter(None, self._decoder.pieces(self._chunks)):
                # A return ends its line at once, so that a pipe never waits for the next byte.
                text = with_newlines(piece.removeprefix("\n") if after_return else piece)
                after_return = piece.endswith("\r")
                if line == 1:
                    text = text.removeprefix("\ufeff")
                line += text.count("\n")
                yield piece if verbatim else text
        except _Undecodable as fault:
            raise NamerankError.at(self._label, line + fault.lines_ahead, str(fault)) from None


def with_newlines(text: str) -> str:
    if "\r" not in text:
        return text
    text = _LINE_END.sub("\n", text) if "\r\r\n" in text else text.replace("\r\n", "\n")
    return text.replace("\r", "\n")


def _known_codec(head: bytes, label: str, encoding: str | None, option: str) -> str | None:
    asked = None if encoding is None else charsets.codec_named(encoding)
    if encoding is not None and asked is None:
        raise NamerankError(
            f"unknown encoding {encoding!r}; give {option} a name such as utf-8, gb18030, "
            "big5, shift-jis, euc-kr, windows-1256, windows-1251 or windows-1252"
        )
    if asked and asked.endswith(("-le", "-be")) and not head.startswith(codecs.BOM_UTF8):
        return asked
    if marked := charsets.marked_codec(head):
        return marked
    if asked in {"utf-16", "utf-32"}:
        return f"{asked}-le"
    if asked is None and charsets.is_binary(head):
        message = "this is not a text file, a gzip file or a workbook; save it as TSV, CSV or xlsx"
        raise NamerankError.at(label, None, message)
    return asked or charsets.declared_codec(head)


class _Undecodable(Exception):
    def __init__(self, message: str, unread: bytes = b"") -> None:
        """`unread` are the bytes between the last text given out and the fault."""
        super().__init__(message)
        self.lines_ahead = len((unread + b".").splitlines()) - 1


class _Decoder:
    """Reads as UTF-8 until a byte shows that the file is something else."""

    def __init__(
        self, label: str, codec: str | None, live: bool, option: str, lenient: bool
    ) -> None:
        self._label, self._option = label, option
        self._remedy = f"name its encoding with {option}, or save it as UTF-8"
        self.codec = codec or "utf-8"
        self._settled = codec is not None
        self._guessed, self._legacy_bytes = False, 0
        self._doubted = self.codec != "utf-8"
        self._live, self._lenient = live, lenient

    def pieces(self, chunks: Iterator[bytes]) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(self.codec)()
        for chunk in chain(chunks, [b""]):
            if self._guess_gives_way(chunk) if self._guessed else self._gives_way_to_utf8(chunk):
                self.codec, decoder = "utf-8", codecs.getincrementaldecoder("utf-8")()
            state = decoder.getstate()
            data = state[0] + chunk
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                start = max(0, error.start + len(data) - len(error.object))
                if not self._settled and not charsets.is_mostly_utf8(data):
                    yield from self._legacy_pieces(data, start, chunks)
                    return
                if (kept := self._with_strays(decoder, state, chunk)) is None:
                    yield data[:start].decode(self.codec, "ignore")
                    raise _Undecodable(self._describe(data[start : start + 1])) from None
                text = kept
            except UnicodeError:
                raise _Undecodable(self._describe(data[:1])) from None
            self._settled = self._settled or not text.isascii()
            yield text

    def _with_strays(
        self, decoder: codecs.IncrementalDecoder, state: tuple[bytes, int], chunk: bytes
    ) -> str | None:
        """None if the faults are not to be, or cannot be, kept as surrogates."""
        if not self._lenient or self.codec.startswith(("utf-16", "utf-32")):
            return None
        decoder.setstate(state)
        decoder.errors = "surrogateescape"
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            return None
        # Many faults in an encoding that the user named show that it is the wrong one.
        return text if self.codec == "utf-8" or charsets.has_few_strays(text) else None

    def _legacy_pieces(self, data: bytes, start: int, chunks: Iterator[bytes]) -> Iterator[str]:
        ahead = [data, *islice(chunks, 0 if self._live else _EXTRA_SAMPLE_CHUNKS)]
        sample = b"".join(ahead)
        self._settled = True
        if not charsets.is_mostly_utf8(sample):
            try:
                self._take_legacy_codec(sample)
            except charsets.UnclearEncoding as doubt:
                as_utf8 = sample.decode("utf-8", "surrogateescape")
                if not (self._lenient and charsets.has_few_strays(as_utf8)):
                    raise _Undecodable(f"{doubt}; {self._remedy}", data[:start]) from None
        yield from self.pieces(chain(ahead, chunks))

    def _take_legacy_codec(self, sample: bytes) -> None:
        self.codec, self._guessed = charsets.guess_legacy_codec(sample), True
        example = next(line for line in sample.splitlines() if not line.isascii())
        _log.warning(
            "%s: not UTF-8; read as %s, which gives %r. If that is wrong, pass %s.",
            self._label,
            charsets.familiar_name(self.codec),
            example.decode(self.codec, "ignore").strip()[:60],
            self._option,
        )

    def _guess_gives_way(self, chunk: bytes) -> bool:
        """A legacy codec takes almost any bytes, so UTF-8 among them would turn to nonsense."""
        start = charsets.find_utf8(chunk, self.codec)
        self._legacy_bytes += len(chunk[:start].translate(None, _ASCII))
        if start is None:
            return False
        name = charsets.familiar_name(self.codec)
        if not self._lenient or self._legacy_bytes > 1:
            message = f"this line is UTF-8, but others are {name}; save the file as UTF-8"
            raise _Undecodable(f"{message}, or force one with {self._option}", chunk[:start])
        _log.warning("%s: read on as UTF-8, since only one byte was %s.", self._label, name)
        self._guessed = False
        return True

    def _gives_way_to_utf8(self, chunk: bytes) -> bool:
        """One option covers all the files of a command, and some of them may be UTF-8."""
        is_wide = self.codec.startswith(("utf-16", "utf-32"))
        if not self._doubted or (chunk.isascii() and not is_wide):
            return False
        self._doubted = False
        name = charsets.familiar_name(self.codec)
        if charsets.is_utf8(chunk) and charsets.is_rather_utf8(chunk, self.codec):
            _log.warning("%s: read as UTF-8, since it is plainly not %s.", self._label, name)
            return True
        if not is_wide and charsets.is_mostly_utf8(chunk):
            _log.warning("%s: read as %s, although it could be UTF-8.", self._label, name)
        return False

    def _describe(self, byte: bytes) -> str:
        name = charsets.familiar_name(self.codec)
        return (
            f"byte 0x{byte.hex().upper()} is not valid {name}; retype the line, or {self._remedy}"
        )
