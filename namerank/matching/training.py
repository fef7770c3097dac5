"""Training for matching: rivals are sampled, not generated (Freitag and Khadivi 2007, Table 1)."""

from dataclasses import replace

import numpy as np

from namerank.data.records import RowData
from namerank.generation.edit.learner import EditLearner
from namerank.generation.edit.model import EditModel
from namerank.matching.model import MatcherModel
from namerank.matching.modes import MODES
from namerank.matching.sampling import Sample
from namerank.runtime.progress import track
from namerank.settings import MatcherSettings


def train_matcher(rows: RowData, settings: MatcherSettings) -> MatcherModel:
    mode = MODES[settings.mode]
    order = mode.order if settings.order is None else settings.order
    epochs = settings.epochs or mode.epochs
    data = mode.prepare(rows)
    learner = EditLearner(EditModel.untrained(order, data.targets.symbols))
    random = np.random.default_rng(settings.seed)
    for _ in track(range(epochs), "Training the matcher", epochs):
        for sample in data.sampler.epoch(random):
            _step(learner, sample)
    edits, named_weights = learner.averaged()
    settings = replace(settings, order=order, epochs=epochs)
    return MatcherModel(
        edits, np.unique(data.sources.symbols), named_weights, data.summary, settings
    )


def _step(learner: EditLearner, sample: Sample) -> None:
    """Set each name's weakest wanted string against its strongest rival."""
    model, (wanted, rivals) = learner.current(), sample
    weakest = wanted.select(wanted.order_by(-model.score(wanted))[wanted.ranks == 0])
    strongest = rivals.select(rivals.order_by(model.score(rivals))[rivals.ranks == 0])
    learner.perceptron_step(model.align(strongest)[0], model.align(weakest)[0])
