"""The bytes of a file or of standard input, decompressed, a chunk at a time."""

import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import Any

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.records import FilePath

CHUNK_BYTES = 1 << 18
_GZIP_MARK = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS


def is_standard_input(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and os.fspath(path) == "-"


def label_of(path: FilePath) -> str:
    """What messages call this input."""
    if not isinstance(path, str | os.PathLike):
        raise NamerankError(f"expected the path of a file, not a {type(path).__name__}")
    return "standard input" if is_standard_input(path) else os.fspath(path)


def is_pipe(path: FilePath) -> bool:
    """Whether a read may have to wait for whoever writes this input."""
    if not is_standard_input(path):
        return not os.path.isfile(path)
    try:
        # On Windows, pipes and consoles claim to be seekable.
        return not (sys.stdin.seekable() and stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode))
    except io.UnsupportedOperation:  # it has no descriptor, so it lies in memory
        return False
    except (AttributeError, OSError, ValueError):
        return True


def can_be_read_twice(path: FilePath) -> bool:
    return not (is_standard_input(path) or is_pipe(path))


def read_chunks(path: FilePath, *, live: bool = False) -> Iterator[bytes]:
    """Non-empty chunks of content. With `live`, a chunk is whatever has arrived."""
    return decompressed(_raw_chunks(path, live), label_of(path))


def decompressed(chunks: Iterator[bytes], label: str) -> Iterator[bytes]:
    head, chunks = peek(chunks, _GZIP_MARK)
    yield from _gunzip(chunks, label) if head.startswith(_GZIP_MARK) else chunks


def peek(chunks: Iterator[bytes], *marks: bytes) -> tuple[bytes, Iterator[bytes]]:
    """The first chunk, and all the chunks. Waits for more only while a mark may be cut short."""
    head = b""
    for chunk in chunks:
        head += chunk
        if not any(len(head) < len(mark) and mark.startswith(head) for mark in marks):
            break
    return head, chain([head] if head else [], chunks)


def _raw_chunks(path: FilePath, live: bool) -> Iterator[bytes]:
    try:
        if not is_standard_input(path):
            with open(path, "rb") as file:
                yield from _drain(file, live)
        elif hasattr(sys.stdin, "buffer"):
            yield from _drain(sys.stdin.buffer, live)
        elif sys.stdin is not None:  # a notebook's standard input holds text only
            yield from (line.encode() for line in sys.stdin)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        message = f"cannot be read ({cause}); check the path and its permissions"
        raise NamerankError.at(label_of(path), None, message) from None


def _drain(file: Any, live: bool) -> Iterator[bytes]:
    read = getattr(file, "read1", file.read) if live else file.read
    while chunk := read(CHUNK_BYTES):
        yield chunk


def _gunzip(chunks: Iterator[bytes], label: str) -> Iterator[bytes]:
    # The gzip module waits for full buffers, which would stall a pipe.
    member = zlib.decompressobj(_GZIP_WINDOW)
    size = packed_size = 0
    for packed in chunks:
        packed_size += len(packed)
        unpacked = []  # held back, so that a bomb is refused before any of it is parsed
        while True:
            if member.eof:
                packed = packed.lstrip(b"\0")
                if not packed:
                    break
                member = zlib.decompressobj(_GZIP_WINDOW)
            try:
                chunk = member.decompress(packed, CHUNK_BYTES)
            except zlib.error:
                message = "the gzip data is damaged; compress or copy the file again"
                raise NamerankError.at(label, None, message) from None
            size += len(chunk)
            _check_size(size, packed_size, label)
            unpacked.append(chunk)
            packed = member.unused_data if member.eof else member.unconsumed_tail
            if not packed and not chunk:
                break
        yield from filter(None, unpacked)
    if not member.eof:
        message = "the gzip data is cut short; compress or copy the file again"
        raise NamerankError.at(label, None, message)


def _check_size(size: int, packed_size: int, label: str) -> None:
    if size > limits.MAX_DECOMPRESSED_BYTES:
        limit = f"{limits.MAX_DECOMPRESSED_BYTES:,} bytes"
    elif size > max(limits.ANY_EXPANSION_BYTES, limits.MAX_EXPANSION * packed_size):
        limit = f"{limits.MAX_EXPANSION} times its size"
    else:
        return
    message = f"decompresses to more than the limit of {limit}; unpack it first"
    raise NamerankError.at(label, None, message)
