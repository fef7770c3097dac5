"""Training for matching: rivals are sampled, not generated (Freitag and Khadivi 2007, Table 1)."""

import numpy as np

from namerank.generation.edit.learner import EditLearner
from namerank.generation.edit.model import EditModel
from namerank.generation.top_weights import TopWeights
from namerank.matching.sampling import Sample, Sampler
from namerank.runtime.progress import track


def learn_affinity(
    untrained: EditModel, sampler: Sampler, epochs: int, seed: int
) -> tuple[EditModel, TopWeights]:
    learner, random = EditLearner(untrained), np.random.default_rng(seed)
    for _ in track(range(epochs), "Training the matcher", epochs):
        for sample in sampler.epoch(random):
            _step(learner, sample)
    return learner.averaged()


def _step(learner: EditLearner, sample: Sample) -> None:
    """Set each name's weakest wanted string against its strongest rival."""
    model, (wanted, rivals) = learner.current(), sample
    weakest = wanted.select(wanted.order_by(-model.score(wanted))[wanted.ranks == 0])
    strongest = rivals.select(rivals.order_by(model.score(rivals))[rivals.ranks == 0])
    learner.perceptron_step(model.align(strongest)[0], model.align(weakest)[0])
