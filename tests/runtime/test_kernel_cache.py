"""Whatever is wrong with the cache, a kernel runs, and the cache is mended if it can be."""

import errno
from pathlib import Path

import pytest

from namerank import NamerankError
from namerank.runtime import kernel_cache
from namerank.runtime.compiling import kernel


def a_kernel_whose_name_is_much_longer_than_any_real_one(number):
    return number + 1


def is_from_cache(number=1):
    """Run the kernel as a new process would."""
    compiled = kernel(a_kernel_whose_name_is_much_longer_than_any_real_one)
    assert compiled(number) == number + 1
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def folders(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "personal"))
    kernel_cache._warn_of_no_folder.cache_clear()
    return tmp_path / "chosen" / "namerank", tmp_path / "personal" / "namerank"


def test_a_damaged_file_is_written_again(folders):
    assert not is_from_cache()
    (path,) = folders[0].iterdir()
    whole = path.read_bytes()
    code = len(whole) // 4  # here a flipped bit would unpickle well
    flipped = whole[:code] + bytes([whole[code] ^ 1]) + whole[code + 1 :]
    for damaged in (b"", whole[:-100], flipped):
        path.write_bytes(damaged)
        assert [is_from_cache(), is_from_cache()] == [False, True]
    path.unlink()
    path.mkdir()
    assert [is_from_cache(), is_from_cache(), path.is_file()] == [False, True, True]


def test_each_signature_has_a_short_file_of_its_own(folders):
    assert [is_from_cache(number) for number in (1, 0.5, 1, 0.5)] == [False, False, True, True]
    assert [len(str(path.relative_to(folders[0]))) for path in folders[0].rglob("*")] == [33, 33]


def test_a_file_in_the_folders_place_is_left_and_the_next_folder_used(folders, caplog):
    folders[0].parent.mkdir()
    folders[0].write_text("mine")
    assert [is_from_cache(), is_from_cache()] == [False, True]
    assert (folders[0].read_text(), len(list(folders[1].iterdir()))) == ("mine", 1)
    assert "cannot be kept" not in caplog.text


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EACCES])
def test_a_disk_that_takes_nothing_gets_one_warning(folders, monkeypatch, caplog, fault):
    def fail(path, *_):
        path.touch()
        raise OSError(fault, "refused")

    monkeypatch.setattr(Path, "write_bytes", fail)
    assert [is_from_cache(), is_from_cache()] == [False, False]
    assert caplog.text.count(f"cannot be kept in {folders[0]} or {folders[1]}") == 1
    assert not [path for folder in folders for path in folder.iterdir()]


def test_kernels_are_gathered_in_the_first_folder_that_has_or_takes_them(folders, monkeypatch):
    folders[0].parent.write_text("in the way")
    is_from_cache()
    (path,) = folders[1].iterdir()
    monkeypatch.setattr(kernel_cache, "_used", {path.name})
    assert kernel_cache.gather() == folders[1]

    folders[0].parent.unlink()
    assert kernel_cache.gather() == folders[0]
    path.unlink()
    monkeypatch.setattr(kernel_cache, "_write", lambda *_: False)
    assert kernel_cache.gather() == folders[0]

    (folders[0] / path.name).write_bytes(b"damaged")
    with pytest.raises(NamerankError, match="cannot be kept"):
        kernel_cache.gather()
