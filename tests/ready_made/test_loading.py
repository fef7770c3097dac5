"""Ready-made models: their names, and the cache that keeps them unpacked."""

import errno
import fcntl
import shutil
import subprocess
import sys
from contextlib import nullcontext

import pytest

from namerank import Matcher, NamerankError, Reranker, Transliterator
from namerank.ready_made import catalogue, loading
from namerank.ready_made.loading import cached_file

SMALLEST, NAME, ANSWER = "en-ka", "Nino Beridze", "ნინო ბერიძე"


def answer():
    return next(Transliterator.load(SMALLEST).results([NAME]))


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NAMERANK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def bundled(tmp_path, monkeypatch, cache):
    """A copy of the smallest model's file, to damage."""
    copy = shutil.copy(catalogue.packed_file(SMALLEST), tmp_path)
    monkeypatch.setattr(catalogue, "MODELS", tmp_path)
    return tmp_path / copy


def test_a_model_is_unpacked_once_without_locks_and_in_silence(cache, monkeypatch, caplog):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    for call in ("flock", "lockf"):
        monkeypatch.setattr(fcntl, call, no_locks)
    caplog.set_level("INFO", "namerank")
    first = answer()
    assert first.candidates[0].text == ANSWER
    assert list(cache.iterdir()) == [cached_file(SMALLEST)]
    monkeypatch.setattr(loading, "unpacked_file", None)
    assert repr(answer()) == repr(first)
    assert Transliterator.load(SMALLEST).languages == ("English", "Georgian")
    assert not caplog.text


def test_a_cut_file_is_unpacked_again(cache):
    answer()
    whole = cached_file(SMALLEST).read_bytes()
    cached_file(SMALLEST).write_bytes(whole[:5000])
    assert answer().candidates[0].text == ANSWER
    assert cached_file(SMALLEST).read_bytes() == whole


def test_with_no_writable_folder_a_model_still_answers(saved, monkeypatch, caplog):
    monkeypatch.setenv("NAMERANK_CACHE", str(saved("a file") / "cache"))
    assert answer().candidates[0].text == ANSWER
    assert "Set NAMERANK_CACHE to a writable folder" in caplog.text


def test_another_model_or_version_has_another_file(bundled, monkeypatch):
    files = {cached_file(SMALLEST)}
    bundled.write_bytes(bundled.read_bytes() + b"\0")
    files.add(cached_file(SMALLEST))
    monkeypatch.setattr(loading, "__version__", "9.9")
    assert len({*files, cached_file(SMALLEST)}) == 3


@pytest.mark.parametrize("damage", ["cut", "changed", "without its shared part", "missing"])
def test_a_damaged_install_is_named(bundled, damage):
    content = bundled.read_bytes()
    if damage == "missing":
        bundled.unlink()
    elif damage in ("cut", "changed"):
        bundled.write_bytes(content[:9000] + (b"" if damage == "cut" else b"?" + content[9001:]))
    with pytest.raises(NamerankError, match=r"\.xz: .*Install namerank again"):
        answer()


def test_a_python_without_lzma_gets_a_remedy(cache, monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    with pytest.raises(NamerankError, match="with liblzma installed"):
        answer()


def test_processes_may_unpack_at_once(environment, cache):
    command = [sys.executable, "-m", "namerank", "transliterate", SMALLEST, NAME, "-n1"]
    env, pipes = environment | {"NAMERANK_CACHE": str(cache)}, subprocess.PIPE
    both = [subprocess.Popen(command, env=env, stdout=pipes, stderr=pipes) for _ in range(2)]
    for out, said in (each.communicate() for each in both):
        assert (out.decode().split("\t")[2], said) == (ANSWER, b"")
    assert list(cache.iterdir()) == [cached_file(SMALLEST)]


@pytest.mark.parametrize("has_missed", [False, True])
def test_a_second_core_compiles_the_reranker_only_if_kernels_are_missing(monkeypatch, has_missed):
    ran = []

    def in_this_process(function, name):
        with monkeypatch.context() as patch:
            patch.setattr("namerank.generation.phrase.decoder.search", None)
            ran.append(function(name))
        return nullcontext()

    monkeypatch.setattr(loading, "compiling_beside", in_this_process)
    monkeypatch.setattr(loading.kernel_cache, "has_missed", lambda: has_missed)
    assert answer().candidates[0].text == ANSWER
    assert len(ran) == has_missed


def test_only_models_into_english_rank_by_the_lexicon(ready_made):
    assert ready_made("ka-en").inspect()["data"]["lexicons"][0]["name"] == "names:en"
    assert not ready_made("en-ka").inspect()["data"]["lexicons"]


def test_a_file_of_that_name_wins_and_a_folder_does_not(command, toy_model, tmp_path):
    (tmp_path / "ru-en").mkdir()
    toy_model.save(tmp_path / "en-zh")
    assert command("transliterate", "en-zh", "Vavi").rows[0][2] == "Вави"
    assert command("transliterate", "ru-en", "Анна").rows[0][2] == "Anna"


def test_the_name_serves_wherever_a_model_does(command):
    assert "v→в" in command("explain", "en-ru", "Vavi").out
    assert "A namerank transliterator" in command("inspect", "en-ru").out


def test_an_unknown_name_gets_the_choices(command):
    assert (
        "en-XX or XX-en, where XX is one of ru, zh"
        in command("transliterate", "en-xx", "Anna", status=2).err
    )


@pytest.mark.parametrize("kind", [Reranker, Matcher])
def test_a_ready_made_model_is_no_other_kind(kind):
    with pytest.raises(NamerankError, match=f"transliterator, not a {kind.__name__.lower()}"):
        kind.load("en-ru")
