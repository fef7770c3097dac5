"""The `namerank` command: thin wrappers over the Python interface.

Commands import what they need when they run, so that `--help` loads neither numpy nor numba.
"""

from namerank.cli.process import main

__all__ = ["main"]
