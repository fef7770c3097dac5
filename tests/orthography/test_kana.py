"""Katakana are split into a consonant and a vowel, and nothing else can tell."""

from dataclasses import replace
from itertools import product

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import Pair
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Strings, code_points
from namerank.features.syllables import _SyllableCounter
from namerank.features.units import Units
from namerank.generation.memm.letter_classes import CLASS_NAMES, load_letter_classes
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.transforms.kana import HALVES, NEAREST_KANA, joined_kana, split_kana
from namerank.orthography.transforms.syllable_parts import breaks_syllable, is_loose, main_script
from namerank.orthography.transforms.well_formed import nearest_word_start, without_ill_formed
from namerank.orthography.writing.written_form import WrittenForm
from namerank.settings import Settings

KANA = Notation.learn([Pair("カ", "カ")], Settings())
TYPED = st.text(st.sampled_from([*map(chr, range(0x3099, 0x3100)), *"ⓚⓐⓀ㋕ｶﾞか kเก"]), max_size=8)


def split(*names):
    return Strings.of(list(map(split_kana, names)))


@settings(deadline=None)
@given(TYPED, st.booleans(), st.booleans())
def test_any_text_comes_back_as_it_was_folded(text, keep_case, reorders):
    notation = Notation.learn(
        [Pair("カ", "カเ" if reorders else "カ")], Settings(keep_case=keep_case)
    )
    source, target = notation.source.encode(text), notation.target.encode(text)
    assert not set(source + target) & set(HALVES)
    assert notation.source.text(source) == notation.source.fold(text)
    assert notation.target.text(target) == notation.target.fold(text)


def test_only_full_size_kana_with_a_consonant_are_split():
    assert KANA.target.encode("ヴァッチーアンヶか") == "ⓥⓤァッⓣⓘーアンヶか"
    assert len(set(HALVES.values())) == len(HALVES) == 72
    assert PLAIN.source.encode("カ") == PLAIN.target.encode("カ") == "カ"


@pytest.mark.parametrize(
    ("pair", "options", "folded"),
    [
        (("ka", "ｶ"), {}, ("ka", "ⓚⓐ")),
        (("ｶ", "ka"), {}, ("ⓚⓐ", "ka")),
        (("カ", "カ ナ"), {"target_symbols": True}, ("ⓚⓐ", "カナ")),
        (("カ ナ", "カ"), {"source_symbols": True}, ("カナ", "ⓚⓐ")),
    ],
)
def test_either_side_is_split_unless_it_is_symbols(pair, options, folded):
    notation = Notation.learn([Pair(*pair)], Settings(**options))
    assert (notation.source.encode(pair[0]), notation.target.encode(pair[1])) == folded


def test_a_model_without_katakana_splits_none():
    assert Notation.learn([Pair("ka", "か")], Settings()).source.encode("カ") == "カ"


@pytest.mark.parametrize(
    ("targets", "new"),
    [(["カナ", "ガス"], "ナス"), (["ｶﾅ", "ﾅｽ"], "ｽｶ"), (["カ\u3099ス"], "スカ\u3099")],
)
def test_kana_come_back_as_training_wrote_them(targets, new):
    form = WrittenForm.learn(KANA, targets)
    assert not form.exceptions
    assert form.write([KANA.target.encode(new)]) == [new]


def test_segments_are_merged_until_both_sides_are_whole():
    segments = [("ⓚ", ""), ("ⓐ", "ⓖ"), ("ー", ""), ("ⓢⓤ", "ⓐ"), ("ン", "")]
    assert KANA.segment_texts(segments) == [("カース", "ガ"), ("ン", "")]


def test_halves_are_dropped_or_else_made_whole_and_distinct():
    broken = ["ⓚ", "ⓐⓢⓐ", "ⓨⓘ", "ⓚⓚⓐ", "アⓢⓐⓣ", "ⓐⓢⓐⓣⓞ"]
    lists = without_ill_formed(Lists.of_texts(["a", "b"], [[*broken, "ⓚⓐン"], broken]))
    assert lists.offsets.tolist() == [0, 1, 6]
    written = list(map(joined_kana, lists.targets.texts()))
    assert written == ["カン", "ク", "アサ", "ユイ", "クカ", "アサト"]
    assert all(joined_kana(each).isalpha() for each in NEAREST_KANA.values())


def test_a_mended_candidate_keeps_its_operations():
    cuts = Segmentation(np.array([0, 3]), np.ones(3, np.int32), np.ones(3, np.int32))
    lists = replace(Lists.of_texts(["ska"], [["ⓢⓚⓐ"]]), segmentation=cuts)
    assert without_ill_formed(lists).segment_texts(0) == [("s", "ⓢⓤ"), ("k", "ⓚ"), ("a", "ⓐ")]


def test_the_search_and_the_filter_agree_on_what_is_broken():
    @numba.njit
    def breaks(last, letters, closing):
        return breaks_syllable(last, letters, closing)

    for letters in product("ⓚⓨⓐⓘン\u1100\u1161\u11a8", repeat=3):
        text = "".join(letters)
        rest = joined_kana(text).replace("\u1100\u1161\u11a8", "").replace("\u1100\u1161", "")
        broken = bool(set(rest) - set("カキヤン"))
        padded = code_points(f" {text} ")
        assert is_loose(padded[:-2], padded[1:-1], padded[2:]).any() == broken
        first, others = padded[1:2], padded[2:-1]
        assert (breaks(0, first, False) or breaks(ord(text[0]), others, True)) == broken


def test_no_word_starts_inside_a_kana():
    assert [nearest_word_start("ⓚⓐⓝⓐン", at) for at in range(6)] == [0, 0, 2, 2, 4, 5]


def test_a_split_kana_is_still_one_katakana():
    assert main_script(split("カナタ", "ab")) == "KATAKANA"
    assert main_script(split("カナ", "abc")) == "LATIN"
    names = split("カナン", "アーサ")
    assert _SyllableCounter.learn(names, KANA.source).count(names).tolist() == [3, 3]


def test_units_are_those_of_whole_kana():
    names = ["".join(each) for each in product(["マン", "スキー", "カ", "ベルク"], repeat=3)]
    asked = [*names, "ポマン"]
    whole = (
        Units.learn(Strings.of(names), PLAIN.source).divide(Strings.of(asked))[1].strings().texts()
    )
    halved = Units.learn(split(*names), KANA.source).divide(split(*asked))[1].strings().texts()
    assert list(map(joined_kana, halved)) == whole
    assert max(map(len, whole)) > 1


def test_a_kana_gives_its_class_to_its_consonant(tmp_path):
    path = tmp_path / "classes.tsv"
    path.write_text("チ\taffricate\nタ\tplosive\nト\tplosive\nア\tvowel\n", encoding="utf-8")
    classes = load_letter_classes(str(path))[code_points("ⓣⓘアチ")]
    assert [CLASS_NAMES[each] for each in classes] == ["plosive", "vowel", "vowel", "affricate"]
