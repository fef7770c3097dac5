"""What only the indicator decoder does. phrase/test_tunings.py has what all tunings share."""

from itertools import product

from namerank import Pair
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.indicator.features import feature_names, unweighted_indicators
from namerank.generation.phrase.table import PhraseTable
from namerank.generation.registry import train_generator
from namerank.learning.corpus import Budget, accuracy
from tests.training.internals import corpus_of, normalised


def test_the_indicators_learn_what_only_source_context_tells():
    names = list(map("".join, product("c", "abdfghlmnprt", "abdfghlmnprt", "eo")))
    pairs = [Pair(name, "sk"[name.endswith("o")] + name[1:]) for name in names]
    corpus = corpus_of(pairs[::3] + pairs[1::3], tuning="indicator", aligner="straight-line")
    decoder = train_generator("phrase", corpus, Budget(), Lists.of_texts([], []))
    test = normalised(pairs[2::3]).folded
    assert accuracy(decoder.generate(test.sources), test) == 1
    weights = dict(decoder.top_weights(4))
    assert weights["[c→s]··e"] > 0 > weights["[c→k]··e"]


def test_indicators_share_a_name_exactly_where_they_share_a_weight(toy_pairs):
    lists = corpus_of(toy_pairs).derivations
    table = PhraseTable.estimate(lists)
    paths = Strings(table.find(lists), lists.segments.offsets)
    _, *keys = unweighted_indicators().fired(table.operations, lists.sources.spans(), paths)
    names = [name for row in range(lists.size) for name in feature_names(lists.segment_texts(row))]
    named = set(zip(names, *keys, strict=True))
    assert len(named) == len(set(names)) == len(set(zip(*keys, strict=True)))
