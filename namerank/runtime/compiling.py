"""How kernels are compiled and cached.

Kernels allocate nothing: their callers pass in every array. That lets numba drop reference
counting, which otherwise costs more than the work in loops over tuples of arrays.
"""

import functools
import logging
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from namerank.runtime.fingerprints import fingerprint

_PACKAGE = Path(__file__).parent.parent
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
# Sums may be reordered into vector instructions; infinities keep their meaning.
_VECTOR_MATH = {"reassoc", "contract", "nsz"}

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function on first use, and keep the result on disk where that is possible."""
    compiled: Any = numba.njit(**_OPTIONS, **options)(function)
    root = _cache_root()
    if root is None or numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return compiled
    # numba notices edits only in a kernel's own file, so the folder's name covers its imports.
    folder = root / fingerprint(_PACKAGE, function.__module__)
    users_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
    try:
        compiled._cache = _QuickCache(function)
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]
    return compiled


def vector_kernel(function: Function) -> Function:
    """A kernel for dense arithmetic."""
    return kernel(function, fastmath=_VECTOR_MATH)


def inline(function: Function, **options: Any) -> Function:
    """Compile a function that only kernels call, into each of its callers."""
    options |= {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**_OPTIONS, **options)(function))


def vector_inline(function: Function) -> Function:
    """An inlined function for dense arithmetic."""
    return inline(function, fastmath=_VECTOR_MATH)


class _QuickCache(FunctionCache):
    """Loads a kernel without first importing the compiler, which takes longer than a name does."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(OSError):
            return self._load_overload(signature, context)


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
