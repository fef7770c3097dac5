"""Opening a model, whichever kind it is."""

from typing import Any

from namerank.api.matcher import Matcher
from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator
from namerank.data.records import FilePath
from namerank.ready_made.cache import ready_made_name
from namerank.storage.model_file import load_any_model


def load_any(path: FilePath) -> Transliterator | Reranker | Matcher:
    if ready_made_name(path):
        return Transliterator.load(path)
    restorers: dict[str, Any] = {
        "transliterator": Transliterator._restore,
        "reranker": Reranker._restore,
        "matcher": Matcher._restore,
    }
    return load_any_model(path, restorers)
