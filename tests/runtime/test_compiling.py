"""Kernels are compiled once, with a notice, and then come from the disk."""

import os
import subprocess
import sys

import numpy as np
import pytest
from numba.core.caching import NullCache

from namerank.runtime.compiling import inline, kernel

SCRIPT = """
import logging, sys
logging.basicConfig(level="INFO")
from namerank.arrays.strings import Strings
print(Strings.of(["name"]).spans().keys()[0], "numba.np.arraymath" in sys.modules)
"""


def test_a_second_run_does_not_load_the_compiler(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True
        )
        for _ in range(2)
    )
    assert "Compiling" in first.stderr and second.stderr == ""
    key = first.stdout.split()[0]
    assert (first.stdout, second.stdout) == (f"{key} True\n", f"{key} False\n")
    assert [path.name.split("-")[0] for path in tmp_path.rglob("*.nbc")] == ["hash_spans"]


def test_a_called_function_is_compiled_once_for_all_integers_and_has_no_machine_code():
    @inline
    def doubled(number):
        return 2 * number

    @kernel
    def total(numbers):
        return doubled(numbers[0]) + doubled(len(numbers)) + doubled(3)

    total._cache = NullCache()
    assert total(np.array([2**31 - 1], np.int32)) == 2**32 + 6
    (compiled,) = doubled.overloads.values()
    assert compiled.library.get_pointer_to_function(compiled.fndesc.mangled_name) == 0


CALLS = """
import numba, numpy as np
from namerank.runtime.compiling import inline, kernel
cell = inline(lambda numbers, at: max(numbers[at], 0))
show = inline(lambda number: print(number))
kernel(lambda number: show(number))(7)
inner = kernel(lambda numbers, at: cell(numbers, at))
outer = kernel(lambda numbers, at: inner(numbers, at) + 1)
numbers = np.arange(9)[:3]
print(inner(numbers, 2), outer(numbers, 2), numba.njit(lambda x: max(x, 0))(2), flush=True)
outer(numbers, 3)
"""


@pytest.mark.parametrize("setting", ["NUMBA_DISABLE_JIT", "NUMBA_BOUNDSCHECK"])
def test_kernels_call_each_other_and_can_be_debugged(environment, tmp_path, setting):
    environment = environment | {setting: "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run(
        [sys.executable, "-c", CALLS], env=environment, capture_output=True, text=True
    )
    assert run.stdout == "7\n2 3 2\n"
    assert "IndexError" in run.stderr
