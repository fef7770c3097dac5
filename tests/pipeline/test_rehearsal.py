"""A rehearsal fails silently in its child process, so only this shows that it still works."""

import pytest

from namerank import Transliterator
from namerank.features.scores import LanguageModel
from namerank.features.transducer import recipes
from namerank.features.transducer.network import TransducerNetwork
from namerank.generation.search import beam
from namerank.pipeline.rehearsal import rehearse


@pytest.mark.parametrize("model", ["toy_model", "full_model"])
def test_a_rehearsal_reaches_the_features_without_a_search(model, request, file_of, monkeypatch):
    path, seen, numeric = file_of(request.getfixturevalue(model)), [], LanguageModel.numeric

    def recorded(group, lists):
        seen.append(lists.targets.size)
        return numeric(group, lists)

    monkeypatch.setattr(LanguageModel, "numeric", recorded)
    monkeypatch.setattr(beam, "search_names", None)
    rehearse(str(path))
    assert seen == [2]


def test_a_rehearsal_reaches_the_transducers_network(toy_pairs, file_of, monkeypatch):
    monkeypatch.setattr(recipes, "_MOST_EPOCHS", 1)
    model = Transliterator(extra_features="transducer", cross_fit_folds=2).fit(toy_pairs[:40])
    read, log_probabilities = [], TransducerNetwork.log_probabilities

    def recorded(network, examples):
        read.append(len(examples.chosen))
        return log_probabilities(network, examples)

    monkeypatch.setattr(TransducerNetwork, "log_probabilities", recorded)
    rehearse(str(file_of(model)))
    assert read == [2]
