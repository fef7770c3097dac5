"""The model file: a header, a JSON manifest, then raw arrays. Reading it runs no code.

docs/reference/models.md describes the layout.
"""

import json
import math
import struct
import zlib
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from namerank.data.errors import NamerankError
from namerank.data.io.output import atomic_output
from namerank.data.io.streams import peek, read_chunks
from namerank.data.records import FilePath
from namerank.storage.migrations import FORMAT_VERSION, migrate
from namerank.storage.state import InconsistentState, Saved, State

Model = TypeVar("Model")

_MAGIC = b"\x89namerank model\n"
_FIELDS = struct.Struct("<IQQI")  # version, manifest bytes, array bytes, their CRC-32
_CHECK = struct.Struct("<I")  # the CRC-32 of the fields
_HEADER_BYTES = len(_MAGIC) + _FIELDS.size + _CHECK.size
_ALIGNMENT = 8
_ARRAY = "\0array"  # no name holds a NUL, so no saved text can pass for this key
_INTEGERS = ("|u1", "|i1", "<u2", "<i2", "<i4", "<i8")
_DTYPES = (*_INTEGERS, "<f2", "<f4", "<f8")
_COMMAND_FOR = {"transliterator": "transliterate", "reranker": "rerank", "matcher": "match"}


def save_model(path: FilePath, kind: str, state: State) -> None:
    pieces = file_pieces(kind, state)
    with atomic_output(path) as file:
        file.writelines(pieces)


def file_pieces(kind: str, state: State) -> tuple[bytes, bytearray]:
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
    fields = _FIELDS.pack(FORMAT_VERSION, len(manifest), len(arrays), checksum)
    return _MAGIC + fields + _CHECK.pack(zlib.crc32(fields)) + manifest, arrays


def manifest_in(path: FilePath, content: bytes) -> tuple[int, State]:
    """The format and the manifest in a file's content, not yet migrated."""
    version, manifest, arrays = _verified(path, memoryview(content))
    return version, _parse(manifest, arrays)


def load_model(path: FilePath, kind: str, restore: Callable[[Saved], Model]) -> Model:
    return load_any_model(path, {kind: restore})


def load_any_model(path: FilePath, restorers: Mapping[str, Callable[[Saved], Model]]) -> Model:
    """Restore whichever of these kinds of model the file holds."""
    version, manifest, arrays = _verified(path, _content(path))
    try:
        state = _parse(manifest, arrays)
        migrate(state, version)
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
        raise _damaged(path, str(fault)) from None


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


def _content(path: FilePath) -> memoryview:
    """A foreign file, which may be huge, is refused by its first bytes."""
    head, chunks = peek(read_chunks(path), _MAGIC)
    if not head or not _MAGIC.startswith(head[: len(_MAGIC)]):
        cause = "this is not a namerank model" if head else "the file is empty"
        raise NamerankError.at(path, None, f"{cause}; give a file that `namerank train` wrote")
    content = bytearray()
    for chunk in chunks:  # joining them would hold the file twice
        content += chunk
    return memoryview(content).toreadonly()


def _verified(path: FilePath, content: memoryview) -> tuple[int, memoryview, memoryview]:
    if len(content) < _HEADER_BYTES:
        raise _cut(path, len(content), "more")
    fields = content[len(_MAGIC) : len(_MAGIC) + _FIELDS.size]
    version, manifest_bytes, array_bytes, checksum = _FIELDS.unpack(fields)
    header_is_whole = _CHECK.unpack_from(content, len(_MAGIC) + _FIELDS.size)[0] == zlib.crc32(
        fields
    )
    if version > FORMAT_VERSION:
        raise NamerankError.at(
            path,
            None,
            f"the model has format {version}, newer than this namerank's {FORMAT_VERSION}; "
            f"upgrade namerank{'' if header_is_whole else ', or else the file is damaged'}",
        )
    if not header_is_whole:
        raise _damaged(path, "its header fails the checksum")
    body = content[_HEADER_BYTES:]
    if len(body) < manifest_bytes + array_bytes:
        raise _cut(path, len(content), f"{_HEADER_BYTES + manifest_bytes + array_bytes:,}")
    if zlib.crc32(body) != checksum:
        raise _damaged(path, "it fails the checksum")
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


def _cut(path: FilePath, has: int, needs: str) -> NamerankError:
    message = f"the model is cut short: it has {has:,} bytes and needs {needs}"
    return NamerankError.at(path, None, f"{message}; copy or download it again")


def _damaged(path: FilePath, how: str) -> NamerankError:
    return NamerankError.at(path, None, f"the model is damaged ({how}); copy or train it again")
