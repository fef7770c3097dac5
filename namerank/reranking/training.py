"""Training the reranker: the averaged perceptron, toward the candidate of highest Mean-F."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import SCORE
from namerank.arrays.strings import offsets_of, sum_runs
from namerank.features.scores import GeneratorScore
from namerank.features.words import WordLayout
from namerank.learning.perceptron import UpdateRule, learn
from namerank.learning.softmax import best_in_list, fit_softmax, spread_within_lists
from namerank.learning.weights import Weights
from namerank.reranking.ranker import Ranker, SparseWeights
from namerank.reranking.training_set import Shard, TrainingSet
from namerank.runtime.progress import track
from namerank.settings import Settings
from namerank.storage.state import rounded

_INDICATOR_STEP = 0.003
_NUMERIC_STEP = 0.00005  # for features of unit spread
_WARM_START_SHARDS = 24
_PATIENCE = 2  # epochs that do worse, after which still longer steps are not tried
_SMALLEST_WEIGHT = 0.01
_LEAST = 1e-6  # of a list's probability, so that one noisy pair cannot pick the epoch
# In nats. To leave out a word that is hard to spell is often the best bet for an exact match. But
# where the bet fails, a lost word is a worse mistake than a misspelled one.
_COSTS = {(WordLayout.name, "left out"): 1.5}


def train_ranker(data: TrainingSet, groups: Collection[str], settings: Settings) -> Ranker:
    """Train on the columns of these groups, exactly as if the others had never been extracted."""
    numeric = np.flatnonzero([group in groups for group, _ in data.numeric])
    weights, steps = _start(data, numeric, settings.warm_start)
    blocks = np.flatnonzero([group in groups for group in data.keys])
    rule = UpdateRule(blocks, steps, float(settings.margin))
    random = np.random.default_rng(settings.seed)
    if settings.warm_start:
        # Gumbel noise draws the rival from the softmax that the warm start fitted. Against the
        # best rival alone, noisy pairs would wear that fit away.
        rule = rule._replace(noise=random.gumbel(size=1 << 16).astype(np.float32))

    best, best_fit, best_epoch = weights.averaged(), _Fit(-np.inf, 1.0), 0
    for epoch in track(range(1, settings.epochs + 1), "Training the reranker", settings.epochs):
        if settings.warm_start:  # from a light touch on its fit to a firm one, for dev to pick
            rule = rule._replace(steps=steps * np.float32(_step_factor(epoch)))
        for number in random.permutation(len(data.train)):
            lists, gains, matrix = data.train[number]
            learn(weights, matrix, gains, random.permutation(lists.size), rule)
        averaged = weights.averaged()
        fit = _fit(data.dev, averaged, blocks)
        if fit.likelihood >= best_fit.likelihood:
            best, best_fit, best_epoch = averaged, fit, epoch
        elif settings.warm_start and epoch >= best_epoch + _PATIENCE:
            break

    best *= best_fit.temperature
    smallest = _SMALLEST_WEIGHT * (min(_step_factor(best_epoch), 1) if settings.warm_start else 1)
    sparse = {}
    for group in filter(groups.__contains__, data.keys):
        own = rounded(best[data.columns_of(group)])
        effect = np.abs(own) * np.sqrt(data.mean_squares[data.columns_of(group)])
        kept = effect >= smallest
        sparse[group] = SparseWeights(KeyIndex(data.keys[group][kept]), own[kept])
    dense = {data.numeric[at]: float(best[at]) - _COSTS.get(data.numeric[at], 0) for at in numeric}
    return Ranker(dense, sparse, best_epoch)


def _step_factor(epoch: int) -> float:
    """The first is very light: beside the networks, indicators mostly add noise."""
    return min(epoch**2 / 4, epoch)


def _start(data: TrainingSet, numeric: np.ndarray, warm: bool) -> tuple[Weights, np.ndarray]:
    """The first weights, and each column's step."""
    weights = Weights.zeros(len(data.mean_squares))
    steps = _INDICATOR_STEP / data.mean_squares if warm else np.ones_like(data.mean_squares)
    steps[: len(data.numeric)] = 0
    steps[numeric] = 1
    if warm and len(numeric):
        sample = data.train[:: -(-len(data.train) // _WARM_START_SHARDS)]
        dense = np.concatenate([shard.matrix.dense[:, numeric] for shard in sample])
        offsets, wanted = _targets(sample)
        prior = np.array([data.numeric[at] == (GeneratorScore.name, SCORE) for at in numeric])
        weights.current[numeric] = fit_softmax(dense, offsets, wanted, prior.astype(np.float64))
        steps[numeric] = _NUMERIC_STEP / spread_within_lists(dense, offsets) ** 2
    return weights, steps


def _targets(shards: Sequence[Shard]) -> tuple[np.ndarray, np.ndarray]:
    """The lists of some shards end to end, and which candidates a softmax should favour."""
    offsets = offsets_of(np.concatenate([np.diff(shard.matrix.lists) for shard in shards]))
    gains = np.concatenate([shard.gains for shard in shards])
    return offsets, gains == 1 if (gains == 1).any() else best_in_list(gains, offsets)


class _Fit(NamedTuple):
    likelihood: float  # of the right candidates. ACC is too noisy to tell epochs apart.
    temperature: float  # the factor of the scores that makes it highest


def _fit(dev: Sequence[Shard], weights: np.ndarray, blocks: np.ndarray) -> _Fit:
    if not dev:
        return _Fit(0.0, 1.0)
    by_shard = [shard.matrix.scores(weights, blocks) for shard in dev]
    scores = np.concatenate(by_shard)[:, None]
    offsets, wanted = _targets(dev)
    prior = 1 / spread_within_lists(scores, offsets)
    temperature = float(max(fit_softmax(scores, offsets, wanted, prior)[0], prior[0] / 10))
    scored = zip(dev, by_shard, strict=True)
    probabilities = [shard.lists.probabilities(own * temperature) for shard, own in scored]
    predicted = sum_runs(np.concatenate(probabilities) * wanted, offsets)
    answered = sum_runs(wanted, offsets) > 0
    return _Fit(float(np.log(predicted[answered] + _LEAST).sum()), temperature)
