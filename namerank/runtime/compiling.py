"""How kernels are compiled.

Kernels allocate nothing: their callers pass in every array. That lets numba drop reference
counting, which otherwise costs more than the work in loops over tuples of arrays.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from namerank.runtime.kernel_cache import KernelCache

try:
    from namerank.runtime import numba_internals as dispatchers

    _PLAIN = numba.config.DISABLE_JIT or not dispatchers.fits_numba()  # type: ignore[attr-defined]
except ImportError:
    _PLAIN = True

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
    compiled: Any = (
        numba.jit(**options)(function)
        if _PLAIN
        else dispatchers.KernelDispatcher(function, options)
    )
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        compiled._cache = KernelCache(function)
    return compiled


def vector_kernel(function: Function) -> Function:
    """A kernel for dense arithmetic."""
    return kernel(function, fastmath=_VECTOR_MATH)


def inline(function: Function, **options: Any) -> Function:
    """Compile a function that only kernels call, into each of its callers."""
    options = _OPTIONS | options | {"forceinline": True, "no_cpython_wrapper": True}
    if _PLAIN:
        return cast(Function, numba.jit(**options)(function))
    return cast(Function, dispatchers.CalleeDispatcher(function, targetoptions=options))


def vector_inline(function: Function) -> Function:
    """An inlined function for dense arithmetic."""
    return inline(function, fastmath=_VECTOR_MATH)
