"""Leading vowels move once on the way in, and once on the way out."""

import random
import re
from itertools import product

import pytest

from namerank import Pair, Reranker, Transliterator
from namerank.orthography.notation import Notation
from namerank.orthography.side import Side
from namerank.orthography.transforms.leading_vowels import in_spoken_order
from namerank.training.lexicons import load_lexicons
from tests.api.toys import FixedGenerator, Watcher, fitted, texts, turned

CONSONANTS = dict(zip("kmnst", "กมนสต", strict=True))
VOWELS = {"a": "{}า", "e": "เ{}", "o": "โ{}", "i": "ไ{}"}
SYLLABLES = {c + v: VOWELS[v].format(CONSONANTS[c]) for c, v in product(CONSONANTS, VOWELS)}
STRAY = re.compile("[เโไ](?![ก-ฮ])")


def thai(name):
    return re.sub("[a-z]{2}", lambda syllable: SYLLABLES[syllable[0]], name)


WORDS = random.Random(0).sample(list(map("".join, product(SYLLABLES, repeat=3))), 200)
PAIRS = [Pair(word, thai(word)) for word in WORDS[:160]]
NEW = WORDS[160:]
NAMES = [f"{a} {b}" for a, b in zip(WORDS[:120], WORDS[:20] * 6, strict=True)]
FULL_PAIRS = [Pair(name, thai(name)) for name in NAMES]


@pytest.fixture(scope="module")
def to_thai():
    return fitted(PAIRS)


@pytest.fixture(scope="module")
def from_thai():
    return fitted(turned(PAIRS))


def test_new_names_are_right_both_ways(to_thai, from_thai, tmp_path):
    to_thai.save(tmp_path / "model")
    loaded = Transliterator.load(tmp_path / "model")
    assert [texts(loaded, word)[0] for word in NEW] == list(map(thai, NEW))
    assert [texts(from_thai, thai(word))[0] for word in NEW] == NEW


def test_only_segments_are_in_spoken_order(to_thai, from_thai):
    there, back = to_thai.explain("kemo")[0], from_thai.explain("เกโม")[0]
    assert (there.text, there.words) == ("เกโม", [("kemo", "เกโม")])
    assert (back.word, back.words) == ("เกโม", [("เกโม", "kemo")])
    assert "".join(target for _, target in there.segments) == "กเมโ"
    assert "".join(source for source, _ in back.segments) == "กเมโ"


def test_copies_stay_as_typed(to_thai, from_thai):
    assert texts(to_thai, "kemo ไทย 2")[0] == "เกโม ไทย 2"
    assert texts(from_thai, "เกโม ໄຊ")[0] == "kemo ໄຊ"
    assert texts(from_thai, "เกใจโม")[0] == "keใจmo"


@pytest.mark.parametrize("words", ["auto", "apart"])
@pytest.mark.parametrize("symbols", [False, True])
def test_an_unread_word_stays_in_written_order(words, symbols):
    pairs = [(target, " ".join(source) if symbols else source) for source, target in PAIRS[:40]]
    model = fitted(pairs, generators=[FixedGenerator()], words=words, target_symbols=symbols)
    assert texts(model, "เกโม")[0].replace(" ", "") == "เกโม"


def test_repeats_are_found_and_written():
    model = fitted(turned(PAIRS[:40]) + [("เกโม", "ไมเก")] * 5)
    assert texts(model, "เกโม")[0] == model.explain("เกโม")[0].text == "ไมเก"


@pytest.mark.parametrize(("pairs", "name"), [(PAIRS[:40], "ke"), (FULL_PAIRS[:40], "ke ke")])
def test_candidates_with_stray_vowels_are_dropped(pairs, name):
    found = texts(fitted(pairs, generators=[FixedGenerator("กเ", "เก")]), name)
    assert found[0] == thai(name)
    assert not any(map(STRAY.search, found))
    assert "กเ" in texts(fitted(pairs, generators=[FixedGenerator("กเ")]), name)[0]


def test_a_generator_gets_and_gives_written_order():
    plugin, pairs = FixedGenerator("ไมเก"), [Pair(target, target) for _, target in PAIRS[:20]]
    assert texts(fitted(pairs, generators=[plugin]), "เกโม") == ["ไมเก"]
    assert set(plugin.pairs) == set(pairs)
    assert plugin.sources[-1] == "เกโม"


def test_other_lists_reach_a_feature_group_in_written_order():
    watcher, names = Watcher(), [target for _, target in PAIRS]
    lists = {name: ["ไมเก", name] for name in names}
    reranker = Reranker(jobs=1, extra_features=[watcher]).fit(lists, [(n, n) for n in names])
    assert {each.source for each in watcher.seen} <= set(names)
    (result,) = reranker.rerank({"เกโม": ["ไมเก", "เกโม"]})
    assert [each.text for each in result.candidates] == ["เกโม", "ไมเก"]
    assert (watcher.seen[-1].source, watcher.seen[-1].target) == ("เกโม", "เกโม")


def test_a_lexicon_is_in_the_order_of_candidates(saved):

    loaded = load_lexicons(
        saved("เกโม\nไม\n"), notation=Notation(Side(()), Side.of("spoken order"))
    )
    assert set(loaded.common[0].texts()) == {"กเมโ", "มไ"}


def test_reports_on_full_names_have_words_in_written_order():
    too_long = Pair("ka t", "กา เกโมไนเสโตเกโมไนเสโต")
    swaps = [Pair(name, thai(" ".join(name.split()[::-1]))) for name in NAMES[::3]]
    pairs = [pair for at, pair in enumerate(FULL_PAIRS) if at % 3] + swaps
    # A warm start would win on so easy a task, and it has no indicators.
    options = {"rerank": True, "warm_start": False, "features": ["generator-score", "words"]}
    model = fitted([*pairs, too_long], **options)
    report = model.inspect(top=100)
    assert ["t", too_long.target[3:]] in report["data"]["unaligned word pairs"]
    features = " ".join(name for name, _ in report["weights"]["reranker, indicators"])
    shown = set(re.findall(r"spelling(?:\[..\])?=(\S+)", features))
    moved = {word for word in map(thai, WORDS) if in_spoken_order(word) != word}
    assert shown & moved
    assert not shown & (set(map(in_spoken_order, moved)) - moved)
