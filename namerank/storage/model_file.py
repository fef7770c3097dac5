"""The file of a model or an index: a header, a JSON manifest, then raw arrays. It holds no code.

docs/reference/models.md describes the layout.
"""

import json
import math
import struct
import zlib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from namerank.data.errors import NamerankError
from namerank.data.io.output import atomic_output
from namerank.data.io.streams import peek, read_chunks
from namerank.data.records import FilePath
from namerank.storage.migrations import FORMAT_VERSION, INDEX_FORMAT_VERSION, migrate, migrate_index
from namerank.storage.state import InconsistentState, Saved, State

Model = TypeVar("Model")


class FileType(NamedTuple):
    """Models and indexes count their formats apart."""

    noun: str  # of five letters, since it stands in the header
    article: str
    version: int
    migrate: Callable[[State, int], None]
    command: str  # that writes one

    @property
    def magic(self) -> bytes:
        return b"\x89namerank %s\n" % self.noun.encode()


MODEL_FILE = FileType("model", "a", FORMAT_VERSION, migrate, "train")
INDEX_FILE = FileType("index", "an", INDEX_FORMAT_VERSION, migrate_index, "index")

_MAGIC_BYTES = len(MODEL_FILE.magic)
_FIELDS = struct.Struct("<IQQI")  # version, manifest bytes, array bytes, their CRC-32
_CHECK = struct.Struct("<I")  # the CRC-32 of the fields
_HEADER_BYTES = _MAGIC_BYTES + _FIELDS.size + _CHECK.size
_ALIGNMENT = 8
_ARRAY = "\0array"  # no name holds a NUL, so no saved text can pass for this key
_INTEGERS = ("|u1", "|i1", "<u2", "<i2", "<i4", "<i8")
_DTYPES = (*_INTEGERS, "<f2", "<f4", "<f8")
_COMMAND_FOR = {
    "transliterator": "transliterate",
    "reranker": "rerank",
    "matcher": "match",
    "index": "search",
}


def save_model(path: FilePath, kind: str, state: State, file_type: FileType = MODEL_FILE) -> None:
    pieces = file_pieces(kind, state, file_type)
    with atomic_output(path) as file:
        file.writelines(pieces)


def file_pieces(
    kind: str, state: State, file_type: FileType = MODEL_FILE
) -> tuple[bytes, bytearray]:
    """What the file holds, in order. Joining them would hold the arrays twice."""
    arrays = bytearray()

    def place(array: Any) -> dict[str, Any]:
        if not isinstance(array, np.ndarray):
            raise TypeError(f"a model cannot hold a {type(array).__name__}")
        array = _narrowed(array)
        entry = {_ARRAY: [array.dtype.str, array.shape, len(arrays)]}
        arrays.extend(array.tobytes() + bytes(-array.nbytes % _ALIGNMENT))
        return entry

    manifest = json.dumps({"kind": kind, "model": state}, default=place).encode()
    manifest += b" " * (-(_HEADER_BYTES + len(manifest)) % _ALIGNMENT)
    checksum = zlib.crc32(arrays, zlib.crc32(manifest))
    fields = _FIELDS.pack(file_type.version, len(manifest), len(arrays), checksum)
    return file_type.magic + fields + _CHECK.pack(zlib.crc32(fields)) + manifest, arrays


def manifest_in(path: FilePath, content: bytes) -> tuple[int, State]:
    """The format and the manifest in a file's content, not yet migrated."""
    version, manifest, arrays = _verified(path, memoryview(content), MODEL_FILE)
    return version, _parse(manifest, arrays)


def load_model(
    path: FilePath, kind: str, restore: Callable[[Saved], Model], file_type: FileType = MODEL_FILE
) -> Model:
    return load_any_model(path, {kind: restore}, file_type)


def load_any_model(
    path: FilePath,
    restorers: Mapping[str, Callable[[Saved], Model]],
    file_type: FileType = MODEL_FILE,
) -> Model:
    """Restore whichever of these kinds of model the file holds."""
    version, manifest, arrays = _verified(path, _content(path, file_type), file_type)
    try:
        state = _parse(manifest, arrays)
        file_type.migrate(state, version)
        saved = Saved(state, "manifest")
        kind = saved.value("kind", str)
        saved.require(kind in _COMMAND_FOR, "kind")
        if kind not in restorers:
            needed = " or ".join(restorers)
            remedy = f"use it with `namerank {_COMMAND_FOR[kind]}`"
            raise NamerankError.at(path, None, f"this model is a {kind}, not a {needed}; {remedy}")
        try:
            return restorers[kind](saved.part("model"))
        except NamerankError as error:  # a plugin is missing
            raise NamerankError.at(path, None, str(error)) from None
    except InconsistentState as fault:
        raise _damaged(path, file_type, str(fault)) from None


