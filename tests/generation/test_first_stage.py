"""Training makes the lists that use does."""

import unicodedata

import numpy as np
import pytest

from namerank import Transliterator
from namerank.generation.phrase import decoder
from tests.training.internals import lists_of, training, training_on_lists

FREE_TO_BREAK = decoder.PHRASE_PRUNING._replace(ill_formed_cost=0.0)


def candidates(lists):
    return [lists.take(np.array([row])).targets.texts() for row in range(lists.size)]


def is_whole_hangul(text):
    return all("가" <= block <= "힣" for block in unicodedata.normalize("NFC", text))


@pytest.fixture(scope="module")
def korean_pairs():
    """An n or m opens a syllable in some names and closes one in others."""
    syllables = {
        "a": "아",
        "na": "나",
        "mi": "미",
        "an": "안",
        "kim": "김",
        "son": "손",
        "ko": "코",
    }
    return [
        (a + b + c, syllables[a] + syllables[b] + syllables[c])
        for a in syllables
        for b in syllables
        for c in syllables
    ]


def test_a_dev_name_gets_the_list_that_it_would_in_use(toy_pairs):
    dev = {"Łána": "Лана", "ＳＨＩＲÓ": "Широ"}
    model, training_set = training(toy_pairs[:60], dev, jobs=1)
    ((lists, _, _),) = training_set.dev
    assert lists.sources.texts() == ["lana", "shiro"]
    assert candidates(lists) == candidates(lists_of(model, dev))
    assert all(candidates(lists))


def test_another_systems_names_are_folded_as_in_use(toy_pairs, toy_lists):
    # No alignment explains its target, so the alphabet never learns its letters.
    odd = ("Łá", "Ла" * 30)
    lists, references = [*toy_lists[:220], (odd[0], ["Ла", "Ло"])], [*toy_pairs[:220], odd]
    data = training_on_lists(lists, references, None, jobs=1, features="hmm").training_set
    assert "la" in [name for shard in data.train + data.dev for name in shard.lists.sources.texts()]


def test_broken_hangul_takes_no_places_in_the_beam(korean_pairs, monkeypatch):
    def listed():
        model = Transliterator(jobs=1, rerank=False, beam=5).fit(korean_pairs[::2])
        return sum(map(len, model.transliterate_many(dict(korean_pairs[1::2]), 50)))

    charged = listed()
    monkeypatch.setattr(decoder, "PHRASE_PRUNING", FREE_TO_BREAK)
    assert charged > listed()


def test_the_reranker_learns_from_no_broken_hangul(korean_pairs, monkeypatch):
    monkeypatch.setattr(decoder, "PHRASE_PRUNING", FREE_TO_BREAK)
    train, dev = korean_pairs[::2], korean_pairs[1::2]
    model, data = training(train, dev, jobs=1, features="hmm")
    unfiltered = model.first_stage.combination.generate(data.dev[0].lists.sources)
    assert not all(map(is_whole_hangul, unfiltered.targets.texts()))
    for lists, _, _ in data.train + data.dev:
        for texts in candidates(lists):
            # Broken ones stay only where a name has nothing better.
            assert len(set(map(is_whole_hangul, texts))) <= 1
