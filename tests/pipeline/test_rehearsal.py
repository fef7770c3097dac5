"""A rehearsal fails silently in its child process, so only this shows that it still works."""

import pytest

from namerank.features.scores import LanguageModel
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
    assert seen == [1]
