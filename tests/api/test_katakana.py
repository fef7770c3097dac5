"""Models see halves of kana, and users never do."""

import json
import random
import re
from itertools import product

import pytest

from namerank import Pair, Reranker, Transliterator
from namerank.arrays.strings import Strings
from namerank.orthography.notation import Notation
from namerank.orthography.side import Side
from namerank.orthography.transforms.kana import joined_kana
from namerank.training.lexicons import load_lexicons
from tests.api.toys import FixedGenerator, Watcher, fitted, texts, turned

SOUNDS = map("".join, product("kmnsr", "aiueo"))
KANA = dict(zip(SOUNDS, "カキクケコマミムメモナニヌネノサシスセソラリルレロ", strict=True))
HALF = re.compile("[ⓐ-ⓩ]")


def kana(name):
    return re.sub("[a-z]{2}", lambda sound: KANA[sound[0]], name).replace(" ", "・")


SEEN = [sound for sound in KANA if sound != "nu"]
WORDS = random.Random(0).sample(list(map("".join, product(SEEN, repeat=3))), 200)
PAIRS = [Pair(word, kana(word)) for word in WORDS[:160]]
NEW = WORDS[160:]
NAMES = [f"{a} {b}" for a, b in zip(WORDS[:120], WORDS[:20] * 6, strict=True)]
FULL_PAIRS = [Pair(name, kana(name)) for name in NAMES]


@pytest.fixture(scope="module")
def to_kana():
    return fitted(PAIRS)


@pytest.fixture(scope="module")
def from_kana():
    return fitted(turned(PAIRS))


def test_new_names_are_right_both_ways(to_kana, from_kana, tmp_path):
    to_kana.save(tmp_path / "model")
    loaded = Transliterator.load(tmp_path / "model")
    assert [texts(loaded, word)[0] for word in NEW] == list(map(kana, NEW))
    assert [texts(from_kana, kana(word))[0] for word in NEW] == NEW
    assert loaded.inspect()["data"]["target script"] == "KATAKANA"


def test_a_kana_that_training_lacked_is_read_and_written(to_kana, from_kana):
    assert texts(to_kana, "kanumo")[0] == "カヌモ"
    for name in ("カヌモ", "かぬも", "ｶﾇﾓ"):
        assert texts(from_kana, name)[0] == "kanumo"


def test_a_stand_in_lowers_the_confidence(from_kana):
    sure, guessed = from_kana.results(["カミモ", "ガミモ"])
    assert guessed.candidates == sure.candidates
    assert guessed.confidence == pytest.approx(sure.confidence / 2)


def test_copies_stay_as_typed(to_kana, from_kana):
    assert texts(from_kana, "カミポモ")[0] == "kamiポmo"
    assert texts(from_kana, "カミ ⓚⓐ")[0] == "kami ⓚⓐ"
    assert texts(to_kana, "kami カナ")[0] == "カミ カナ"


def test_parts_are_joined_as_katakana_are(to_kana):
    assert texts(to_kana, "kami mora")[0] == "カミ・モラ"


def test_segments_are_whole_kana(to_kana, from_kana):
    assert to_kana.explain("kamimo")[0].segments == [("ka", "カ"), ("mi", "ミ"), ("mo", "モ")]
    for each in [*to_kana.explain("kamrimos"), *from_kana.explain("カミモ")]:
        assert list(map("".join, zip(*each.segments, strict=True))) == [each.word, each.text]


@pytest.mark.parametrize("pairs", [PAIRS, FULL_PAIRS])
@pytest.mark.parametrize("generator", ["phrase", "memm"])
def test_a_name_with_nothing_better_gets_whole_kana(pairs, generator):
    model = fitted(pairs, generators=[generator])
    for name in ("k", "a", "skr", "mk ai", "kami s"):
        found = texts(model, name)
        assert len(set(found)) == len(found) > 0
        assert re.fullmatch("[ァ-・]+", "".join(found))
        assert not HALF.search(repr(model.explain(name, 50)))


def test_the_search_puts_whole_kana_first(to_kana):
    generator = to_kana._trained.first_stage.generator
    lists = generator.generate(Strings.of(NEW))
    assert not any(HALF.search(joined_kana(text)) for text in lists.targets.texts())


@pytest.mark.parametrize("words", ["auto", "apart"])
@pytest.mark.parametrize("symbols", [False, True])
def test_an_unread_word_is_copied_whole(words, symbols, caplog):
    pairs = [(target, " ".join(source) if symbols else source) for source, target in PAIRS[:40]]
    model = fitted(pairs, generators=[FixedGenerator()], words=words, target_symbols=symbols)
    (result,) = model.results(["カミ"])
    assert result.candidates[0].text.replace(" ", "") == "カミ"
    assert not HALF.search(caplog.text)


def test_a_generator_gets_and_gives_whole_kana():
    plugin, pairs = FixedGenerator("モラ", "ⓚ"), [Pair(target, target) for _, target in PAIRS[:20]]
    assert texts(fitted(pairs, generators=[plugin]), "カミ") == ["モラ", "k"]
    assert set(plugin.pairs) == set(pairs)
    assert plugin.sources[-1] == "カミ"


@pytest.mark.parametrize("pairs", [PAIRS, FULL_PAIRS])
def test_other_lists_reach_a_feature_group_in_whole_kana(pairs):
    watcher = Watcher()
    lists = {source: ["モラ", target.replace("・", ""), target] for source, target in pairs}
    reranker = Reranker(jobs=1, features=["generator-score"], extra_features=[watcher])
    (result,) = reranker.fit(lists, pairs).rerank({"kami": ["モラ", "カミ"]})
    assert [each.text for each in result.candidates] == ["カミ", "モラ"]
    assert watcher.seen[-1].segments == [("ka", "カ"), ("mi", "ミ")]
    assert not HALF.search(repr(watcher.seen))


def test_a_lexicon_is_in_the_letters_of_candidates(saved):
    loaded = load_lexicons(
        saved("カン\nﾏ\n"), notation=Notation(Side(()), Side.of("fold target", "split kana"))
    )
    assert set(loaded.common[0].texts()) == {"ⓚⓐン", "ⓜⓐ"}


def test_reports_on_full_names_have_whole_kana(caplog):
    too_long = Pair("ka s", "カ・" + "サシスセソ" * 4)
    swaps = [Pair(name, kana(" ".join(name.split()[::-1]))) for name in NAMES[::3]]
    pairs = [pair for at, pair in enumerate(FULL_PAIRS) if at % 3] + swaps
    # A warm start would win on so easy a task, and it has no indicators.
    options = {"rerank": True, "warm_start": False, "features": ["generator-score", "words"]}
    model = fitted([*pairs, too_long], **options)
    report = model.inspect(top=100)
    assert ["s", too_long.target[2:]] in report["data"]["unaligned word pairs"]
    assert not HALF.search(json.dumps(report["data"], ensure_ascii=False) + caplog.text)
    features = " ".join(name for name, _ in report["weights"]["reranker, indicators"])
    shown = set(re.findall(r"spelling(?:\[..\])?=(\S+)", features))
    assert shown & set(map(kana, WORDS))
    assert not HALF.search("".join(shown))


def test_a_double_hyphen_among_single_words_does_not_make_hyphens_of_spaces():
    pairs = [*turned(PAIRS), ("カミ＝モラ", "kami-mora")]
    assert texts(fitted(pairs), "モラ カミ")[0] == "mora kami"
