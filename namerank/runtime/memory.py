"""Recognising a lack of memory, under the many names that libraries give it."""

import errno
import re
import sys
from collections.abc import Iterator
from contextlib import suppress

_NO_THREAD = re.compile(r"can't (start new thread|allocate (read )?lock)")
# What the loaders of glibc, musl and Windows say, and C++ and zlib.
_NO_LIBRARY = re.compile(r"failed to map segment|cannot map zero-fill pages|paging file is too")
_NO_BLOCK = re.compile(
    r"(?i)out of memory|cannot allocate memory|not enough memory|unable to allocate|bad_alloc"
)
_OF_LIBRARIES = (ImportError, OSError, RuntimeError)
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # in glibc's malloc.h
_LARGEST_REUSED, _MOST_KEPT = 32 << 20, 128 << 20  # bytes
_BLAS_BYTES = 80 << 20  # for a part of scipy, its OpenBLAS, and the buffer that this takes


def memory_cap() -> int | None:
    """The bytes that `ulimit -v` or `ulimit -d` allows this process, if either is set."""
    if sys.platform == "win32":
        return None
    try:
        import resource
    except ImportError:  # not even this could be mapped
        return None
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return min((limit for limit in limits if limit != resource.RLIM_INFINITY), default=None)


def prepare_for_cap() -> None:
    """Keep a process that has a cap from wasting it, and from hanging when it is reached."""
    sys.meta_path.insert(0, _BlasGuard())
    _tell_malloc(_M_ARENA_MAX, 1)  # or each thread would reserve 64 MB


def keep_freed_memory() -> None:
    """Or each batch's arrays would be given back to the system, and faulted in again."""
    _tell_malloc(_M_MMAP_THRESHOLD, _LARGEST_REUSED)
    _tell_malloc(_M_TRIM_THRESHOLD, _MOST_KEPT)
    _tell_malloc(_M_ARENA_MAX, 1)  # a thread's own arena gives back whole heaps regardless


def _tell_malloc(option: int, value: int) -> None:
    if sys.platform == "linux":
        with suppress(ImportError, AttributeError):  # only glibc has this, and needs it
            import ctypes

            ctypes.CDLL(None).mallopt(option, value)


class _BlasGuard:
    """scipy's OpenBLAS would ask for its buffer for ever, so this asks first, at the import.

    It takes one when it is loaded, and another when the optimiser first calls it.
    """

    def __init__(self) -> None:
        self._waiting = [("scipy.linalg", "scipy.special"), ("scipy.optimize",)]

    def find_spec(self, name: str, *_: object) -> None:
        if any(name in modules for modules in self._waiting):
            self._waiting = [modules for modules in self._waiting if name not in modules]
            bytes(_BLAS_BYTES)  # zeros are mapped and never touched


def memory_fault(error: BaseException) -> str | None:
    """What could not be had, if a lack of memory lies anywhere behind this error."""
    return next(filter(None, map(_fault_of, _with_causes(error))), None)


def _fault_of(error: BaseException) -> str | None:
    # A file's name is the user's text, and could say anything.
    text = (error.strerror if isinstance(error, OSError) else None) or str(error)
    if isinstance(error, MemoryError):
        size = re.match(r"Unable to allocate (\d+(?:\.\d+)?)\.? (\w+)", text)
        return (
            f"{size[1]} {size[2]} more could not be allocated" if size else "an allocation failed"
        )
    if isinstance(error, SystemError) and memory_cap():  # C code that failed and did not say why
        return "an allocation failed"
    if not isinstance(error, _OF_LIBRARIES):
        return None
    if _NO_THREAD.search(text):
        return "a thread could not start"
    if _NO_LIBRARY.search(text):
        return "a library could not be loaded"
    if _NO_BLOCK.search(text) or getattr(error, "errno", None) == errno.ENOMEM:
        return "an allocation failed"
    return None


def _with_causes(error: BaseException) -> Iterator[BaseException]:
    """Also those that `from None` hides, and the members of groups."""
    waiting, seen = [error], set()
    while waiting:
        if id(error := waiting.pop()) not in seen:
            seen.add(id(error))
            yield error
            waiting += [each for each in (error.__context__, error.__cause__) if each is not None]
            waiting += error.exceptions if isinstance(error, BaseExceptionGroup) else ()
