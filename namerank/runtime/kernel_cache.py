"""Compiled kernels on disk, one file each. No fault of the disk or of a file stops a run.

A file is a checksum and then the kernel. One that fails is compiled and written again. numba's own
cache hands damaged machine code to the processor, raises on a full disk, misses edits to the
kernels that a kernel calls, and nests its files too deep for Windows.
"""

import functools
import hashlib
import logging
import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from namerank.data.errors import NamerankError

Kernel = TypeVar("Kernel")

_log = logging.getLogger("namerank")
PACKAGE = Path(__file__).parent.parent
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_REMEDY = "Set NUMBA_CACHE_DIR to a writable folder with free space."

_used: set[str] = set()  # the files of the package's kernels that this process has called


def load(name: str, rebuild: Callable[[bytes], Kernel | None], *, is_ours: bool) -> Kernel | None:
    """The kernel from the first file of this name that is sound. None if it has to be compiled."""
    if is_ours:
        _used.add(name)
    for folder in _folders():
        try:
            if kernel := rebuild(_read(folder / name)):
                return kernel
        except MemoryError:
            raise
        except Exception:  # unpickling can raise anything
            continue
    _announce_compiling()
    return None


def save(name: str, content: bytes) -> None:
    if not any(_write(folder / name, content) for folder in _folders()):
        _warn_of_no_folder()


def has_missed() -> bool:
    """Whether this process has had to compile a kernel, and so will probably have to again."""
    return bool(_announce_compiling.cache_info().currsize)


def is_writable() -> bool:
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return True
    return False


def gather() -> Path:
    """The first folder that has, or takes a copy of, every kernel that has been called."""
    for folder in _folders():
        if all(_brought_to(folder, name) for name in list(_used)):
            return folder
    raise NamerankError(f"{_cannot_keep()}. {_REMEDY}")


def _brought_to(folder: Path, name: str) -> bool:
    for origin in (folder, *_folders()):
        with suppress(OSError, ValueError):
            content = _read(origin / name)
            return origin == folder or _write(folder / name, content)
    return False


def _folders() -> list[Path]:
    """Where kernels are looked for. They are written to the first that takes them."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    first = Path(chosen, "namerank") if chosen else PACKAGE / "__pycache__" / "kernels"
    return [first, Path(personal, "namerank")] if os.path.isabs(personal) else [first]


def _checksum(path: Path, content: bytes) -> bytes:
    """It covers the name too, so that one kernel's file cannot pass for another's."""
    return hashlib.sha256(path.name.encode() + content).digest()


def _read(path: Path) -> bytes:
    saved = path.read_bytes()
    checksum, content = saved[:_CHECKSUM_BYTES], saved[_CHECKSUM_BYTES:]
    if checksum != _checksum(path, content):
        raise ValueError(f"{path} is damaged")
    return content


def _write(path: Path, content: bytes) -> bool:
    """Whether it worked. Other runs see the whole file or none."""
    temporary = path.with_name(f"{secrets.token_hex(8)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary.write_bytes(_checksum(path, content) + content)
        with suppress(OSError):
            path.rmdir()  # an empty folder in the file's place
        temporary.replace(path)
    except OSError:
        with suppress(OSError):
            temporary.unlink()
        return False
    return True


@functools.cache
def _announce_compiling() -> None:
    _log.info("Compiling kernels for this machine; later runs reuse them.")


@functools.cache
def _warn_of_no_folder() -> None:
    _log.warning("%s, so every run compiles them again. %s", _cannot_keep(), _REMEDY)


def _cannot_keep() -> str:
    return f"compiled kernels cannot be kept in {' or '.join(map(str, _folders()))}"
