"""The command as a process: pipes, signals, locales and disks."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import namerank

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")

PATIENCE = 300  # seconds: only a hang, even with kernels to compile, takes longer


def test_help_loads_no_heavy_library(start):
    out, imports = start("train", "--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    modules = {line.split()[-1] for line in imports.decode().splitlines()}
    assert b"--lexicon" in out
    assert "typer" in modules
    assert not modules & {"numpy", "numba", "pandas"}


def answer(process, line):
    """With the pipe still open. The alarm turns a hang into a failure."""
    process.stdin.write(line.encode())
    process.stdin.flush()
    earlier = signal.signal(signal.SIGALRM, lambda *_: process.kill())
    signal.alarm(PATIENCE)
    try:
        return process.stdout.readline().decode().split("\t")[2]
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, earlier)


def test_a_typed_name_is_answered_at_once_in_any_locale(start, model):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    process = start("transliterate", model, "-n1", "--jobs", "2", env=ascii_only)
    assert [answer(process, name) for name in ("Lana\n", "Shiró\n")] == ["Лана", "Широ"]
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 130
    assert b"Traceback" not in process.stderr.read()


def test_a_piped_list_is_answered_at_once(start, toy_lists, toy_pairs, file_of):
    reranker = file_of(namerank.Reranker(jobs=1).fit(toy_lists[:40], toy_pairs[:40]))
    process = start("rerank", reranker, "-", "--from", "jsonl")
    assert answer(process, '{"source": "La", "candidates": ["Ла"]}\n') == "Ла"
    process.communicate(timeout=PATIENCE)
    assert process.returncode == 0


def test_a_closed_pipe_is_no_error(start, model, saved):
    process = start("transliterate", model, "-i", saved("Lana\n" * 100_000))
    assert process.stdout.readline()
    process.stdout.close()
    assert process.wait(PATIENCE) == 0
    assert not process.stderr.read()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_stopped_run_leaves_the_earlier_output_whole(start, model, saved, tmp_path, name):
    stop = getattr(signal, name)
    earlier = saved("earlier", "out")
    process = start("transliterate", model, "-o", "out")
    process.stdin.write(b"Lana\n" * 2000)
    process.stdin.flush()
    while not any(size_of(path) for path in tmp_path.glob(".*.tmp")):
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(stop)
    assert process.wait(PATIENCE) == (-stop if stop == signal.SIGKILL else 128 + stop)
    assert earlier.read_text() == "earlier"
    assert not process.stderr.read()
    assert stop == signal.SIGKILL or list(tmp_path.iterdir()) == [earlier]


def size_of(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:  # the trial file that shows a folder to be writable
        return 0


def test_ctrl_c_does_not_wait_for_compiled_code(environment, heeding_ctrl_c):
    """Hashing, like a kernel, runs without the interpreter; this much would take many minutes."""
    script = """
import hashlib
from namerank.cli import process
process.run = lambda _: print(flush=True) or hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
process.main()
"""
    line = [sys.executable, "-c", script]
    with subprocess.Popen(line, env=environment, stdout=-1, **heeding_ctrl_c) as process:
        try:
            process.stdout.readline()
            time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()


def capped(megabytes):
    """Options for Popen, as under `ulimit -v`."""

    def prepare():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return {"preexec_fn": prepare, "stdout": -1, "stderr": -1, "text": True}


def running(body):
    """The command line of a process whose command is this code."""
    script = f"""
import os, sys, threading, time
from namerank.cli import process
def run(_):
    {body}
process.run = run
process.main()
"""
    return [sys.executable, "-c", script, "train"]


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap that is enforced")


@on_linux
@pytest.mark.parametrize("megabytes", [30, 150])
def test_a_cap_too_low_for_the_libraries_gives_one_message(environment, cases, tmp_path, megabytes):
    line = [sys.executable, "-m", "namerank", "train", cases / "pairs" / "clean.tsv", "-o", "model"]
    ended = subprocess.run(line, env=environment, cwd=tmp_path, **capped(megabytes))
    assert ended.returncode == 1
    assert "Traceback" not in ended.stderr
    assert ended.stderr.count(f"under a limit of {megabytes} MB. Lower --jobs") == 1


@on_linux
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("os.abort()", "a library gave up"),
        ("os._exit(127)", "a library gave up"),
        ("threading.Thread(target=bytes, args=[1 << 40]).start(); time.sleep(300)", "allocation"),
        ("threading.stack_size(1 << 30); threading.Thread().start()", "a thread could not start"),
        ("held = bytes(140 << 20); sys.meta_path[0].find_spec('scipy.special')", "allocation"),
    ],
)
def test_every_death_under_a_cap_is_explained(environment, body, cause):
    ended = subprocess.run(running(body), env=environment, **capped(200))
    (message,) = ended.stderr.splitlines()
    assert ended.returncode == 1
    assert message.startswith("error: out of memory") and cause in message


@on_linux
@pytest.mark.parametrize(("body", "status"), [("return 0", 0), ("return 2", 2), ("1 / 0", 1)])
def test_a_cap_is_not_blamed_for_other_endings(environment, body, status):
    ended = subprocess.run(running(body), env=environment, **capped(200))
    assert (ended.returncode, "out of memory" in ended.stderr) == (status, False)


@on_linux
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_signals_stop_a_run_under_a_cap(environment, stop, status):
    line = running("print(flush=True); [time.sleep(0.01) for _ in range(100_000)]")
    with subprocess.Popen(line, env=environment, **capped(200)) as process:
        process.stdout.readline()
        process.send_signal(getattr(signal, stop))
        assert process.communicate(timeout=PATIENCE) == ("", "")  # so the child has gone too
    assert process.returncode == status


def test_a_full_disk_leaves_the_earlier_model_whole(command, saved, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, os.strerror(28))

    pairs, earlier = saved("anna\tАнна\n"), saved("earlier", "model")
    monkeypatch.setattr(os, "fsync", full)
    assert "Free some space" in command("train", pairs, "-o", "model", status=2).err
    assert earlier.read_text() == "earlier"
    assert set(tmp_path.iterdir()) == {pairs, earlier}


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_standard_output_on_a_full_disk(start, cases):
    with open("/dev/full", "wb") as full:
        process = start("convert", cases / "pairs" / "clean.tsv", stdout=full)
    assert process.wait(PATIENCE) == 2
    assert process.stderr.read().decode().startswith("error: standard output: cannot be written")


def test_an_install_with_nowhere_to_keep_kernels(environment, saved, tmp_path):
    """Files stand where the cache folders would go, since permissions do not stop root."""
    ignored = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(Path(namerank.__file__).parent, tmp_path / "namerank", ignore=ignored)
    for folder in [path.parent for path in copy.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    homeless = {k: v for k, v in environment.items() if "CACHE" not in k}
    script = """
from namerank.arrays import strings
print(strings.Strings.of(["a", "bc"]).spans().strings().texts())
"""
    found = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=homeless | {"HOME": str(saved(""))}
    )
    assert found.strip() == b"['a', 'bc']"
