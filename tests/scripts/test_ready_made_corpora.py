"""The rules that clean the ready-made corpora, on made-up entries."""

import pytest

from namerank import NamerankError, Pair
from scripts.ready_made import (
    arabic,
    corpora,
    english,
    kanji,
    labelled,
    mining,
    obscenities,
    pairing,
)
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.sources import Entry
from scripts.trained_models.parsers import Listed

CENSUS = {"dick": 9000, "kant": 900, "john": 10**6}
PROFANITIES = {"english": {"dick", "bollocks"}, "arabic": {"nayak"}, "japanese": {"カント"}}


@pytest.fixture(autouse=True)
def without_the_packages(monkeypatch):
    for module in (corpora, english, obscenities, pairing):
        monkeypatch.setattr(module, "census", lambda: CENSUS)
    for module in (corpora, mining, pairing):
        monkeypatch.setattr(module, "frequency_in", lambda *_: 0.0)
    monkeypatch.setattr(english, "frequencies", lambda _: {"chekhov": 1e-6, "it": 1e-2})
    monkeypatch.setattr(obscenities, "profanities", lambda name: PROFANITIES.get(name, set()))
    obscenities._listed.cache_clear()


@pytest.mark.parametrize(
    ("script", "pair", "languages"),
    [
        ("ru", ("smith", "сміт"), ["uk", "be"]),
        ("ru", ("tulchinsky", "тульчинський"), ["uk"]),
        ("ru", ("pierson", "пьерсон"), ["ru", "be"]),
        ("ru", ("john", "џон"), ["sr"]),
        ("ar", ("david", "دیوید"), ["fa", "azb", "ur"]),
        ("ar", ("gregory", "قرقوری"), ["azb"]),
        ("ru", ("bratanovsky", "братановский"), ["ru", "bg"]),
        ("ar", ("david", "ديفيد"), ["ar", "arz"]),
        ("hi", ("vista", "भिस्टा"), ["ne"]),
        ("zh", ("david", "戴維"), []),
    ],
)
def test_letters_and_habits_rule_languages_out(script, pair, languages):
    assert SCRIPTS[script].languages_of(Pair(*pair)) == languages


@pytest.mark.parametrize(
    ("pair", "is_obscene"),
    [
        (("bollocks", "боллокс"), True),
        (("motherfucker", ""), True),
        (("john", "сука"), True),
        (("kanto", "カント"), True),
        (("kant", "カント"), False),
        (("dick", "дик"), False),
        (("nayak", "नायक"), False),
        (("pornchai", "พรชัย"), False),
        (("olegovna", "олеговна"), False),
    ],
)
def test_an_obscenity_is_dropped_unless_it_is_a_name(pair, is_obscene):
    assert obscenities.is_obscene(Pair(*pair)) == is_obscene


@pytest.mark.parametrize(
    ("language", "entry", "pairs"),
    [
        ("zh", Entry(["sasaki"], ["ささき", "佐城"]), []),
        ("ko", Entry(["xuefen"], ["雪芬", "설분"]), []),
        ("ko", Entry(["il-gon"], ["일곤"]), [("il-gon", "일곤")]),
        ("ru", Entry(["van loo", "egly née b"], ["ван лоо"]), [("van loo", "ван лоо")]),
        ("ru", Entry(["new york"], ["нью-йорк", "йорк"], "US"), [("new", "нью"), ("york", "йорк")]),
        ("ru", Entry(["lvovich"], ["львович", "львовна"]), [("lvovich", "львович")]),
        ("uk", Entry(["lenska"], ["ленський", "ленська"]), [("lenska", "ленська")]),
        ("zh", Entry(["salt"], ["盐湖城"], "US"), []),
    ],
)
def test_an_entrys_candidates(language, entry, pairs):
    assert pairing.candidates(entry, SCRIPTS[language]) == pairs


def test_english_takes_the_spelling_that_looks_like_those_it_uses():
    preference = english.Preference.learn([Entry(["tschechow", "chekhov"], [])] * 20)
    assert preference.english(Entry(["tschechow", "chekhov"], [])) == ["chekhov"]
    assert preference.english(Entry(["suchow", "sukhov"], [])) == ["sukhov"]
    assert preference.english(Entry(["chekhov", "chekhova"], [])) == ["chekhov", "chekhova"]


