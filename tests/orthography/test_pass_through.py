"""What is no name is copied as it was typed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import Transliterator
from namerank.names.name import Name
from namerank.orthography.numerals import roman_numerals
from namerank.storage.migrations import migrate
from namerank.storage.state import Saved


def best(model, name):
    return model.transliterate(name, 1)[0].text


@pytest.fixture(scope="module", params=["single words", "full names", "whole", "format 1"])
def to_russian(request, toy_pairs):
    """With strays: digits, signs and other scripts that training has once."""
    pairs = [
        *toy_pairs,
        ("Ma1ra", "Мауира"),
        ("La(na", "Лакна"),
        ("Ma&ra", "Манра"),
        ("Маra", "Мора"),
    ]
    if request.param == "format 1":
        return format_1(Transliterator(jobs=1, rerank=False).fit(toy_pairs))
    if request.param != "single words":
        couples = zip(toy_pairs[:200], toy_pairs[::-1], strict=False)
        pairs += [(f"{a} {b}", f"{x} {y}") for (a, x), (b, y) in couples]
    words = "whole" if request.param == "whole" else "auto"
    return Transliterator(jobs=1, rerank=False, words=words).fit(pairs)


def format_1(model):
    state = model._model.state()
    state["speller"] = state["written_form"]
    migrate({"kind": "transliterator", "model": state}, version=1)
    return Transliterator._restore(Saved(state))


@pytest.mark.parametrize(
    "pattern",
    [
        "{} 7",
        "11 {}",
        "{} 1,000.5 {}",
        "{} 21st {}",
        "{} R2D2",
        "{} (1901–1985)",
        "{} ({}) {}",
        "[{}]",
        "{} «{}» {}",
        "{} & {}",
        "{}&{}",
        "{}/{}",
        "{}-7",
        "{}, III",
        "{} VIII {}",
        "{} XI",
        "{} xiv",
        "{} I",
        "{} XLII",
        "{} III-IV",
        "{} III's {}",
        "{} 1º",
        "{} '{}' {}",
        "{}_{}",
        "{} ван Дейк",
        "О'Нил-Смит {} МакДак",
        "{} ΝΊΚΟΣ",
        "{} ⻢ ⽅",
        "{} 佐々木·ア",
        "{} মা\u09dfা",
        "{} سَالِم",
        "{}™ №٣ 😀",
        "ВАН дейк 7",
    ],
)
def test_it_passes_whole_in_its_own_case_with_its_spaces(to_russian, pattern):
    name = pattern.format("Mara", "Lena", "Dana")
    assert best(to_russian, name) == pattern.format("Мара", "Лена", "Дана")
    assert all(pattern.split("{}")[-1] in each.text for each in to_russian.transliterate(name))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Mara Ⅷ", "Мара VIII"),
        ("Mara（２１）", "Мара(21)"),
        ("la#na", "Ла#на"),
        ("Li2", "Ли2"),
        ("Mara ＩＩＩ", "Мара III"),
        ("Ⅲ", "III"),
    ],
)
def test_width_goes_and_a_sign_inside_a_word_starts_no_new_one(to_russian, name, expected):
    assert best(to_russian, name) == expected


@pytest.mark.parametrize(
    ("name", "numerals"),
    [
        ("Louis XI", ["XI"]),
        ("LOUIS XIV", ["XIV"]),
        ("Henry Viii", ["Viii"]),
        ("Charles V of Spain", ["V"]),
        ("Otto (II)", ["II"]),
        ("Friedrich II.", ["II"]),
        ("XI Jinping", []),
        ("Jinping Xi", []),
        ("Naosuke Ii", []),
        ("Jet LI", []),
        ("Otto DIX", []),
        ("ANNA DI MARCO", []),
        ("John V. Doe", []),
        ("Doe, V", []),
        ("John C Reilly", []),
        ("Puig i Cadafalch", []),
        ("Chang I-min", []),
        ("Anna VIV", []),
    ],
)
def test_a_numeral_is_told_from_a_name(name, numerals):
    assert [name[start:end] for start, end in roman_numerals(name)] == numerals


def test_its_spaces_are_not_the_scripts_joiner(chinese_model):
    anna, mary = best(chinese_model, "Anna"), best(chinese_model, "Mary")
    assert best(chinese_model, "Anna Mary II & 玛丽·安") == f"{anna}·{mary} II & 玛丽·安"


def test_a_separator_of_the_sources_script_is_not_copied(trained):
    model = trained("马丁=Martin|西蒙=Simon")
    assert best(model, "马丁·IBM、西蒙") == "Martin IBM,Simon"
    assert best(model, "马丁、西蒙") == "Martin,Simon"
    assert best(model, "马丁14西蒙") == "Martin14Simon"


def test_a_script_that_targets_only_copy_is_not_read(trained):
    model = trained("Иван IV=Ivan IV|Анна IBM=Anna IBM|MIV=MIV|Нина=Nina|Иван=Ivan|Анна=Anna")
    assert best(model, "Нина VIM") == "Nina VIM"
    assert best(model, "Иван IV") == "Ivan IV"


@pytest.mark.parametrize(
    ("pairs", "name", "expected"),
    [
        ("Иван=Ivan|Ха=Ha", "Иван ХІV", "Ivan XIV"),
        ("Иван=Ivan|Ха=Ha", "Иван ІІІ", "Ivan III"),
        ("Иван=Ivan|Ха=Ha", "Иван Х", "Ivan H"),
        ("Иван=Ivan|Нина=Nina", "И.А. Нина", "I.A. Nina"),
        ("马丁=Martin|西蒙=Simon", "马丁．西蒙", "Martin Simon"),
        ("马=Ma|西蒙=Simon", "⻢X", "MaX"),
        ("Anna (singer)=Анна (певица)|Ivan=Иван|Nina=Нина", "Anna (singer)", "Анна (певица)"),
    ],
)
def test_numerals_and_signs_of_other_keyboards(trained, pairs, name, expected):
    assert best(trained(pairs), name) == expected


def test_one_stray_comma_teaches_nothing(trained, toy_pairs):
    assert best(trained([*toy_pairs, ("Bara،", "Барат")]), "Mara، Lena") == "Мара, Лена"


def test_a_known_number_gets_only_its_known_spellings(trained, full_pairs):
    def kings(start, numeral, number):
        return [(f"{a} {numeral}", f"{x} {number}") for a, x in full_pairs[start:140:7]]

    pairs = [*full_pairs, *kings(0, "II", "2ой"), *kings(70, "III", "3ий"), *kings(35, "I", "1ый")]
    found = trained(pairs).transliterate("Marina Belkov II", 50)
    assert all("2ой" in each.text for each in found)
    assert best(trained([pair[::-1] for pair in pairs]), "Марина Белков 3ий") == "Marina Belkov III"


def test_digits_that_training_uses_as_letters_are_read(trained):
    model = trained("3ali=علي|sa3il=سعيل|sali=سلي|3asi=عسي")
    assert best(model, "3asil 33") == "عسيل 33"


def test_a_model_of_numbers_reads_them(trained):
    assert best(trained("1=一|2=二|12=一二"), "21") == "二一"


def test_a_numeral_is_translated_only_if_training_does_so(trained, full_pairs):
    numbered = [(f"{source} II", f"{target} Второй") for source, target in full_pairs[:70:7]]
    model = trained([*full_pairs, *numbered, ("Vi Belkov", "Ви Белков")])
    assert best(model, "Marina Belkov II") == "Марина Белков Второй"
    assert best(model, "Marina Belkov VI") == "Марина Белков VI"


def test_a_repeated_name_with_a_copy_is_listed_once(trained):
    model = trained("Anna 7=Анна 7|Anna 7=Анна 7|Nina=Нина|Anna=Анна|Ivan=Иван")
    texts = [each.text for each in model.transliterate("Anna 7")]
    assert texts[0] == "Анна 7"
    assert len(set(texts)) == len(texts)


@settings(max_examples=150, deadline=None)
@given(st.text("maRIVé7 -.'·(&#ыС木ー゛\u0301\u200d´²", min_size=1, max_size=9).filter(str.strip))
def test_no_digit_or_sign_is_ever_lost(toy_model, name):
    for text, _ in toy_model.transliterate(name, 3):
        assert text == text.strip() != ""
        assert [c for c in text if c in "7(&#木²\ufffe\uffff"] == [
            c for c in name if c in "7(&#木²"
        ]


def test_a_plain_word_is_read_as_the_other_rules_would_read_it(trained, monkeypatch):
    alphabet = trained("anna=Анна|ivan=Иван|maxim=Максим|lida=Лида")._trained.first_stage.alphabet
    names = ["Anna", "IVAN", "mix", "MDXI", "xiv", "Zina", "Anna2", "Ånna", "Anna Ivan"]
    assert [name for name in names if alphabet._plain_word(name)] == ["Anna", "IVAN", "mix"]
    quick = list(map(alphabet.split, map(Name, names)))
    monkeypatch.setattr(type(alphabet.passing), "is_plain", lambda *_: False)
    assert quick == list(map(alphabet.split, map(Name, names)))
