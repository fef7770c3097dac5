"""How kernels are compiled and cached.

Kernels allocate nothing: their callers pass in every array. That lets numba drop reference
counting, which otherwise costs more than the work in loops over tuples of arrays.
"""

import functools
import hashlib
import logging
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from namerank\.([\w.]+) import", re.MULTILINE)
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
# Sums may be reordered into vector instructions; infinities keep their meaning.
_VECTOR_MATH = {"reassoc", "contract", "nsz"}

Kernel = Callable[..., Any]


def kernel(function: Kernel, **options: Any) -> Kernel:
    """Compile a function on first use, and keep the result on disk where that is possible."""
    compiled, root = numba.njit(**_OPTIONS, **options)(function), _cache_root()
    if root is None or numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return compiled
    # numba notices edits only in a kernel's own file, so the folder's name covers its imports.
    module = function.__module__.removeprefix("namerank.")
    users_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(root / _fingerprint(module))  # type: ignore[attr-defined]
    try:
        compiled._cache = _QuickCache(function)
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]
    return compiled


def vector_kernel(function: Kernel) -> Kernel:
    """A kernel for dense arithmetic."""
    return kernel(function, fastmath=_VECTOR_MATH)


def inline(function: Kernel, **options: Any) -> Kernel:
    """Compile a function that only kernels call, into each of its callers."""
    options |= {"forceinline": True, "no_cpython_wrapper": True}
    return numba.njit(**_OPTIONS, **options)(function)


def vector_inline(function: Kernel) -> Kernel:
    """An inlined function for dense arithmetic."""
    return inline(function, fastmath=_VECTOR_MATH)


class _QuickCache(FunctionCache):
    """Loads a kernel without first importing the compiler, which takes longer than a name does."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(OSError):
            return self._load_overload(signature, context)


@functools.cache
def _fingerprint(module: str) -> str:
    path = _PACKAGE / f"{module.replace('.', '/')}.py"
    source = path.read_bytes() if path.is_file() else b""
    digest = hashlib.sha256(source)
    for imported in _IMPORT.findall(source):
        if not imported.startswith(b"data."):  # that layer holds no kernels
            digest.update(_fingerprint(imported.decode()).encode())
    return digest.hexdigest()[:16]


@functools.cache
def _cache_root() -> Path | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folders = [Path(chosen, "namerank")] if chosen else [_PACKAGE / "__pycache__" / "kernels"]
    if os.path.isabs(personal):
        folders.append(Path(personal, "namerank"))
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


class _CompilingNotice(event.Listener):
    """Explains the pause, once, when a kernel is missing from the cache."""

    given = False

    def on_start(self, started: Any) -> None:
        if self.given or not started.data["dispatcher"].py_func.__module__.startswith("namerank."):
            return
        self.given = True
        later = "later runs reuse them" if _cache_root() else "no writable folder can keep them"
        logging.getLogger("namerank").info("Compiling kernels for this machine; %s.", later)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompilingNotice())
