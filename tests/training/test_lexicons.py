"""Candidates are found in wordfreq's lists as wordfreq itself would find them."""

import sys

import pytest

from namerank import Pair, Transliterator
from namerank.arrays.strings import Strings
from namerank.orthography.notation import Notation
from namerank.orthography.transforms.folding import fold_target
from namerank.settings import Settings
from namerank.training.lexicons import load_lexicons

wordfreq = pytest.importorskip("wordfreq")


@pytest.fixture
def listing(monkeypatch):
    """Give every language a short list. Words are as wordfreq's real lists have them."""
    return lambda *words: monkeypatch.setattr(wordfreq, "read_cBpack", lambda _: [[], words])


def log_counts(lexicon, *names):
    return lexicon.features(Strings.of(list(map(fold_target, names))))[:, 0].tolist()


@pytest.mark.parametrize(
    ("language", "word", "names"),
    [
        ("de", "grossstrasse", "Großstraße Grossstraße GROẞSTRASSE"),
        ("en", "o'neil", "O’Neil O‘Neil OʼNeil"),
        ("tr", "istanbul", "İstanbul istanbul"),
        ("tr", "ışık", "Işık Ișık"),
        ("tr", "diyarbakır", "DİYARBAKIR"),
        ("ro", "constanța", "Constanţa"),
        ("sr", "ljubljana", "Љубљана Ljubljana"),
        ("sh", "injekcija", "Инјекција"),
        ("zh", "台湾", "臺灣 台灣"),
        ("el", "νίκοσ", "Νίκος ΝΊΚΟΣ"),
        ("ar", "محمد", "محمّد مُحَمَّد محـمد ﻣﺤﻤﺪ"),
        ("he", "דוד", "דָּוִד"),
        ("ko", "서울", "서울"),
    ],
)
def test_every_spelling_has_the_words_count(listing, language, word, names):
    listing(word)
    notation = Notation.learn([Pair("a", name) for name in names.split()], Settings())
    loaded = load_lexicons(f"wordfreq:{language}", targets=names.split(), notation=notation)
    words = Strings.of(notation.targets([word, *names.split()]))
    count, *others = loaded.lexicon.features(words)[:, 0].tolist()
    assert count == pytest.approx(20.7, abs=0.15)
    assert set(others) == {count}
    assert loaded.summary == [{"name": f"wordfreq:{language}", "words": 1}]


def test_the_usual_spellings_need_no_targets(listing):
    listing("weiss", "istanbul", "o'neil", "kır")
    found = log_counts(load_lexicons("wordfreq:tr").lexicon, "Weiß", "İstanbul", "O’Neil", "Kir")
    assert [count > 0 for count in found] == [True, True, True, False]


def test_spellings_that_no_candidate_can_have_are_not_entered(listing):
    listing("weiss", "beograd")
    loaded = load_lexicons("wordfreq:sr", targets=["Weiss", "Бео"])
    assert loaded.common[0].texts() == ["weiss", "beograd"]


def test_a_file_keeps_its_own_spellings(listing, saved):
    listing("weiss")
    lexicon = load_lexicons([saved("Weiss\t50\n"), "wordfreq:de"], targets=["Weiß"]).lexicon
    assert [count > 0 for count in log_counts(lexicon, "Weiss", "Weiß")] == [True, False]


def test_a_saved_model_needs_no_wordfreq(listing, tmp_path, monkeypatch):
    listing("محمد")
    model = Transliterator(lexicons="wordfreq:ar", rerank=False, jobs=1)
    model.fit([("muhammad", "محمّد"), ("hamad", "حمد")]).save(tmp_path / "model")
    monkeypatch.setitem(sys.modules, "wordfreq", None)
    lexicon = Transliterator.load(tmp_path / "model")._model.resources.lexicon
    assert [count > 0 for count in log_counts(lexicon, "محمّد", "حمد")] == [True, False]


@pytest.mark.parametrize(
    ("options", "targets", "words", "known", "unknown"),
    [
        ({}, ["Işık", "İlk"], "ISIL\nİsa", ["Isıl", "isa"], ["İsil"]),
        ({"keep_case": True}, ["tA", "Ta"], "TA\ntaT", ["TA", "taT"], ["ta"]),
        ({"target_symbols": True}, ["K AE1", "T"], "K AE1 T\nT AE1", ["K AE1 T", "T AE1"], ["K T"]),
    ],
)
def test_a_lexicon_is_read_as_the_targets_are(saved, options, targets, words, known, unknown):
    model = Transliterator(
        lexicons=saved(words.replace("\n", "\t9\n") + "\t9"), rerank=False, jobs=1, **options
    )
    lexicon, _, notation, _ = model.fit(zip(["abcd", "efg"], targets, strict=True))._model.resources
    counts = lexicon.features(Strings.of(list(map(notation.target.encode, known + unknown))))[:, 0]
    assert (counts > 0).tolist() == [True] * len(known) + [False] * len(unknown)
