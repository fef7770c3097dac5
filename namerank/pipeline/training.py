"""Training both stages, for namerank's own lists or for another system's."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.records import Pair
from namerank.features.base import Group, Resources
from namerank.features.registry import Selection
from namerank.generation.combination import Combination
from namerank.generation.custom import Generator
from namerank.learning.corpus import Corpus, group_by_source
from namerank.orthography.alphabet import Alphabet
from namerank.orthography.scripts import main_script
from namerank.orthography.spelling import Speller
from namerank.pipeline.lexicons import LoadedLexicons
from namerank.pipeline.model import Model
from namerank.pipeline.preparation import fold_pairs, prepare_corpus
from namerank.reranking.cross_fitting import Fold, Material, cross_fit
from namerank.reranking.feature_names import name_top_weights
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.workers import Workers
from namerank.settings import Settings

_log = logging.getLogger("namerank")

_MIN_NAMES = 30  # for a reranker
_DEV_SHARE, _MAX_DEV_NAMES = 0.1, 3000
_MAX_LISTS = 200_000  # bounds the reranker's memory; the generator learns from every pair


@dataclass(frozen=True)
class Recipe:
    """What to train, checked and ready."""

    generators: Sequence[str | Generator]
    selection: Selection
    words: LoadedLexicons
    settings: Settings
    workers: Workers


class Given(NamedTuple):
    """Another system's lists, and the references of the same names."""

    lists: Lists
    references: Lists


class Draft(NamedTuple):
    """A model with no reranker yet, and what one would learn from."""

    model: Model
    training_set: TrainingSet | None

    def finish(self, settings: Settings) -> Model:
        if self.training_set is None:
            return self.model
        groups = self.model.groups
        ranker = train_ranker(self.training_set, [group.name for group in groups], settings)
        named = name_top_weights(ranker, groups, self.training_set.train)
        record = self.model.record | {"indicators": [list(each) for each in named]}
        return replace(self.model, ranker=ranker, record=record)


def draft_model(
    recipe: Recipe, pairs: Sequence[Pair], dev: Sequence[Pair] = (), given: Given | None = None
) -> Draft:
    settings = recipe.settings
    corpus, summary = prepare_corpus(pairs, recipe.words, settings, recipe.workers.jobs)
    names = given.references if given else group_by_source(corpus.pairs)
    scant = names.size < _MIN_NAMES
    if scant:
        _log.warning(
            "The data is scant: a reranker needs %d names, and gets only %d. "
            "Good results take thousands.",
            *(_MIN_NAMES, names.size),
        )
    names, train_rows, dev_rows = _split(corpus, names, dev, scant)
    dev_names = names.take(dev_rows)
    hidden = corpus if dev or scant else corpus.without(dev_names.sources)
    first_stage = Combination.train(recipe.generators, hidden, dev_names)

    groups: list[Group] = []
    training_set = None
    if settings.rerank and not scant:
        fixed = recipe.selection.learn_fixed(corpus)
        material = Material(corpus, first_stage, fixed, names, given.lists if given else None)
        folds = _folds(train_rows, dev_rows, settings.cross_fit_folds, dev_is_unseen=bool(dev))
        training_set, first_stage, groups = cross_fit(material, folds, recipe.workers)
    elif hidden is not corpus:
        first_stage = first_stage.refit(corpus)

    aligned = corpus.derivations
    summary |= {"dev names": len(dev_rows), "dev set": "given" if dev else "held out"}
    model = Model(
        Alphabet.learn(
            aligned.sources.texts(), aligned.targets.texts(), main_script(aligned.targets)
        ),
        Speller.learn(pair.target for pair in pairs),
        Resources(corpus.lexicon, corpus.readings),
        first_stage,
        groups,
        None,
        {"settings": asdict(settings), "data": summary},
    )
    return Draft(model, training_set)


def _split(
    corpus: Corpus, names: Lists, dev: Sequence[Pair], scant: bool
) -> tuple[Lists, np.ndarray, np.ndarray]:
    """All names with their references, the rows to train on, and the rows to tune on."""
    rows = np.random.default_rng(corpus.settings.seed).permutation(names.size)
    if not dev:
        held = 0 if scant else min(round(names.size * _DEV_SHARE), _MAX_DEV_NAMES)
        return names, rows[held:][:_MAX_LISTS], rows[:held]
    dev_names = group_by_source(fold_pairs(dev)[0])
    shared = np.isin(dev_names.sources.spans().keys(), names.sources.spans().keys()).sum()
    if shared > dev_names.size / 4:
        _log.warning(
            "%d of the %d dev names are training names too, so tuning will reward memory. "
            "Leave out --dev to have unseen names held out.",
            *(shared, dev_names.size),
        )
    dev_rows = names.size + np.arange(dev_names.size)
    return Lists.join([names, dev_names]), rows[:_MAX_LISTS], dev_rows


def _folds(train: np.ndarray, dev: np.ndarray, count: int, dev_is_unseen: bool) -> list[Fold]:
    """Dev names that were held out of the training pairs are cross-fitted like the rest."""
    unseen, held_out = (dev, dev[:0]) if dev_is_unseen else (dev[:0], dev)
    folds = [Fold(train[fold::count], held_out[fold::count]) for fold in range(count)]
    return [Fold(train[:0], unseen, final=True), *(fold for fold in folds if len(fold.train))]
