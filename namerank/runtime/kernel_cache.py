"""Compiled kernels on disk, one file each. No fault of the disk or of a file stops a run.

numba's own cache hands damaged machine code to the processor, raises on a full disk, misses edits
to the kernels that a kernel calls, and nests its files too deep for Windows.
"""

import functools
import hashlib
import logging
import os
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from namerank.runtime.fingerprints import fingerprint
from namerank.version import __version__

_log = logging.getLogger("namerank")
_PACKAGE = Path(__file__).parent.parent
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache(NullCache):
    """A file is a checksum and then the kernel. One that fails is compiled and written again."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        # Taken at import, so that it describes the code that runs, whatever is edited later.
        self._sources = fingerprint(_PACKAGE, function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would import its whole compiler here, which takes longer than a name does.
        rtsys.initialize(context)
        name = self._file_name(signature, context.codegen())
        for folder in _folders():
            try:
                saved_for, parts = pickle.loads(_read(folder / name))
                if saved_for == signature:
                    return CompileResult._rebuild(context, *parts)
            except MemoryError:
                raise
            except Exception:  # unpickling can raise anything
                continue
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that hold only in this process
            return
        name = self._file_name(signature, compiled.codegen)
        content = dumps((signature, compiled._reduce()))
        if not any(_write(folder / name, content) for folder in _folders()):
            _warn_of_no_folder()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        function, config = self._function, vars(numba.config)
        kernel = function.__module__, function.__qualname__, function.__code__.co_code
        versions = __version__, numba.__version__, sys.implementation.cache_tag
        machine = codegen.magic_tuple(), getattr(sys, "abiflags", ""), config["BOUNDSCHECK"]
        key = repr((kernel, self._sources, str(signature), versions, machine))
        digest = hashlib.sha256(key.encode()).hexdigest()
        return f"{function.__name__.strip('_')[:12]}-{digest[:16]}.nbc"


def _folders() -> list[Path]:
    """Where kernels are looked for. They are written to the first that takes them."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    first = Path(chosen, "namerank") if chosen else _PACKAGE / "__pycache__" / "kernels"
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
    _log.warning(
        "compiled kernels cannot be kept in %s, so every run compiles them again. "
        "Set NUMBA_CACHE_DIR to a writable folder with free space.",
        " or ".join(map(str, _folders())),
    )
