import pickle

import pandas as pd
import pytest

from namerank import NamerankError, Transliterator
from namerank.ready_made import catalogue
from namerank.ready_made.auto import AutoModel, model_of
from namerank.ready_made.latin_letters import foreign_letters
from namerank.ready_made.scripts import writings


@pytest.fixture
def auto(ready_made, monkeypatch):
    """It shares the models that other tests have loaded."""
    monkeypatch.setattr(AutoModel, "model", lambda _, code: ready_made(model_of(code))._trained)
    return Transliterator.load("auto-en")


def test_every_language_has_its_script():
    assert writings().keys() == catalogue.LANGUAGES.keys()


def test_each_name_goes_to_its_language(auto):
    expected = {
        "Владимир Путин": ("ru-en", "Vladimir Putin"),
        "Олександр Усик": ("uk-en", "Oleksandr Usyk"),  # all its letters are Russian too
        "علی خامنه‌ای": ("fa-en", "Ali Khamenei"),
        "عبد الله": ("ar-en", "Abdullah"),
        "习近平": ("zh-en", "Xi Jinping"),
        "山田太郎": ("ja-en", "Yamada Taro"),
        "Jоhn Smith": ("unchanged", "John Smith"),
        "José García": ("unchanged", "José García"),
    }
    found = {each.source: (each.model, each.candidates[0].text) for each in auto.results(expected)}
    assert found == expected


def test_an_origin_settles_the_language(auto):
    results = auto.results(["林", "林", "Галина", "Галина"], origins=["CN", "Japan", "RU", "UKR"])
    texts = [each.candidates[0].text for each in results]
    assert texts == ["Lin", "Hayashi", "Galina", "Halyna"]


def test_what_no_model_reads_is_in_latin_letters_and_marked(auto):
    names = ["முருகன்", "Нұрсұлтан Назарбаев", "Қасым", "Иванов 王", "ᘚᘛᘜов ዮሐንов", "ኃይሌ ٣"]
    done = auto.table(pd.Series([*names, "John Smith"]))
    assert not foreign_letters("".join(done["name_transliterated"]))
    assert done["name_transliterated"][1].startswith("Nursultan Nazarba")
    assert list(map(bool, done["name_review"])) == [True] * len(names) + [False]
    assert done["name_review"][1].startswith("unknown letters: ұ")


@pytest.mark.parametrize(
    ("name", "answer"),
    [("Иван Smith", "Ivan Smith"), ("Пётр I", "Pyotr I"), ("Антон Чехов 2nd", "Anton Chekhov 2nd")],
)
def test_a_second_script_or_a_number_lowers_the_confidence(auto, name, answer):
    (result,) = auto.results([name])
    assert result.candidates[0].text == answer
    assert 0.3 < result.confidence < 0.6
    assert "copied" not in auto.table(pd.Series([name]))["name_review"][0]


def test_a_standard_goes_to_the_models_that_have_it(auto, caplog):
    results = auto.results(["Юрий", "عبد الله"], standard="passport")
    assert [each.candidates[0].text for each in results] == ["Iurii", "Abdullah"]
    assert "no standard 'passport' for ar-en" in caplog.text
    with pytest.raises(NamerankError, match="choose from passport"):
        auto.transliterate("Юрий", standard="visa")


def test_it_explains_and_pickles_but_is_not_saved(auto, tmp_path):
    assert [each.text for each in auto.explain("习近平", n=1)] == ["Xi", "Jinping"]
    assert pickle.loads(pickle.dumps(auto)).transliterate("习近平")[0].text == "Xi Jinping"
    with pytest.raises(NamerankError, match="load one of them"):
        auto.save(tmp_path / "auto.namerank")


def test_a_ready_made_model_pickles(ready_made):
    model = ready_made("ru-en")
    copy = pickle.loads(pickle.dumps(model))
    assert copy.transliterate("Антон Чехов") == model.transliterate("Антон Чехов")


@pytest.mark.parametrize(
    ("name", "advice"),
    [("김민수", "read by ko-en; auto-en"), ("Андрій", "read by uk-en"), ("Smith", "read by en-ru")],
)
def test_a_warning_names_the_model_that_can_read_a_name(ready_made, caplog, name, advice):
    ready_made("ru-en").transliterate(name)
    assert advice in caplog.text
