"""A child helps only when there is something to compile, and never outlives its parent."""

import os
import signal
import sys

import pytest

from namerank.runtime import second_core
from namerank.runtime.compiling import kernel

pytestmark = pytest.mark.skipif(not hasattr(signal, "pause"), reason="the child waits for a signal")


def compile_or_load():
    kernel(lambda number: number + 1)(1)


@pytest.fixture
def children(tmp_path, monkeypatch):
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "kernels"))
    started, start = [], second_core.start_child

    def recorded(*call):
        started.append(start(*call))
        return started[-1]

    monkeypatch.setattr(second_core, "start_child", recorded)
    monkeypatch.setattr(second_core, "available_cores", lambda: 2)
    return started


def test_a_child_starts_only_for_compiling_and_ends_with_the_block(children):
    for _ in range(2):
        with second_core.compiling_beside(signal.pause):
            compile_or_load()
    assert [child.returncode for child in children] == [-signal.SIGKILL]


def test_a_child_runs_its_function(children, tmp_path):
    with second_core.compiling_beside(os.mkdir, str(tmp_path / "made")):
        compile_or_load()
        assert children[0].wait() == 0
    assert (tmp_path / "made").is_dir()


def test_a_child_ends_by_itself_when_its_parent_is_gone(children):
    with second_core.compiling_beside(signal.pause):
        compile_or_load()
        children[0].stdin.close()
        assert children[0].wait() == 0


@pytest.mark.parametrize("obstacle", ["one core", "memory cap", "no folder", "frozen", "embedded"])
def test_no_child_starts_where_it_cannot_help(children, monkeypatch, tmp_path, obstacle):
    {
        "one core": lambda: monkeypatch.setattr(second_core, "available_cores", lambda: 1),
        "memory cap": lambda: monkeypatch.setattr(second_core, "memory_cap", lambda: 2**32),
        "no folder": (tmp_path / "kernels").touch,
        "frozen": lambda: monkeypatch.setattr(sys, "frozen", True, raising=False),
        "embedded": lambda: monkeypatch.setattr(sys, "executable", "uwsgi"),
    }[obstacle]()
    with second_core.compiling_beside(signal.pause):
        compile_or_load()
    assert children == []
