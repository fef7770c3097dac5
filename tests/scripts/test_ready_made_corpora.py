"""The rules that clean the ready-made corpora, on made-up entries."""

import pytest

from namerank import Pair
from scripts.ready_made import corpora, english, mining, obscenities, pairing
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.sources import Entry

CENSUS = {"dick": 9000, "sharma": 900, "john": 10**6}
PROFANITIES = {"english": {"dick", "bollocks"}, "arabic": {"sharma"}, "russian": {"сука"}}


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
    ("word", "is_obscene"),
    [
        ("bollocks", True),
        ("motherfucker", True),
        ("сука", True),
        ("dick", False),
        ("sharma", False),
    ],
)
def test_an_obscenity_is_dropped_unless_it_is_a_name(word, is_obscene):
    assert obscenities.is_obscene(word) == is_obscene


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


def test_a_held_out_answer_loses_its_own_entry_in_the_lexicon():
    entries = [Entry([name], []) for name in ("chekhov", "john", "unheardof", "it")]
    assert corpora.lexicon(entries, set()).keys() == {"chekhov", *CENSUS}
    assert corpora.lexicon(entries, {"chekhov", "john"}).keys() == {*CENSUS}
