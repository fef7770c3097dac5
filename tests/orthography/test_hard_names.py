"""Inputs of kinds that break other transliteration tools."""

import logging
import math
import unicodedata

import pytest

from namerank import Transliterator
from namerank.arrays.strings import Strings
from namerank.orthography.readings import NO_TONE

TO_KANA = dict(zip("aiueo", "アイウエオ", strict=True)) | {"n": "ン", "na": "ナ", "ga": "ガ"}


def texts(model, name, n=10):
    return [each.text for each in model.transliterate(name, n)]


def best(model, name):
    return texts(model, name, 1)[0]


@pytest.fixture(scope="module")
def from_chinese(chinese_pairs):
    pairs = [(target, source) for source, target in chinese_pairs[:300]]
    return Transliterator(jobs=1).fit([*pairs, ("约翰", "John"), ("方", "Fang"), ("马", "Ma")])


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        ("Strauß", "Strauss"),
        ("Łukas", "Lukas"),
        ("Æsir", "Aesir"),
        ("Nuyễn", "Nuyen"),
        ("ANNA", "anna"),
        ("ａｎｎａ", "Anna"),
        ("O’Neil", "O'Neil"),
        ("\u200eAn\xadna", "Anna"),
        ("Mary\xa0 Ann", "Mary Ann"),
    ],
)
def test_other_forms_get_the_usual_forms_list(toy_model, caplog, typed, usual):
    assert toy_model.transliterate(typed) == toy_model.transliterate(usual)
    assert not caplog.text


@pytest.mark.parametrize(("typed", "usual"), [("約翰", "约翰"), ("⽅", "方")])
def test_other_han_forms(from_chinese, typed, usual):
    assert from_chinese.transliterate(typed) == from_chinese.transliterate(usual)


@pytest.mark.parametrize("typed", ["ｶﾞﾝﾅ", "がんな"])
def test_other_kana_forms(typed):
    model = Transliterator().fit([(kana, latin) for latin, kana in TO_KANA.items()])
    assert best(model, typed) == best(model, "ガンナ") == "ganna"


def test_a_model_trained_on_capitals_reads_any_case():
    model = Transliterator().fit([("ANNA", "АННА"), ("NINA", "НИНА"), ("IVAN", "ИВАН")])
    assert model.transliterate("Vanna") == model.transliterate("VANNA")
    assert best(model, "vanna") == "ВАННА"


def test_unknown_characters_are_copied_with_one_warning(toy_model, caplog):
    found = list(toy_model.transliterate_many(["la#na", "007", "ma#ra"], 1))
    assert [each[0].text.lower() for each in found] == ["ла#на", "007", "ма#ра"]
    assert [record.levelno for record in caplog.records] == [logging.WARNING]
    assert "# 0 7" in caplog.text


@pytest.mark.parametrize(
    ("name", "expected"),
    [("Mara Lana", "Мара Лана"), ("mara-lana", "Мара-Лана"), ("Mara, Lana", "Мара, Лана")],
)
def test_every_word_is_transliterated(toy_model, name, expected):
    assert best(toy_model, name) == expected


@pytest.mark.parametrize("name", ["Mary Ann", "Mary-Ann", "Mary, Ann", "Mary - Ann"])
def test_words_are_joined_as_the_target_script_does(chinese_model, name):
    assert best(chinese_model, name) == "·".join(best(chinese_model, w) for w in ("Mary", "Ann"))


def test_an_apostrophe_loses_no_part(chinese_model):
    assert best(chinese_model, "O'Neil") == best(chinese_model, "O") + best(chinese_model, "Neil")


@pytest.mark.parametrize("count", [1, 60])
def test_words_are_joined_as_in_training(toy_pairs, count):
    couples = zip(toy_pairs[:count], toy_pairs[count:], strict=False)
    joined = [(f"{a} {b}", f"{x}={y}") for (a, x), (b, y) in couples]
    model = Transliterator(jobs=1, rerank=False).fit(toy_pairs + joined)
    assert best(model, "Mara Lana") == "Мара=Лана"


def test_targets_with_spaces(toy_pairs):
    def spaced(target):
        return "".join(c + " " * (c in "аеиоуя") for c in target.lower()).strip()

    model = Transliterator(jobs=1).fit([(source, spaced(target)) for source, target in toy_pairs])
    found = texts(model, "Maralana", 50)
    assert found[0] == "ма ра ла на"
    assert all(text == " ".join(text.split()) for text in found)


@pytest.mark.parametrize("name", ["h", "'", "\u0301", "兙", "ß" * 200, "a " * 99 + "a", "ﷺ" * 200])
def test_there_is_always_a_candidate(chinese_model, name):
    found = chinese_model.transliterate(name)
    assert found
    assert all(each.text and math.isfinite(each.probability) for each in found)


def test_a_pair_with_a_long_target_is_used_or_listed(toy_pairs, caplog):
    hard = [("Q", "Кью"), ("W", "Дабльюдабльюдаблью")]
    model = Transliterator(jobs=1, rerank=False).fit(toy_pairs + hard)
    assert best(model, "Q") == "Кью"
    assert model.inspect()["data"]["unaligned pairs"] == [list(hard[1])]
    assert "Left out 1 pair" in caplog.text
    assert "W → Дабльюдабльюдаблью" in caplog.text


@pytest.mark.parametrize(
    "pairs",
    [
        [("X", "埃克斯"), ("Anderson", "安德森"), ("Mary Ann", "玛丽·安")],
        [("史密斯", "Smith"), ("麦当劳", "McDonald"), ("奥尼尔", "O’Neil")],
        [("alizadeh", "علی\u200cزاده"), ("ali", "علی"), ("reza", "رضا")],
        [("kim", "김"), ("minsu", "민수"), ("suki", "수키")],
        [("nikos", "Νίκος"), ("sofia", "Σοφία"), ("kostas", "Κώστας")],
    ],
)
def test_three_pairs_are_returned_as_written(caplog, pairs):
    model = Transliterator().fit(pairs)
    assert [(source, best(model, source)) for source, _ in pairs] == pairs
    assert "scant" in caplog.text


def test_new_candidates_use_the_presentation_forms_of_the_training_targets():
    letters = {"b": "BEH", "t": "TEH", "s": "SEEN", "m": "MEEM", "n": "NOON"}

    def shaped(name):
        places = ["INITIAL", *["MEDIAL"] * (len(name) - 2), "FINAL"]
        forms = (f"ARABIC LETTER {letters[c]} {p} FORM" for c, p in zip(name, places, strict=True))
        return "".join(map(unicodedata.lookup, forms))

    names = [a + b + c for a in letters for b in letters for c in letters]
    model = Transliterator(jobs=1).fit([(name, shaped(name)) for name in names])
    assert best(model, "mstbn") == shaped("mstbn")


def test_characters_with_no_reading_leave_the_others_theirs(from_chinese):
    assert best(from_chinese, "AB·马").split() == ["AB", best(from_chinese, "马")]
    assert best(from_chinese, "兙马").lower() == "兙" + best(from_chinese, "马").lower()


def test_tones_and_pinyin_stay_with_their_characters():
    pairs = [("ab ma", "AB·马"), ("kema", "兙马"), ("mala", "马拉"), ("lama", "拉马")]
    readings = Transliterator().fit(pairs)._model.resources.readings
    names = Strings.of(["ab·马", "兙马拉"])
    assert readings.pinyin(names).texts() == ["ab·ma", "兙mala"]
    assert readings.tones(names).texts() == [NO_TONE * 3 + "3", NO_TONE + "31"]
