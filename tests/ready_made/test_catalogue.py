"""What is bundled for the ready-made models."""

import json
import re
from functools import cache

import pytest

from benchmarks.ready_made import checksum, held_out
from namerank import ready_made_models
from namerank.data.records import TrainingPair
from namerank.ready_made import catalogue
from namerank.ready_made.house_style import _without_origins
from scripts.ready_made.alphabets import SCRIPTS
from scripts.trained_models.parsers import dictionary

FIGURES = json.loads(catalogue.FIGURES.read_bytes())
OBSCENE = re.compile(r"fuck|\bbitch|\bporno?\b|\bхуй\b|пизд|قحبة|شرموطة", re.IGNORECASE)


@cache
def rows(name):
    return list(catalogue.rows_of(catalogue.corpus_file(name)))


def pairs_of(name, source):
    own = (row for row in rows(name) if row[0] == source)
    return [TrainingPair(a, b, int(count), origin=origin) for a, b, count, origin in own]


def test_the_corpora_take_thirteen_megabytes_at_most():
    assert sum(path.stat().st_size for path in catalogue.FOLDER.glob("*.*")) <= 13 * 10**6


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_the_figures_are_of_this_model_and_of_names_that_it_lacks(name):
    assert FIGURES[name]["checksum"] == checksum(name), "measure again, as CONTRIBUTING.md says"
    assert FIGURES[name]["pairs"] == len(rows(name))
    held = {pair.source for pair in held_out(name)}
    assert len(held) >= FIGURES[name]["held_out"] >= 100
    assert held.isdisjoint(source for source, *_ in rows(name))


@pytest.mark.parametrize("language", catalogue.LANGUAGES)
def test_a_corpus_has_only_its_languages_letters(language):
    spellings = {row[1] for row in rows(f"en-{language}")} | {r[0] for r in rows(f"{language}-en")}
    script = SCRIPTS[language]
    word = re.compile(script.languages[language].word)
    words = {each for spelling in spellings for each in script.split(spelling.lower())}
    assert [each for each in words if not word.fullmatch(each)] == []
    assert all(row[1].isascii() for row in rows(f"{language}-en"))
    assert not OBSCENE.search("\n".join(map("\t".join, rows(f"en-{language}"))))


@pytest.mark.parametrize(
    ("name", "source", "usual"),
    [
        ("en-ru", "George", "Джордж"),
        ("en-ru", "Shakespeare", "Шекспир"),
        ("ru-en", "Пётр", "Pyotr"),
        ("ru-en", "Петров", "Petrov"),
        ("ru-en", "Ш", "Sh"),
        ("ru-en", "А", "A"),
        ("ru-en", "Лев", "Lev"),
        ("ru-en", "Вишневский", "Vishnevsky"),
        ("uk-en", "Олександр", "Oleksandr"),
        ("he-en", "משה", "Moshe"),
        ("he-en", "כהן", "Cohen"),
        ("en-zh", "Smith", "史密斯"),
        ("ja-en", "ロドリゲス", "Rodriguez"),
        ("zh-en", "王", "Wang"),
        ("en-hi", "Sharma", "शर्मा"),
        ("en-hi", "New", "न्यू"),
        ("ko-en", "이", "Lee"),
    ],
)
def test_a_well_known_name_has_its_usual_spelling(name, source, usual):
    repeated = [pair for pair in _without_origins(pairs_of(name, source)) if pair.occurrences > 1]
    assert [pair.target for pair in repeated] == [usual]


@pytest.mark.parametrize(
    ("name", "source"),
    [("en-th", "Pornchai"), ("en-hi", "Nayak"), ("en-ja", "Kant"), ("ru-en", "Олеговна")],
)
def test_a_real_name_is_not_taken_for_an_obscenity(name, source):
    assert source in {row[0] for row in rows(name)}


def test_a_dictionarys_word_has_no_capital_after_its_apostrophe():
    words = [row.word for row in dictionary(catalogue.dictionary_file("uk")) if "'" in row.word]
    assert words and all(word[1:].islower() for word in words)


def test_chinese_has_no_japanese_readings():
    assert {"伸志", "和子", "一雄", "彰一郎", "八十川"}.isdisjoint(row[0] for row in rows("zh-en"))


def test_the_command_lists_them_and_loads_none(command, monkeypatch, tmp_path):
    monkeypatch.setenv("NAMERANK_CACHE", str(tmp_path / "cache"))
    listed = json.loads(command("models", "--json").out)
    assert [each["name"] for each in listed] == catalogue.NAMES
    assert all(0 < each["acc"] < each["top10"] < 1 for each in listed)
    lines = command("models").out.splitlines()[1 : len(listed) + 1]
    assert [line.endswith("weak") for line in lines] == [each.weak for each in ready_made_models()]
    assert {each["weak"] for each in listed} == {True, False}
    for each, line in zip(listed, lines, strict=True):
        if own := each["people"]:
            assert f"{own['acc']:.2f}" in line
            assert each["weak"] == (own["acc"] < 0.3 or own["top10"] < 0.7)
    assert not (tmp_path / "cache").exists()


def test_the_command_lists_what_origins_each_knows(command):
    lines = dict(line.split(": ") for line in command("models", "--origins").out.splitlines())
    wanted = "English French German Spanish Portuguese Italian Dutch Polish Czech Swedish Danish"
    wanted += (
        " Norwegian Finnish Icelandic Turkish Vietnamese Arabic Indian Chinese Korean Japanese"
    )
    assert list(lines) == catalogue.NAMES
    for name in ("en-ru", "en-ja", "en-ko"):
        assert set(lines[name].split(", ")) >= set(wanted.split())
