import errno
import gzip
import os
import stat
import subprocess
import sys

import pytest

from namerank.data.errors import NamerankError
from namerank.data.io.output import atomic_output, check_writable


def write(path, content=b"new"):
    with atomic_output(path) as file:
        file.write(content)


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "out.tsv"
    path.write_bytes(b"earlier")
    return path


def folder_of(path):
    return {file.name: file.read_bytes() for file in path.parent.iterdir()}


def test_the_file_changes_only_when_the_block_ends(earlier):
    with atomic_output(earlier) as file:
        file.write(b"new")
        file.flush()
        assert earlier.read_bytes() == b"earlier"
    assert folder_of(earlier) == {"out.tsv": b"new"}


@pytest.mark.parametrize("failure", [ValueError, KeyboardInterrupt, BrokenPipeError])
def test_a_failure_passes_through_and_leaves_the_earlier_file(earlier, failure):
    with pytest.raises(failure), atomic_output(earlier) as file:
        file.write(b"half")
        raise failure
    assert folder_of(earlier) == {"out.tsv": b"earlier"}


def test_a_missing_input_is_not_blamed_on_the_output(earlier):
    with pytest.raises(FileNotFoundError), atomic_output(earlier) as file:
        file.write(earlier.with_name("input").read_bytes())


def test_a_full_disk_gets_a_cause_and_a_remedy(earlier, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(NamerankError, match=r"out\.tsv.*No space left.*Free some space"):
        write(earlier)
    assert folder_of(earlier) == {"out.tsv": b"earlier"}


def test_permissions_come_from_the_umask_or_the_file_replaced(earlier):
    earlier.chmod(0o600)
    fresh = earlier.with_name("fresh")
    umask = os.umask(0o027)
    try:
        write(earlier)
        write(fresh)
    finally:
        os.umask(umask)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (earlier, fresh)] == [0o600, 0o640]


def test_a_link_is_followed(earlier):
    link = earlier.with_name("link")
    link.symlink_to(earlier)
    write(link)
    assert link.is_symlink()
    assert earlier.read_bytes() == b"new"


def test_gzip_holds_no_name_and_no_time(tmp_path):
    write(tmp_path / "a.gz")
    write(tmp_path / "b.gz")
    compressed = (tmp_path / "a.gz").read_bytes()
    assert gzip.decompress(compressed) == b"new"
    assert compressed == (tmp_path / "b.gz").read_bytes()
    assert compressed[4:8] == bytes(4)


def test_the_longest_file_name_works(tmp_path):
    path = tmp_path / ("n" * 255)
    write(path)
    assert path.read_bytes() == b"new"


def test_a_dash_is_standard_output_and_stays_open(capsysbinary):
    write("-", "安".encode())
    write("-", "娜".encode())
    assert capsysbinary.readouterr().out.decode() == "安娜"


def test_a_pipe_is_written_in_place(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    check_writable(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(pipe)
        assert reader.read() == b"new"
    assert pipe.is_fifo()


def test_dev_stdout_appends_when_the_shell_does(earlier):
    program = (
        "from namerank.data.io.output import atomic_output\n"
        "with atomic_output('/dev/stdout') as file: file.write(b' new')"
    )
    with earlier.open("ab") as appended:
        subprocess.run([sys.executable, "-c", program], stdout=appended, check=True)
    assert earlier.read_bytes() == b"earlier new"


@pytest.mark.parametrize("attempt", [check_writable, write])
@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing/out", "Create its folder"),
        (".", "names a folder"),
        ("new/", "names a folder"),
        ("out.tsv/out", "Not a directory"),
        ("", "not a file name"),
    ],
)
def test_an_unwritable_path_is_explained(earlier, monkeypatch, attempt, name, message):
    monkeypatch.chdir(earlier.parent)
    with pytest.raises(NamerankError, match=message):
        attempt(name)


def test_checking_changes_nothing(earlier):
    for path in (earlier, earlier.with_name("fresh"), "-"):
        check_writable(path)
    assert folder_of(earlier) == {"out.tsv": b"earlier"}
