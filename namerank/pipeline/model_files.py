"""Inspecting a model file, whichever kind of model it holds."""

from typing import Any

from namerank.data.records import FilePath
from namerank.pipeline.matcher import Matcher
from namerank.pipeline.reranker import Reranker
from namerank.pipeline.transliterator import Transliterator
from namerank.storage.model_file import load_any_model


def inspect_file(path: FilePath, top: int) -> dict[str, Any]:
    restorers: dict[str, Any] = {
        "transliterator": Transliterator._restore,
        "reranker": Reranker._restore,
        "matcher": Matcher._restore,
    }
    return load_any_model(path, restorers).inspect(top)
