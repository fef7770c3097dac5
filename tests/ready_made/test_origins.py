"""A ready-made model reads a name by where it comes from."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pycountry
import pytest

from namerank import NamerankError, Transliterator
from namerank.names.countries import ANYWHERE, Countries
from namerank.names.language import Language
from namerank.ready_made import catalogue
from scripts.ready_made.origin_names import origin_names

CASES = json.loads((Path(__file__).parents[1] / "cases/people/names.json").read_text("utf-8"))
COUNTRIES, SHARES = Countries.read(catalogue.ORIGINS)


def answer(model, name, origin=None):
    result = next(model.results([name], origin=origin))
    return result.candidates[0].text, result.origin


@pytest.fixture(scope="module")
def russian(ready_made):
    return ready_made("en-ru")


@pytest.mark.parametrize(
    "case", [each for each in CASES if "origin" in each], ids=lambda each: each["name"]
)
def test_a_case_has_its_exact_form(ready_made, case):
    model = ready_made(case["model"])
    assert re.fullmatch(case["right"], answer(model, case["name"], case["origin"])[0])


@pytest.mark.parametrize(
    ("name", "origin", "text", "taken"),
    [
        ("Jean Sartre", None, "Жан Сартр", "French"),
        ("Jean Taylor", None, "Джин Тейлор", "English"),
        ("Dr. Jean Sartre", None, "д-р Жан Сартр", "French"),
        ("Jan Janssens", "BE", "Ян Янссенс", "Dutch"),
        ("Michel Lambert", "Belgium", "Мишель Ламбер", "French"),
        ("Jorge Gutiérrez", "US", "Хорхе Гутьеррес", "Spanish"),
        ("Charles Martin", "french", "Шарль Мартен", "French"),
        ("Jean Sartre", "Antarctica", "Жан Сартр", "French"),
        ("Jean Sartre", "Yoruba", "Жан Сартр", "French"),
        ("Ivan Petrov", None, "Иван Петров", "Russian"),
    ],
)
def test_all_words_and_the_country_are_evidence(russian, name, origin, text, taken):
    assert answer(russian, name, origin) == (text, taken)


def test_explanations_and_a_saved_model_agree_with_the_answer(russian, tmp_path):
    russian.save(tmp_path / "m")
    loaded = Transliterator.load(tmp_path / "m")
    for origin in (None, "FR", "GB"):
        text, taken = answer(russian, "Charles Martin", origin)
        assert answer(loaded, "Charles Martin", origin) == (text, taken)
        firsts = [e for e in loaded.explain("Charles Martin", origin=origin) if 1 in e.part_of]
        assert [(e.text, e.origin) for e in firsts] == [(word, taken) for word in text.split()]


def test_an_answer_does_not_depend_on_its_batch(russian):
    names = ["Charles Martin", "Jean Sartre", "Charles Martin", "007", "Michel", "Charles Martin"]
    origins = ["FR", None, "UK", "DE", "", None]
    together = list(russian.results(names, origins=origins))
    alone = [next(russian.results([a], origin=b)) for a, b in zip(names, origins, strict=True)]
    assert list(map(repr, together)) == list(map(repr, alone))


@pytest.mark.parametrize("name", ["Yuriko Suzuki", "Suzuki Yuriko"])
def test_korean_puts_a_japanese_family_name_first(ready_made, name):
    assert answer(ready_made("en-ko"), name) == ("스즈키 유리코", "Japanese")


def test_a_word_in_kanji_says_nothing_of_a_foreign_origin(ready_made):
    assert answer(ready_made("ja-en"), "ジョン・山田") == ("John Yamada", "English")


@pytest.mark.parametrize(("origin", "particle"), [("French", "ド"), ("Spanish", "デ")])
def test_a_particle_is_read_as_the_rest_of_the_name(ready_made, origin, particle):
    text, _ = answer(ready_made("en-ja"), "Gabriel de Lima", origin)
    assert text.split("・")[1] == particle


@pytest.mark.parametrize(
    ("model", "name", "origin", "text"),
    [
        ("ru-en", "Шнайдер", "RU", "Sh"),
        ("ru-en", "Шнайдер", "DE", "Schneider"),
        ("zh-en", "許志強", "TW", "Hsu Chih-chiang"),
        ("zh-en", "許志強", "CN", "Xu Zhiqiang"),
        ("zh-en", "郭子健", "Taiwan", "Kuo Tzu-chien"),
        ("ar-en", "جمال", "EG", "Gamal"),
        ("ar-en", "رشيد", "MA", "Rachid"),
        ("ar-en", "رشيد", "SA", "Rash"),
    ],
)
def test_into_english_a_country_has_its_own_spelling(ready_made, model, name, origin, text):
    assert answer(ready_made(model), name, origin)[0].startswith(text)


def test_traditional_characters_make_pinyin_less_sure(ready_made):
    simplified, traditional = ready_made("zh-en").results(["许志强", "許志強"])
    assert [text for text, _ in traditional.candidates[:2]] == ["Xu Zhiqiang", "Hsu Chih-chiang"]
    assert traditional.confidence < 0.7 * simplified.confidence


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "FR") for typed in ("FR", "fr", "fra", " FRANCE ", "French Republic")),
        *((typed, "GB") for typed in ("UK", "uk", "GBR", "the United Kingdom", "England")),
        *((typed, "TR") for typed in ("Turkey", "Türkiye", "turkiye")),
        ("NA", "NA"),
        ("ar", "AR"),
        ("Côte d’Ivoire", "CI"),
        ("South Korea", "KR"),
        ("GERMAN", "German"),
        ("Slovak", "Czech"),
        ("Zulu", ""),
        *((typed, None) for typed in ("ja", "Frence", "12", "*")),
    ],
)
def test_an_origin_is_a_country_or_a_language(typed, meant):
    assert COUNTRIES.resolve(typed) == meant


def test_anything_else_is_refused_with_a_remedy(russian):
    with pytest.raises(NamerankError, match="no origin 'Frence'; give a country by its ISO code"):
        russian.transliterate("Jean", origin="Frence")


def test_the_files_agree_on_origins_and_countries():
    codes = {each.alpha_2 for each in pycountry.countries} | {"XK"}
    assert {row.origin for row in origin_names()} == set(SHARES)
    assert set(COUNTRIES.origins) <= codes
    assert set(COUNTRIES.names.values()) <= codes | set(SHARES)
    assert {a for code in codes for a in COUNTRIES.shares(code)} == {*SHARES, ANYWHERE}
    for code in catalogue.LANGUAGES:
        language = Language.read(catalogue.language_file(code))
        customs = *language.family_first, *language.unspaced, *language.particles_by_origin
        assert {language.origin, *customs} <= set(SHARES)
        assert {*language.by_country, *language.variant_letters} <= codes


def test_the_confidence_is_fitted_on_full_names(ready_made):
    names, references, _ = zip(*catalogue.rows_of(catalogue.people_file("hy")), strict=True)
    fitted = ready_made("en-hy")
    plain = Transliterator._holding(replace(fitted._trained, name_calibrator=None))
    before, after = (list(each.results(names, 1)) for each in (plain, fitted))
    assert before == after
    right = sum(a.candidates[0].text == b for a, b in zip(after, references, strict=True))
    assert sum(each.confidence for each in after) == pytest.approx(right, abs=0.06 * len(names))
    assert [each.confidence for each in before] != [each.confidence for each in after]
    assert next(fitted.results(["安娜"])).confidence == 0
