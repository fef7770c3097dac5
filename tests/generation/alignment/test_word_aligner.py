import unicodedata

import pytest

from namerank import Pair
from namerank.arrays.lists import Lists
from namerank.generation.alignment.word_aligner import WordAligner
from namerank.orthography.transforms.well_formed import nearest_word_start
from namerank.orthography.words import ORDERS
from tests.training.internals import normalised


@pytest.fixture(scope="module")
def aligner(full_pairs):
    numbered = [(f"{source} II", f"{target} Второй") for source, target in full_pairs[:70:7]]
    pairs = full_pairs + [Pair(*pair) for pair in numbered]
    return WordAligner.learn(normalised(pairs).folded)


def links_of(aligner, source, target):
    return aligner.link(Lists.of_texts([source], [[target]])).links


@pytest.mark.parametrize(
    ("source", "target", "spellings", "order", "joiners"),
    [
        ("mara lenin", "мара ленин", ["мара", "ленин"], "same", ["", " "]),
        ("mara lenin", "ленин, мара", ["мара", "ленин"], "last first", [", ", ""]),
        ("bo kari dusha", "душа·кари·бо", ["бо", "кари", "душа"], "reversed", ["·", "·", ""]),
        ("fu go-pa", "фугопа", ["фу", "го", "па"], "same", ["", "", ""]),
        ("go-pa fu", "фугопа", ["го", "па", "фу"], "last first", ["", "", ""]),
        ("vandamo rita", "ван дамо рита", ["ван дамо", "рита"], "same", ["", " "]),
        ("fugopa", "го-па фу", ["фу го-па"], "first last", [""]),
        ("sir mara k. lenin", "мара ленин", ["", "мара", "", "ленин"], "same", ["", "", "", " "]),
        ("mara k. lenin", "мара к. ленин", ["мара", "к.", "ленин"], "same", ["", " ", " "]),
        ("mara ii", "царь мара второй", ["мара", "второй"], "same", ["", " "]),
    ],
)
def test_each_word_finds_its_own(aligner, source, target, spellings, order, joiners):
    links = links_of(aligner, source, target)
    assert [spelling for _, spelling in links.word_texts(0)] == spellings
    assert ORDERS[links.orders[0]] == order
    assert links.joiners.texts() == joiners


@pytest.mark.parametrize(
    ("source", "target", "added"), [("mara", "царь мара", 1), ("-", "мара", 1), ("mara", "-", 0)]
)
def test_words_that_come_from_nowhere_are_counted(aligner, source, target, added):
    assert links_of(aligner, source, target).added.tolist() == [added]


def test_words_written_together_are_never_cut_inside_a_syllable():
    text = unicodedata.normalize("NFD", "정은")
    assert [nearest_word_start(text, at) for at in range(7)] == [0, 0, 3, 3, 3, 6, 6]
    assert nearest_word_start("किम", 1) == 2


def test_a_short_word_does_not_take_a_long_one_by_heart(full_pairs):
    name = Pair("Konstantinodorev O", "Константинодорев О")
    aligner = WordAligner.learn(normalised([*full_pairs, name]).folded)
    links = links_of(aligner, *map(str.lower, name))
    assert links.word_texts(0) == [("konstantinodorev", "константинодорев"), ("o", "о")]
