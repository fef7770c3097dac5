import random

import numpy as np
import pytest

from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import code_points, offsets_of
from namerank.generation.edit.features import EditFeatures
from namerank.generation.edit.model import EditModel
from namerank.learning.online import OnlineWeights


class Plain:
    """The paper's definitions, slowly. An edit is a pair of strings, one of which may be empty."""

    def __init__(self, order):
        self.order, self.weights, self._draw = order, {}, random.Random(order)

    def series(self, source, target):
        """Every series of edits from one string to the other."""
        if not source and not target:
            yield []
        for taken, given in ((1, 1), (1, 0), (0, 1)):
            if taken <= len(source) and given <= len(target):
                for rest in self.series(source[taken:], target[given:]):
                    yield [(source[:taken], target[:given]), *rest]

    def features(self, edits):
        sources, targets = zip(*edits, strict=True)
        edge = "#" * self.order
        for at, edit in enumerate(edits):
            before, written = (edge + "".join(side[:at]) for side in (sources, targets))
            after = "".join(sources[at + 1 :]) + edge
            yield edit, "empty", ""
            for n in range(1, self.order + 1):
                yield edit, "before", before[-n:]
                yield edit, "after", after[:n]
                yield edit, "written", written[-n:]

    def score(self, edits):
        return sum(self.weights[feature] for feature in self.features(edits))

    def random_model(self, pairs, letters):
        """An EditModel that shares a random weight with this one for every feature of the pairs."""
        every = [edits for pair in pairs for edits in self.series(*pair)]
        sides = [["".join(edit[side] for edit in edits) for edits in every] for side in (0, 1)]
        taken, given = (
            np.array([len(edit[side]) for edits in every for edit in edits], np.int32)
            for side in (0, 1)
        )
        bare = Lists.of_texts(sides[0], [[target] for target in sides[1]])
        cuts = Segmentation(offsets_of(np.array(list(map(len, every)))), taken, given)
        model = EditModel.untrained(self.order, code_points(letters))
        found = EditFeatures.of(model, Lists(bare.sources, bare.offsets, bare.targets, {}, cuts))
        each, online = found.contexts.shape[1], OnlineWeights()
        labels = np.repeat(found.labels, each)
        matrix = online.matrix(bare.offsets, cuts.offsets * each, found.contexts.ravel(), labels)
        named = [feature for edits in every for feature in self.features(edits)]
        for feature, column in zip(named, matrix.columns, strict=True):
            weight = self.weights.setdefault(feature, self._draw.randint(-40, 40) / 8)
            online.weights.current[column] = weight
        return model.with_weights(online.current())


@pytest.fixture
def plain():
    return Plain
