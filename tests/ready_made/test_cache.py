"""Ready-made models: their names, and building each one once, safely."""

import logging
import shutil
import signal
import subprocess
import sys
import time

import pytest

from namerank import Matcher, NamerankError, Reranker, Transliterator
from namerank.ready_made import catalogue
from namerank.ready_made.cache import cached_file
from namerank.runtime.progress import progress_listener


@pytest.fixture
def builds(toy_ready_made, caplog):
    """How many models have been built in this test."""
    caplog.set_level(logging.INFO, "namerank")
    return lambda: sum(message.startswith("Building") for message in caplog.messages)


def test_a_model_is_built_on_first_use_and_then_kept(builds, toy_test, tmp_path):
    first, second = (Transliterator.load("en-ru") for _ in range(2))
    name, answer = toy_test[0]
    assert first.transliterate(name) == second.transliterate(name)
    assert first.transliterate(name)[0].text == answer
    assert second.languages == ("English", "Russian")
    assert builds() == 1
    assert cached_file("en-ru").parent == tmp_path / "cache"


def test_a_bar_stays_for_the_whole_build(toy_ready_made):
    stages = []
    token = progress_listener.set(lambda *report: stages.append(report))
    Transliterator.load("en-ru")
    progress_listener.reset(token)
    assert (stages[0], stages[-1]) == (("Building en-ru", 0, 1), ("Building en-ru", 1, 1))
    assert "Training the reranker" in {stage for stage, *_ in stages}


def test_a_changed_corpus_is_built_anew(builds, toy_ready_made, toy_pairs, write_corpus):
    assert Transliterator.load("en-ru").transliterate("Vavi")[0].text == "Вави"
    write_corpus([(a, b.replace("и", "ы")) for a, b in toy_pairs], toy_ready_made / "en-ru.tsv.gz")
    assert Transliterator.load("en-ru").transliterate("Vavi")[0].text == "Вавы"
    assert builds() == 2


def test_only_models_into_english_rank_by_the_lexicon(toy_ready_made):
    assert Transliterator.load("ru-en").inspect()["data"]["lexicons"][0]["words"] == 150
    assert not Transliterator.load("en-ru").inspect()["data"].get("lexicons")


@pytest.mark.parametrize("changed", ["lexicon.tsv.gz", "names-ru.tsv.gz", "ru.toml"])
def test_a_change_of_any_ingredient_names_another_file(toy_ready_made, monkeypatch, changed):
    shutil.copy(catalogue.language_file("ru"), toy_ready_made)
    monkeypatch.setattr(catalogue, "language_file", lambda code: toy_ready_made / f"{code}.toml")
    before = cached_file("ru-en")
    (toy_ready_made / changed).write_text("anna\n")
    assert cached_file("ru-en") != before


@pytest.mark.parametrize("kept", [0, 10, 5000])
def test_a_cut_file_is_built_anew(builds, kept):
    Transliterator.load("en-ru")
    whole = cached_file("en-ru").read_bytes()
    cached_file("en-ru").write_bytes(whole[:kept])
    Transliterator.load("en-ru")
    assert cached_file("en-ru").read_bytes() == whole


def test_with_no_writable_folder_a_model_is_still_built(builds, saved, monkeypatch, caplog):
    monkeypatch.setenv("NAMERANK_CACHE", str(saved("a file") / "cache"))
    assert Transliterator.load("en-ru").transliterate("Vavi")[0].text == "Вави"
    assert "Set NAMERANK_CACHE to a writable folder" in caplog.text


def test_a_file_of_that_name_wins_and_a_folder_does_not(builds, command, chinese_model, tmp_path):
    (tmp_path / "ru-en").mkdir()
    chinese_model.save(tmp_path / "en-ru")
    assert command("transliterate", "en-ru", "Anna").rows[0][2] != "Анна"
    assert builds() == 0
    assert command("transliterate", "ru-en", "Вави").rows[0][2] == "Vavi"


def test_the_name_serves_wherever_a_model_does(toy_ready_made, command):
    assert "v→в" in command("explain", "en-ru", "Vavi").out
    assert "A namerank transliterator" in command("inspect", "en-ru").out


def test_an_unknown_name_gets_the_choices(command):
    assert (
        "en-XX or XX-en, where XX is one of ru, zh"
        in command("transliterate", "en-xx", "Anna", status=2).err
    )


@pytest.mark.parametrize("kind", [Reranker, Matcher])
def test_a_ready_made_model_is_no_other_kind(builds, kind):
    with pytest.raises(NamerankError, match=f"transliterator, not a {kind.__name__.lower()}"):
        kind.load("en-ru")
    assert builds() == 0


def started(environment, cache):
    command = [sys.executable, "-m", "namerank", "transliterate", "en-th", "Anna"]
    env = environment | {"NAMERANK_CACHE": str(cache)}
    return subprocess.Popen(
        command, env=env, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
    )


def test_processes_share_one_build_even_after_its_builder_is_killed(
    environment, quick_builds, tmp_path
):
    environment = environment | quick_builds
    with started(environment, tmp_path) as killed:
        assert killed.stderr.readline().startswith("Building the model en-th")
        killed.send_signal(signal.SIGSTOP)
        others = [started(environment, tmp_path) for _ in range(2)]
        assert all(each.stderr.readline().startswith("Waiting for another") for each in others)
        (lock,) = tmp_path.iterdir()
        half_written = tmp_path / f".{lock.stem}.namerank.0123abcd.tmp"
        half_written.write_bytes(b"\x89namerank")
        time.sleep(0.1)
        killed.kill()
    (first, said), (second, also_said) = (each.communicate() for each in others)
    assert [each.returncode for each in others] == [0, 0]
    assert first == second != ""
    assert (said + also_said).count("Building") == 1
    assert "warning" not in said + also_said
    assert not half_written.exists()