def _narrowed(array: np.ndarray) -> np.ndarray:
    """The same values in the smallest type that holds them exactly."""
    if array.dtype.kind == "f":
        with np.errstate(over="ignore"):
            half = array.astype("<f2")
        return half if (half == array).all() else array.astype(array.dtype.newbyteorder("<"))
    low, high = int(array.min(initial=0)), int(array.max(initial=0))
    return array.astype(
        next(t for t in _INTEGERS if np.iinfo(t).min <= low <= high <= np.iinfo(t).max)
    )


def _content(path: FilePath, file_type: FileType) -> memoryview:
    """A foreign file, which may be huge, is refused by its first bytes."""
    head, chunks = peek(read_chunks(path), file_type.magic)
    if not head or not file_type.magic.startswith(head[:_MAGIC_BYTES]):
        cause = f"this is not a namerank {file_type.noun}" if head else "the file is empty"
        for other in (each for each in (MODEL_FILE, INDEX_FILE) if head.startswith(each.magic)):
            cause = (
                f"this is {other.article} {other.noun}, not {file_type.article} {file_type.noun}"
            )
        remedy = f"give a file that `namerank {file_type.command}` wrote"
        raise NamerankError.at(path, None, f"{cause}; {remedy}")
    content = bytearray()
    for chunk in chunks:  # joining them would hold the file twice
        content += chunk
    return memoryview(content).toreadonly()


def _verified(
    path: FilePath, content: memoryview, file_type: FileType
) -> tuple[int, memoryview, memoryview]:
    if len(content) < _HEADER_BYTES:
        raise _cut(path, file_type, len(content), "more")
    fields = content[_MAGIC_BYTES : _MAGIC_BYTES + _FIELDS.size]
    version, manifest_bytes, array_bytes, checksum = _FIELDS.unpack(fields)
    (check,) = _CHECK.unpack_from(content, _MAGIC_BYTES + _FIELDS.size)
    header_is_whole = check == zlib.crc32(fields)
    if version > file_type.version:
        raise NamerankError.at(
            path,
            None,
            f"the {file_type.noun} has format {version}, "
            f"newer than this namerank's {file_type.version}; "
            f"upgrade namerank{'' if header_is_whole else ', or else the file is damaged'}",
        )
    if not header_is_whole:
        raise _damaged(path, file_type, "its header fails the checksum")
    body = content[_HEADER_BYTES:]
    if len(body) < manifest_bytes + array_bytes:
        whole = _HEADER_BYTES + manifest_bytes + array_bytes
        raise _cut(path, file_type, len(content), f"{whole:,}")
    if zlib.crc32(body) != checksum:
        raise _damaged(path, file_type, "it fails the checksum")
    return version, body[:manifest_bytes], body[manifest_bytes:]


def _parse(manifest: memoryview, arrays: memoryview) -> Any:
    def resolve(entry: dict[str, Any]) -> Any:
        if _ARRAY not in entry:
            return entry
        dtype, shape, offset = entry[_ARRAY]
        if dtype not in _DTYPES or min(shape) < 0:
            raise ValueError("an array's type or shape is invalid")
        return np.frombuffer(arrays, dtype, math.prod(shape), offset).reshape(shape)

    try:
        return json.loads(bytes(manifest), object_hook=resolve)
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise InconsistentState(f"manifest: {error}") from None


def _cut(path: FilePath, file_type: FileType, has: int, needs: str) -> NamerankError:
    message = f"the {file_type.noun} is cut short: it has {has:,} bytes and needs {needs}"
    return NamerankError.at(path, None, f"{message}; copy or download it again")


def _damaged(path: FilePath, file_type: FileType, how: str) -> NamerankError:
    message = f"the {file_type.noun} is damaged ({how})"
    return NamerankError.at(path, None, f"{message}; copy or {file_type.command} it again")
