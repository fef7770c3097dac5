"""How kernels are compiled.

Kernels allocate nothing: their callers pass in every array. That lets numba drop reference
counting, which otherwise costs more than the work in loops over tuples of arrays.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from namerank.data.errors import NamerankError
from namerank.runtime import kernel_cache

_CONFIG = vars(numba.config)
try:
    from namerank.runtime import numba_internals

    _PLAIN = _CONFIG["DISABLE_JIT"] or not numba_internals.fits_numba()
except ImportError:
    _PLAIN = True  # numba's own compiler and cache, which are slower

_OPTIONS: dict[str, Any] = {
    "nopython": True,
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    # Left out, these would be taken from whichever caller is compiled first.
    "fastmath": False,
    "forceinline": False,
}
# Sums may be reordered into vector instructions; infinities keep their meaning.
_VECTOR_MATH = {"reassoc", "contract", "nsz"}

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function on first use, and keep the result on disk where that is possible."""
    options = _OPTIONS | options
    if not _PLAIN:
        return cast(Function, numba_internals.KernelDispatcher(function, options))
    try:
        return cast(Function, numba.jit(cache=True, **options)(function))
    except RuntimeError:  # it finds no folder to write to
        return cast(Function, numba.jit(**options)(function))


def vector_kernel(function: Function) -> Function:
    """A kernel for dense arithmetic."""
    return kernel(function, fastmath=_VECTOR_MATH)


def inline(function: Function, **options: Any) -> Function:
    """Compile a function that only kernels call, into each of its callers."""
    options = _OPTIONS | options | {"forceinline": True, "no_cpython_wrapper": True}
    if _PLAIN:
        return cast(Function, numba.jit(**options)(function))
    return cast(Function, numba_internals.CalleeDispatcher(function, targetoptions=options))


def vector_inline(function: Function) -> Function:
    """An inlined function for dense arithmetic."""
    return inline(function, fastmath=_VECTOR_MATH)


def gather_kernels() -> Path:
    """The folder that has every kernel that has been called, at any depth."""
    if _CONFIG["DISABLE_JIT"]:
        raise NamerankError("nothing is compiled while NUMBA_DISABLE_JIT is set; unset it")
    return Path(_CONFIG["CACHE_DIR"] or kernel_cache.PACKAGE) if _PLAIN else kernel_cache.gather()
