import pytest

from namerank.arrays.strings import code_points
from namerank.data.errors import NamerankError
from namerank.generation.memm.letter_classes import (
    CLASS_NAMES,
    UNCLASSED,
    classes_of,
    load_letter_classes,
    ungrouped,
)


def named(table, letters):
    classes = classes_of(table, code_points(letters))
    return " ".join("-" if each == UNCLASSED else CLASS_NAMES[each] for each in classes)


def loaded(tmp_path, text):
    (tmp_path / "classes.tsv").write_text(text, encoding="utf-8")
    return load_letter_classes(str(tmp_path / "classes.tsv"))


def test_latin_arabic_and_persian_are_built_in():
    table = load_letter_classes(None)
    assert "-" not in named(table, "abcdefghijklmnopqrstuvwxyzابتثجحخدذرزسشصضطظعغفقكلمنهويپچژکگی")
    assert named(table, "éñšệآچ李я") == "vowel nasal fricative vowel vowel affricate - -"
    assert named(ungrouped(table), "éñš李я") == "vowel consonant consonant - -"


@pytest.mark.parametrize("header", ["", "letter\tclass\n", "Letter\tClass\n"])
def test_a_file_adds_and_overrides(tmp_path, header):
    table = loaded(tmp_path, header + "Я\tvowel\nб\tPlosive\nж\tC\ny\tv\nﻉ\tvowel\nア\tvowel\n")
    assert named(table, "ябжyعアm") == "vowel plosive consonant vowel vowel vowel nasal"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tvowel\nsh\tfricative\n", "'sh' is not one letter"),
        ("a\tvowel\nb\tvowl\n", "'vowl'; choose from vowel, consonant"),
        ("a\tvowel\nA\tnasal\n", "'A' is given two classes"),
        ("a\tvowel\nb\n", "'b' has the class ''"),
    ],
)
def test_a_bad_row_is_named(tmp_path, text, message):
    with pytest.raises(NamerankError, match=f"classes.tsv, line 2: .*{message}"):
        loaded(tmp_path, text)


def test_a_file_with_no_letters_is_refused(tmp_path):
    with pytest.raises(NamerankError, match="no letters"):
        loaded(tmp_path, "letter\tclass\n")
