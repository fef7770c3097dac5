"""A pytest plugin, for `make test-kernels`: as if a release of numba had moved its internals."""

import sys

sys.modules["namerank.runtime.numba_internals"] = None


def pytest_sessionstart():
    from numba.core.registry import CPUDispatcher

    from namerank.generation.search.search_kernels import search_names

    assert type(search_names) is CPUDispatcher, "the fallback is not in use"
