"""The beam search against a listing of every path, scored by other code."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest

from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.generation.search.beam import force, search
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import (
    JointModel,
    Scorer,
    TargetModel,
    WordModel,
)
from namerank.learning.lexicon import Lexicon
from namerank.learning.ngram import NgramModel
from namerank.learning.weight_table import GrowingWeightTable

OPERATIONS = {"a": ["x", "y", "xy", ""], "b": ["y", "z", " z"], "ab": ["xy", "z"], "bab": ["zx y"]}
NAMES = ["a", "ab", "bab", "abab", "baaba"]
WIDE = Pruning(beam=2000)

_sides = [(source, target) for source, targets in OPERATIONS.items() for target in targets]
TABLE, _ = OperationTable.of(*map(Strings.of, zip(*_sides, strict=True)))
SOURCES, TARGETS = TABLE.sources.texts(), TABLE.targets.texts()


def every_path(name):
    if not name:
        return [[]]
    return [
        [operation, *rest]
        for operation, source in enumerate(SOURCES)
        if name.startswith(source)
        for rest in every_path(name[len(source) :])
    ]


def runs(paths):
    symbols = np.array([operation for path in paths for operation in path], np.int32)
    return Strings(symbols, offsets_of(np.array([len(path) for path in paths])))


def spelled(paths):
    return ["".join(TARGETS[operation] for operation in path) for path in paths]


def joint_part(random):
    seen = runs([random.integers(1, TABLE.size + 1, 4) for _ in range(60)])
    model = NgramModel.estimate(seen, 3)
    parts = runs([[operation + 1] for operation in range(TABLE.size)])
    return JointModel(
        model, 0.7, parts
    ), lambda _, paths: 0.7 * model.score(runs([np.add(path, 1) for path in paths]))


def target_part(random):
    seen = ["".join(random.choice(list("xyz "), 5)) for _ in range(60)]
    model = NgramModel.estimate(Strings.of(seen), 4)
    return TargetModel(model, 0.4), lambda _, paths: 0.4 * model.score(Strings.of(spelled(paths)))


def words_part(random):
    words = Strings.of(["xy", "z", "xyz", "zx", "y", "xy", "yzy"]).spans()
    lexicon = Lexicon.of(words, [np.array([5000.0, 1, 30, 300]), np.array([2.0, 40, 7])])
    weights = random.normal(size=len(lexicon.feature_names()))
    return WordModel.of(
        lexicon, weights
    ), lambda _, paths: lexicon.features(Strings.of(spelled(paths))) @ weights


def indicators_part(random):
    templates = [
        ContextTemplate(0, 0),
        ContextTemplate(-2, -1),
        ContextTemplate(0, 2),
        ContextTemplate(history=2),
    ]
    indicators, rows = Indicators.of(templates, target_order=5), GrowingWeightTable()

    def columns(name, paths):
        sources = Strings.of([name] * len(paths)).spans()
        offsets, contexts, labels = indicators.fired(TABLE, sources, runs(paths))
        return rows.columns(contexts, labels), offsets

    used = np.concatenate([columns(name, every_path(name))[0] for name in NAMES])
    weights = np.zeros(rows.size, np.float32)
    weights[used] = random.integers(-64, 64, len(used)) / 256

    def plain(name, paths):
        fired, offsets = columns(name, paths)
        return sum_runs(weights[fired], offsets)

    return indicators._replace(rows=rows.frozen(weights)), plain


PARTS = {
    "joint": joint_part,
    "target": target_part,
    "words": words_part,
    "indicators": indicators_part,
}


@pytest.fixture(params=[(), *((part,) for part in PARTS), tuple(PARTS)], ids="+".join)
def scoring(request):
    """A scorer, and the scores of the paths to each candidate of a name."""
    random = np.random.default_rng(0)
    own = random.normal(size=TABLE.size)
    parts = {part: PARTS[part](random) for part in request.param}

    def exhaustive(name):
        paths, by_text = every_path(name), defaultdict(list)
        scores = np.array([own[path].sum() for path in paths])
        scores += sum(plain(name, paths) for _, plain in parts.values())
        for text, score in zip(spelled(paths), scores, strict=True):
            by_text[text].append(score)
        by_text.pop("", None)
        return by_text

    return Scorer.of(TABLE, own, **{key: part for key, (part, _) in parts.items()}), exhaustive


def candidates(scorer, pruning, name, depth=2000):
    source = Strings.of([name])
    paths = search(scorer, pruning, source.spans(), depth)
    return paths.spell(scorer.operations, source).targets.texts(), paths


def test_a_wide_beam_finds_every_candidate_by_its_best_path(scoring):
    scorer, exhaustive = scoring
    for name in NAMES:
        expected, (texts, paths) = exhaustive(name), candidates(scorer, WIDE, name)
        assert sorted(texts) == sorted(expected)
        assert (np.diff(paths.scores) <= 0).all()
        assert paths.scores == pytest.approx([max(expected[text]) for text in texts], abs=1e-3)
        summed = [np.logaddexp.reduce(expected[text]) for text in texts]
        assert paths.scores + paths.log_paths == pytest.approx(summed, abs=1e-3)


def test_forced_search_finds_a_target_s_best_path_or_nothing(scoring):
    scorer, exhaustive = scoring
    expected = exhaustive("abab")
    targets = ["", "q", "xyxyxyxy", *expected]
    sources = Strings.of(["abab"] * len(targets))
    paths = force(scorer, WIDE, sources.spans(), Strings.of(targets).spans())
    assert np.diff(paths.lists).tolist() == [0, 0, 0] + [1] * len(expected)
    assert paths.spell(TABLE, sources).targets.texts() == list(expected)
    assert paths.scores == pytest.approx(list(map(max, expected.values())), abs=1e-3)


@pytest.mark.parametrize("pruning", [Pruning(3), Pruning(50, margin=2.0), Pruning(50, branching=2)])
def test_pruning_loses_candidates_but_misscores_none(scoring, pruning):
    scorer, exhaustive = scoring
    expected, (texts, paths) = exhaustive("baaba"), candidates(scorer, pruning, "baaba")
    assert 0 < len(texts) == len(set(texts)) <= pruning.beam < len(expected)
    for text, score in zip(texts, paths.scores, strict=True):
        assert np.abs(np.subtract(expected[text], score)).min() < 1e-3


@pytest.mark.parametrize("weight", [0.8, -0.3])
def test_bounds_skip_only_what_the_stacks_would_refuse(weight):
    random = np.random.default_rng(2)
    joint = joint_part(random)[0]._replace(weight=weight)
    scorer = Scorer.of(TABLE, random.normal(size=TABLE.size), joint=joint)
    unbounded = scorer.bounds.copy()
    unbounded["best"] = unbounded["rest"] = np.inf
    for name, pruning in product(NAMES, [Pruning(3), Pruning(20, margin=2.0)]):
        texts, paths = candidates(scorer, pruning, name)
        expected, all_tried = candidates(scorer._replace(bounds=unbounded), pruning, name)
        assert (texts, paths.scores.tolist()) == (expected, all_tried.scores.tolist())


def test_the_last_stack_keeps_the_whole_beam():
    scorer = Scorer.of(TABLE, np.random.default_rng(1).normal(size=TABLE.size))
    assert len(candidates(scorer, Pruning(50, inner_beam=1), "aaa")[0]) == len(OPERATIONS["a"])


def test_a_narrow_beam_is_exact_where_options_are_independent():
    scorer = Scorer.of(TABLE, np.random.default_rng(1).normal(size=TABLE.size))
    best, _ = candidates(scorer, WIDE, "baaba", depth=5)
    assert candidates(scorer, Pruning(5), "baaba")[0] == best


def test_names_in_a_batch_do_not_affect_each_other(scoring):
    scorer, _ = scoring
    names = ["baaba", "", "a?b", "ab"]
    together = search(scorer, Pruning(4), Strings.of(names).spans())
    alone = [candidates(scorer, Pruning(4), name)[1].scores for name in names]
    assert np.diff(together.lists).tolist() == [4, 0, 0, 4]
    assert together.scores.tolist() == np.concatenate(alone).tolist()


def test_insertions_come_anywhere_up_to_their_limit():
    operations, _ = OperationTable.of(Strings.of(["", "a"]), Strings.of(["i", "x"]))
    texts, _ = candidates(Scorer.of(operations), Pruning(100, insertions=2), "aa")
    assert sorted(texts) == sorted(map("x".join, product(["", "i", "ii"], repeat=3)))


@pytest.mark.parametrize(("words", "wanted"), [(["yyyyyy"], "yyyyyy"), (["yy", "yyy"], "yy yyy")])
def test_the_lexicon_brings_in_a_candidate_that_the_beam_would_lose(words, wanted):
    operations, _ = OperationTable.of(
        Strings.of(["a", "a", "b", "b"]), Strings.of(["x", "y", "x", " "])
    )
    name = wanted.replace("y", "a").replace(" ", "b")
    own = np.array([0.0, -1.0, 0.0, -1.0])
    lexicon = Lexicon.of(Strings.of(words).spans(), [np.ones(len(words))])
    weights = np.array([-10.0 * ("unknown" in each) for each in lexicon.feature_names()])
    informed = Scorer.of(operations, own, words=WordModel.of(lexicon, weights))
    assert wanted not in candidates(Scorer.of(operations, own), Pruning(4), name)[0]
    assert candidates(informed, Pruning(4), name)[0][0] == wanted
