"""Pipes as Windows has them: they claim to be seekable, and say EINVAL when closed."""

import errno
import io
import os
import sys

import pytest

from namerank import NamerankError
from namerank.cli.app import run
from namerank.cli.messages import say
from namerank.data.io.output import write_text
from namerank.data.io.streams import is_pipe


class WindowsFile(io.FileIO):
    def seekable(self):
        return True

    def tell(self):
        return 0

    def write(self, _):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.fixture
def pipe():
    reading, writing = os.pipe()
    with WindowsFile(reading) as reader, WindowsFile(writing, "w") as writer:
        yield io.TextIOWrapper(reader), io.TextIOWrapper(writer, write_through=True)


def test_a_seekable_pipe_is_a_pipe(pipe, saved, monkeypatch):
    monkeypatch.setattr(sys, "stdin", pipe[0])
    assert is_pipe("-")
    with saved("anna").open() as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        assert not is_pipe("-")


def test_a_closed_pipe_ends_a_command_quietly(pipe, cases, capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe[1])
    with pytest.raises(BrokenPipeError):
        write_text("-", ["anna"])
    assert [run(["convert", str(cases / "pairs" / "clean.tsv")]), run(["--version"])] == [0, 0]
    assert not capsys.readouterr().err


def test_the_same_error_from_a_file_is_a_failure(tmp_path, monkeypatch):
    with WindowsFile(tmp_path / "out", "w") as file:
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file))
        with pytest.raises(NamerankError, match="cannot be written: Invalid argument"):
            write_text("-", ["anna"])


def test_work_goes_on_when_nobody_reads_its_messages(pipe, monkeypatch):
    monkeypatch.setattr(sys, "stderr", pipe[1])
    say("Compiling")
