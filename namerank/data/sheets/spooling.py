"""Text on its way in or out, in a temporary file so that memory stays flat.

The input is read more than once, even from a pipe. The output's encoding is known only at its end.
"""

import errno
import logging
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from namerank.data.errors import NamerankError
from namerank.data.io.charsets import familiar_name
from namerank.data.io.files import Input, text_input
from namerank.data.io.output import atomic_output
from namerank.data.io.streams import CHUNK_BYTES
from namerank.data.io.transcoding import Transcoder, with_newlines
from namerank.data.records import FilePath

_log = logging.getLogger("namerank")
_MARK = "\ufeff"


@dataclass(frozen=True)
class SpooledText:
    file: IO[str]
    label: str
    codec: str
    has_mark: bool
    lines: int

    def pieces(self) -> Iterator[str]:
        """From the start, with the line ends that it came with. None is cut in two."""
        return _pieces(self.file)

    def input(self) -> Input:
        return text_input(map(with_newlines, self.pieces()), self.label)


@contextmanager
def spooled(chunks: Iterator[bytes], label: str, encoding: str | None) -> Iterator[SpooledText]:
    transcoder, has_mark, lines = Transcoder(chunks, label, encoding, lenient=True), False, 1
    with _spool() as file:
        for number, piece in enumerate(transcoder.pieces(verbatim=True)):
            if number == 0 and (has_mark := piece.startswith(_MARK)):
                piece = piece[1:]
            lines += piece.count("\n") or piece.count("\r")
            file.write(piece)
        yield SpooledText(file, label, transcoder.codec, has_mark, lines)


def write_whole(output: FilePath, texts: Iterable[str], codec: str, has_mark: bool) -> None:
    """In this encoding if it can hold the text. Even a pipe gets nothing until all is there."""
    with _spool() as file:
        file.writelines(texts)
        if os.fspath(output) == "-" and sys.stdout and sys.stdout.isatty():
            codec, has_mark = "utf-8", False
        elif codec != "utf-8" and not all(_fits(piece, codec) for piece in _pieces(file)):
            _log.warning("Wrote UTF-8, since %s cannot hold the answers.", familiar_name(codec))
            codec, has_mark = "utf-8", True  # without the mark, Excel would misread it
        with atomic_output(output) as written:
            written.write(_MARK.encode(codec) if has_mark else b"")
            written.writelines(_encoded(piece, codec) for piece in _pieces(file))


def _encoded(text: str, codec: str) -> bytes:
    """Stray bytes go back as they came."""
    return text.encode(codec.removesuffix("-sig"), "surrogateescape")


def _fits(text: str, codec: str) -> bool:
    try:
        _encoded(text, codec)
    except UnicodeError:
        return False
    return True


def _pieces(file: IO[str]) -> Iterator[str]:
    file.seek(0)
    while piece := file.read(CHUNK_BYTES // 4):
        while piece.endswith("\r") and (more := file.read(1)):
            piece += more
        yield piece


@contextmanager
def _spool() -> Iterator[IO[str]]:
    try:
        with tempfile.TemporaryFile(
            "w+", encoding="utf-8", errors="surrogatepass", newline=""
        ) as file:
            yield file
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        message = "there is no room for a copy of the table; free some, or set TMPDIR"
        raise NamerankError.at(tempfile.gettempdir(), None, message) from error
