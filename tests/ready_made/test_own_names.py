"""Whose name it is, and how each country's own people spell theirs."""

import csv
import json
import math
import pickle
import re
from pathlib import Path

import iuliia
import pytest

from namerank import NamerankError, Transliterator
from namerank.storage.model_file import save_model

TESTS = Path(__file__).parents[1]
CASES = json.loads((TESTS / "cases/people/names.json").read_text("utf-8"))
with (TESTS / "names/standard_examples.tsv").open(encoding="utf-8") as file:
    EXAMPLES = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def texts(model, name, n=10, **options):
    return [each.text for each in model.transliterate(name, n, **options)]


def confidence(model, name, **options):
    return next(model.results([name], **options)).confidence


@pytest.mark.parametrize(
    "case", [each for each in CASES if "origin" not in each], ids=lambda each: each["name"]
)
def test_a_case_has_its_exact_form(ready_made, case):
    assert re.fullmatch(case["right"], texts(ready_made(case["model"]), case["name"])[0])


@pytest.mark.parametrize(
    ("model", "name", "first"),
    [
        ("zh-en", "毛澤東", "Mao Zedong"),
        ("zh-en", "欧阳娜娜", "Ouyang Nana"),
        ("zh-en", "单雄信", "Shan Xiongxin"),
        ("zh-en", "重庆", "Chongqing"),
        ("zh-en", "西安", "Xi'an"),
        ("zh-en", "林肯", "Lincoln"),
        ("zh-en", "王先生", "Mr. Wang"),
        ("zh-en", "约翰·F·肯尼迪", "John F. Kennedy"),
        ("zh-en", "史密斯，约翰", "Smith, John"),
        ("zh-en", "姚明/刘翔", "Yao Ming/Liu Xiang"),
        ("en-zh", "Wei Zhang", "张伟"),
        ("en-zh", "Robert Smith Jr.", "小罗伯特·史密斯"),
        ("ko-en", "남궁민", "Namgung Min"),
        ("ko-en", "재인 문", "Moon Jae-in"),
        ("ko-en", "문, 재인", "Moon, Jae-in"),
        ("en-ko", "Heung-min Son", "손흥민"),
        ("en-ko", "Park, Jisung", "박지성"),
        ("ja-en", "井上春樹", "Inoue Haruki"),
        ("ja-en", "佐々木さくら", "Sasaki Sakura"),
        ("ja-en", "やまだたろう", "Yamada Taro"),
        ("ja-en", "ジョン・山田", "John Yamada"),
        ("ja-en", "山田太郎 (やまだ)", "Yamada Taro (Yamada)"),
        ("ar-en", "عبد العزيز بوتفليقة", "Abdelaziz Bouteflika"),
        ("ar-en", "د. احمد زويل", "Dr. Ahmed Zewail"),
        ("en-ar", "Abd al-Rahman bin Khalid", "عبد الرحمن بن خالد"),
        ("en-ar", "Salah al-Din", "صلاح الدين"),
        ("fa-en", "علي كريمي", "Ali Karimi"),
        ("en-fa", "Ali Hosseinzadeh", "علی حسین\u200cزاده"),
        ("el-en", "ΓΕΩΡΓΙΟΣ ΠΑΠΑΔΟΠΟΥΛΟΣ", "Georgios Papadopoulos"),
        ("ru-en", "Джон Смит", "John Smith"),
        ("ru-en", "д-р Иванов, А. С.", "Dr. Ivanov, A. S."),
        ("ru-en", "Ивaнов (2)", "Ivanov (2)"),
        ("en-ru", "Smith Jr., John", "Смит младший, Джон"),
        ("en-ru", "Robert De Niro III", "Роберт Де Ниро III"),
        ("en-ru", "Miss", "Мисс"),
        ("en-ru", "...", "..."),
        ("en-hi", "MS Sharma", "एम.एस. शर्मा"),
        ("hi-en", "पी॰ वी॰ सिंधु", "P. V. Sindhu"),
        ("th-en", "นายสมชาย", "Mr. Somchai"),
        ("th-en", "ดรุณี", "Darunee"),
    ],
)
def test_a_name_of_each_kind(ready_made, model, name, first):
    assert texts(ready_made(model), name)[0] == first


@pytest.mark.parametrize(
    ("model", "name", "first", "ruled_out"),
    [
        ("ar-en", "حَسَن", "Hassan", "Husn"),
        ("ar-en", "حُسْن", "H[uo]sn", "Hassan"),
        ("ar-en", "سُلَيْم", "S[uo]l[ae][iy]m", "Salim"),
        ("he-en", "בָּרָק", "Barak", "Berek"),
        ("he-en", "בֶּרֶק", "Berek", "Barak"),
    ],
)
def test_vowel_marks_rule_out_other_readings(ready_made, model, name, first, ruled_out):
    found = texts(ready_made(model), name, 50)
    assert re.fullmatch(first, found[0])
    assert ruled_out not in found


def test_the_words_of_a_name_keep_one_style(ready_made):
    found = texts(ready_made("ru-en"), "Анна Михайловна Михайлова", 2)
    assert found == ["Anna Mikhailovna Mikhailova", "Anna Mikhaylovna Mikhaylova"]


def test_a_standards_spelling_is_among_the_candidates(ready_made):
    assert "Iuliia Iurevna Zaitseva" in texts(ready_made("ru-en"), "Юлия Юрьевна Зайцева", 20)


def test_guessed_characters_have_a_low_confidence(ready_made):
    assert (
        confidence(ready_made("en-zh"), "Li Yijing")
        < 0.3
        < 0.9
        < confidence(ready_made("zh-en"), "李怡静")
    )


