"""`--lexicon names:en`, and the hint to use it."""

import pytest

from namerank import NamerankError
from namerank.data.records import TrainingPair
from namerank.data.word_lists import read_lexicon
from namerank.ready_made import catalogue
from namerank.training.lexicons import suggest_lexicon


def sample(name):
    return [row[:2] for row in list(catalogue.rows_of(catalogue.corpus_file(name)))[::90]]


def test_it_has_the_bundled_names():
    name, text, counts, _ = read_lexicon("names:en")
    assert name == "names:en"
    assert text.split()[counts.argmax()] in ("michael", "john", "james")
    with pytest.raises(NamerankError, match="no such list of names; choose names:en"):
        read_lexicon("names:fr")


def test_training_suggests_it_unless_there_is_a_lexicon(command, saved):
    saved("".join(f"{a}\t{b}\n" for a, b in sample("el-en")), "pairs.tsv")
    saved("anna\n", "words.txt")
    train = "train", "pairs.tsv", "-o", "m", "--no-rerank"
    assert "--lexicon names:en" in command(*train).err
    assert "--lexicon names:en" not in command(*train, "--lexicon=words.txt").err


def test_some_accents_do_not_stop_it(caplog):
    caplog.set_level("INFO", "namerank")
    pairs = [(a, b if at % 8 else b + "é") for at, (a, b) in enumerate(sample("el-en"))]
    suggest_lexicon([TrainingPair(*pair) for pair in pairs])
    assert "--lexicon names:en" in caplog.text


def test_other_targets_get_no_such_hint(caplog, toy_pairs):
    caplog.set_level("INFO", "namerank")
    accented = [(a, b.replace("a", "á")) for a, b in sample("el-en")]
    for pairs in (sample("en-el"), accented, [(b, a + "q") for a, b in toy_pairs]):
        suggest_lexicon([TrainingPair(*pair) for pair in pairs])
    assert not caplog.text
