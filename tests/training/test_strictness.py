import numpy as np
import pytest

from namerank import demo_pairs
from namerank.generation.alignment.derivations import derive
from namerank.settings import Settings
from namerank.training.lexicons import load_lexicons
from namerank.training.strictness import with_doubts_settled
from tests.training.internals import aligned, normalised


def doubtful_ones_go(plain, doubtful, dev=(), *, sure=0):
    """The first so many plain pairs are taken for sure non-transliterations."""
    derived = derive(normalised([*plain, *doubtful]).folded, Settings(), 1)
    rows = np.arange(derived.pairs.size)
    derived = derived._replace(mined=rows < sure, doubtful=rows >= len(plain))
    lexicon = load_lexicons([]).lexicon
    settled = with_doubts_settled(derived, normalised(dev).folded, lexicon, Settings(), 1)
    assert settled.mined[:sure].all()
    return settled.mined[len(plain) :].all()


def with_and_without_k(pairs):
    return ([p for p in pairs if ("k" in p.source.lower()) == wanted] for wanted in (True, False))


@pytest.mark.parametrize(
    ("doubtful", "sure", "go"), [(1, 1, False), (6, 0, False), (6, 1, True)], ids=str
)
def test_where_dev_sees_no_difference_the_noise_decides(toy_pairs, toy_test, doubtful, sure, go):
    for dev in (toy_test[10:], [], toy_pairs + toy_test):
        assert doubtful_ones_go(toy_pairs, toy_test[:doubtful], dev, sure=sure) == go


def test_dev_keeps_doubtful_pairs_that_it_needs(toy_pairs, toy_test):
    doubtful, plain = with_and_without_k(toy_pairs)
    assert not doubtful_ones_go(plain, doubtful, toy_test, sure=5)
    assert not doubtful_ones_go(plain, doubtful, sure=5)
    _, indifferent = with_and_without_k(toy_test)
    assert doubtful_ones_go(plain, doubtful, indifferent, sure=5)


def test_dev_drops_doubtful_pairs_that_mislead(toy_pairs, toy_test):
    with_k, plain = with_and_without_k(toy_pairs)
    misspelled = [(source, target.lower().replace("к", "ъ")) for source, target in with_k[8:]]
    assert doubtful_ones_go(plain + with_k[:8], misspelled, toy_test)


def test_a_clean_corpus_loses_only_its_plainest_strangers():
    left_out = aligned(list(dict(demo_pairs()).items())[::4]).summary["non-transliteration pairs"]
    assert ["Kvartsytne", "佩尔绍特拉夫内韦"] in left_out  # the town's other name
    assert len(left_out) < 8
