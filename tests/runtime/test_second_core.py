"""A child helps only where it can, and never outlives its parent."""

import os
import signal
import sys

import pytest

from namerank.runtime import second_core

pytestmark = pytest.mark.skipif(not hasattr(signal, "pause"), reason="the child waits for a signal")


@pytest.fixture
def children(tmp_path, monkeypatch):
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "kernels"))
    started, start = [], second_core._start_child

    def recorded(*call):
        started.append(start(*call))
        return started[-1]

    monkeypatch.setattr(second_core, "_start_child", recorded)
    monkeypatch.setattr(second_core, "available_cores", lambda: 2)
    return started


def test_a_child_ends_with_the_block(children):
    with second_core.compiling_beside(signal.pause):
        assert children[0].poll() is None
    assert children[0].returncode == -signal.SIGKILL


def test_a_child_runs_its_function(children, tmp_path):
    with second_core.compiling_beside(os.mkdir, str(tmp_path / "made")):
        assert children[0].wait() == 0
    assert (tmp_path / "made").is_dir()


def test_a_child_ends_by_itself_when_its_parent_is_gone(children):
    with second_core.compiling_beside(signal.pause):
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
        assert children == []
