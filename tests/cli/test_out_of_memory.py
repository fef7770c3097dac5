"""A lack of memory, however it is wrapped. test_process.py has the runs under a real cap."""

import errno
import re
import threading

import numpy as np
import pytest

import namerank
from namerank.cli.out_of_memory import _REMEDIES, advice
from namerank.runtime.memory import memory_fault
from namerank.runtime.workers import Workers


def too_large(*_):
    return np.empty(1 << 60, np.uint8)


def in_a_worker():
    list(Workers(2).map(too_large, None, range(2)))


def without_threads():
    def refuse(_):
        raise RuntimeError("can't start new thread")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(threading.Thread, "start", refuse)
        list(Workers(2).map(max, 0, range(2)))


def behind_other_advice():
    try:
        raise ImportError("_core.so: failed to map segment from shared object")
    except ImportError:
        raise namerank.NamerankError("install the package") from None


def in_a_group():
    raise ExceptionGroup("tasks", [ValueError(), OSError(errno.ENOMEM, "no room")])


@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        (too_large, "1.00 EiB more could not be allocated"),
        (in_a_worker, "1.00 EiB more could not be allocated"),
        (without_threads, "a thread could not start"),
        (behind_other_advice, "a library could not be loaded"),
        (in_a_group, "an allocation failed"),
    ],
)
def test_a_command_gives_the_cause_and_what_to_lower(command, saved, monkeypatch, failure, cause):
    monkeypatch.setattr(namerank.Transliterator, "fit", lambda *_, **__: failure())
    (message,) = command("train", saved("anna\tАнна\n"), "-o", "model", status=1).err.splitlines()
    assert message.startswith(f"error: out of memory: {cause}")
    assert "Lower --jobs, pass --no-rerank" in message


@pytest.mark.parametrize("name", _REMEDIES)
def test_a_remedy_names_only_the_commands_own_flags(command, name):
    flags = set(re.findall(r"--[\w-]+", command(name, "--help").out))
    assert set(re.findall(r"--[\w-]+", advice("", [name]))) <= flags


def test_on_a_cluster_the_workers_may_be_short():
    assert "--memory-limit" in advice("", ["train", "--scheduler=tcp://127.0.0.1:8786"])


def test_a_users_text_is_no_sign():
    assert not memory_fault(FileNotFoundError(errno.ENOENT, "No such file", "out of memory.tsv"))
    assert not memory_fault(namerank.NamerankError("the name 'out of memory' is too long"))
