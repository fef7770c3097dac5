"""Kernels are compiled once, with a notice, and then come from the disk."""

import os
import subprocess
import sys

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