def test_mining_drops_a_nickname_and_tells_two_languages_apart(toy_corpus, monkeypatch):
    russian = [Pair(a.lower() + "y", b.lower() + "ы") for a, b in toy_corpus[:200]]
    ukrainian = [
        Pair(a.lower() + "i", b.lower().replace("х", "г").replace("и", "і") + "і")
        for a, b in toy_corpus[200:]
    ]
    monkeypatch.setattr(mining, "pronunciations", lambda: {a: a for a, _ in russian})
    doubtful = [Pair("hahoma", "хахома"), Pair("hahoma", "гагома"), Pair("hahoma", "сеня")]
    pairs = russian + ukrainian + doubtful
    judged = mining.mine(pairs, SCRIPTS["ru"])
    entries = [(Entry([], []), doubtful)] + [(Entry([], []), [pair]) for pair in pairs[:-3]]
    for language, spelling in (("ru", "хахома"), ("uk", "гагома")):
        clean = pairing.clean_pairs(language, entries, judged)
        assert [b for a, b in clean if a == "hahoma"] == [spelling]


def test_the_lexicon_has_names_of_several_scripts_less_the_held_out_answers():
    entries = [Entry([name], ["ч", "ჩ"]) for name in ("chekhov", "john")] + [Entry(["rare"], ["р"])]
    assert corpora.lexicon(entries, set()).keys() == {"chekhov", *CENSUS}
    assert corpora.lexicon(entries, {"chekhov", "john"}).keys() == {*CENSUS}


def test_a_compatriots_word_has_its_own_usual_spelling_and_keeps_one_that_is_close():
    own = corpora.OwnSpellings.of("uk", [Listed("word", word, "", 30) for word in ("Лев", "Борис")])
    counts = own.inward({Pair("leon", "лев"): 2, Pair("boris", "борис"): 2})
    assert {pair.source: count for pair, count in counts.items()} == {
        "leon": 1,
        "lev": 2,
        "boris": 2,
        "borys": 2,
    }


def test_a_kanjis_readings_are_found_inside_names():
    names = [
        ("山田", "ヤマダ"),
        ("山本", "ヤマモト"),
        ("本田", "ホンダ"),
        ("小山", "コヤマ"),
        ("小田", "オダ"),
    ]
    inner, last = kanji._pieces(dict.fromkeys(names, 1))
    assert max(inner, key=inner.get) == ("山", "ヤマ")
    assert max(last, key=last.get) == ("田", "ダ")


@pytest.mark.parametrize(
    ("reading", "said", "parted"),
    [
        ("イノウエ", "イノウエ", "イノ-ウエ"),
        ("サトウ", "サトー", "サトウ"),
        ("マツウラ", "", "マツ-ウラ"),
    ],
)
def test_two_vowels_are_told_from_a_long_one(reading, said, parted):
    assert kanji._with_breaks(reading, said) == parted


@pytest.mark.parametrize(
    ("key", "latin", "written"),
    [
        ("اميره", "amira", "أميرة"),
        ("مصطفي", "mustafa", "مصطفى"),
        ("الادريسي", "al-idrisi", "الإدريسي"),
        ("الله", "allah", "الله"),
    ],
)
def test_an_arabic_key_gets_its_hamza_and_last_letter_back(key, latin, written):
    assert arabic._restored(key, latin, "ar", {}) == written


def test_a_labelled_table_has_roles_and_weights_and_names_a_bad_line(monkeypatch, tmp_path):
    monkeypatch.setattr(labelled, "FOLDER", tmp_path)
    (tmp_path / "ko.tsv").write_text("# note\n민\t3\n[family]\n이\t8\tLee:3|Yi:1\n김 9\n", "utf-8")
    rows = labelled.labelled("ko")
    assert [next(rows) for _ in range(3)] == [
        ("word", "민", "", 3),
        ("family", "이", "Lee", 6),
        ("family", "이", "Yi", 2),
    ]
    with pytest.raises(NamerankError, match=r"ko\.tsv.*5"):
        next(rows)