def test_an_option_puts_the_given_name_first(ready_made):
    assert texts(ready_made("zh-en"), "习近平", given_first=True)[0] == "Jinping Xi"
    assert texts(ready_made("zh-en"), "莎士比亚", given_first=True)[0] == "Shakespeare"
    with pytest.raises(NamerankError, match="leave out --given-first"):
        ready_made("ru-en").transliterate("Иван", given_first=True)


@pytest.mark.parametrize(
    "key", dict.fromkeys((e["language"], e["standard"]) for e in EXAMPLES), ids=" ".join
)
def test_a_standard_spells_its_examples(ready_made, key):
    right = {e["name"]: e["spelling"] for e in EXAMPLES if (e["language"], e["standard"]) == key}
    results = ready_made(f"{key[0]}-en").results(right, standard=key[1])
    assert {source: candidates[0].text for source, candidates in results} == right


def test_russian_passports_agree_with_a_library(ready_made):
    name = "Съешь Ещё Этих Мягких Французских Булок Да Выпей Же Чаю"
    found = texts(ready_made("ru-en"), name, standard="passport")
    assert found == [iuliia.ICAO_DOC_9303.translate(name)]


@pytest.mark.parametrize(
    ("name", "spelled", "sure"),
    [
        ("ЖУКОВ-Щукин, Ю.", "ZHUKOV-Shchukin, Iu.", 1),
        ("фон МакКейн", "fon MakKein", 1),
        ("Ґоґа", "Ґoґa", 0),
    ],
)
def test_a_standard_keeps_case_and_copies_other_letters(ready_made, name, spelled, sure, caplog):
    (result,) = ready_made("ru-en").results([name], standard="passport")
    assert (result.candidates, result.confidence) == ([(spelled, 1.0)], sure)
    assert ("Copied through" in caplog.text) == (not sure)


def test_a_model_that_lacks_a_standard_lists_its_own(ready_made, toy_model):
    with pytest.raises(NamerankError, match=r"no standard 'ala-lc'; choose from passport$"):
        ready_made("el-en").transliterate("Νίκος", standard="ala-lc")
    for model in (toy_model, ready_made("en-ru")):
        with pytest.raises(NamerankError, match="it has none"):
            model.transliterate("Anna", standard="passport")


@pytest.mark.parametrize(
    ("model", "name"), [("ru-en", "д-р Юрий Зайцев"), ("ko-en", "남궁민"), ("ar-en", "عبد الله")]
)
def test_an_answer_is_the_same_saved_sent_cut_or_in_a_batch(ready_made, tmp_path, model, name):
    built = ready_made(model)
    built.save(tmp_path / "model")
    whole = built.transliterate(name, 50)
    assert math.fsum(each.probability for each in whole) == pytest.approx(1)
    assert Transliterator.load(tmp_path / "model").transliterate(name, 50) == whole
    assert pickle.loads(pickle.dumps(built)).transliterate(name, 3) == whole[:3]
    assert list(built.transliterate_many([name[:2], name, "7"], 50))[1] == whole


@pytest.mark.parametrize(
    "damage",
    [
        {"usual": {"rules": ["(→a"]}},
        {"own_share": 0.0},
        {"titles": {"a": 1}},
        {"gap": 1},
        {"particles_by_origin": {"French": 1}},
        {"countries": {"TW": {"x": 1}}},
    ],
)
def test_a_damaged_language_is_refused(ready_made, tmp_path, damage):
    state = ready_made("ka-en")._trained.state()
    state["parser"]["language"] |= damage
    save_model(tmp_path / "model", "transliterator", state)
    with pytest.raises(NamerankError, match="damaged"):
        Transliterator.load(tmp_path / "model")


@pytest.mark.parametrize(
    ("model", "name"), [("ru-en", "Юрий Зайцев"), ("ru-en", "Джон Смит"), ("ja-en", "山田太郎")]
)
def test_explanations_make_up_the_candidates(ready_made, model, name):
    found = ready_made(model).explain(name, 50)
    for rank, text in enumerate(texts(ready_made(model), name, 3), 1):
        assert " ".join(each.text for each in found if rank in each.part_of) == text
    assert all(sum(each.shares.values()) == pytest.approx(each.score) for each in found)


def test_the_commands_take_the_options(ready_made, command, file_of):
    model = file_of(ready_made("ko-en"))
    options = "--standard", "passport", "--given-first"
    assert command("transliterate", model, "홍빛나", *options).rows[0][2] == "Bitna Hong"
    assert "Bitna" in command("explain", model, "홍빛나", *options).out
    assert (
        "choose from passport"
        in command("transliterate", model, "홍", "--standard=x", status=2).err
    )


@pytest.mark.filterwarnings("ignore:Using `httpx`")
def test_the_routes_take_the_options():
    from fastapi.testclient import TestClient

    from namerank.server.app import create_app
    from namerank.server.scheduler import Scheduler
    from namerank.server.served_models import ServedModels
    from namerank.server.site import Site

    models, asked = ServedModels(["ko-en"]), {"model": "ko-en", "standard": "passport"}
    asked |= {"given_first": True}
    client = TestClient(create_app(models, Scheduler(models), Site()), "http://localhost")
    one = client.get("/transliterate", params=asked | {"name": "홍빛나"}).json()
    assert one["candidates"][0]["text"] == "Bitna Hong"
    assert client.post("/transliterate", json=asked | {"names": ["홍빛나"]}).json() == {
        "results": [one]
    }
    assert client.post("/explain", json=asked | {"name": "홍빛나"}).json()[0]["text"] == "Bitna"
    assert client.post("/explain", json=asked | {"name": "홍", "standard": "x"}).status_code == 422
    assert client.get("/models").json()[0]["standards"] == ["passport"]
