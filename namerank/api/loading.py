"""Opening a model of any kind, for the commands and the server."""

from itertools import islice
from typing import Any

from namerank.api.matcher import Matcher
from namerank.api.name_index import NameIndex
from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator
from namerank.data.records import FilePath
from namerank.model.whole_names import answered
from namerank.names.name import Name
from namerank.ready_made.loading import ready_made_name
from namerank.storage.model_file import load_any_model

__all__ = ["load_any", "ready_made_model", "ready_made_name", "warmed", "warmed_index"]


def load_any(path: FilePath) -> Transliterator | Reranker | Matcher:
    if ready_made_name(path):
        return Transliterator.load(path)
    kinds: list[Any] = [Transliterator, Reranker, Matcher]
    return load_any_model(path, {each.kind: each._restore for each in kinds})


def ready_made_model(name: str) -> Transliterator:
    """The ready-made model, even if a file has its name."""
    return Transliterator._ready_made(name)


def warmed(model: Transliterator, most: int | None = None) -> Transliterator:
    """The model, with its kernels loaded or compiled. `auto-en` loads its first `most` models."""
    for trained in islice(model._models(), most):
        letters = trained.notation.source.text(trained.first_stage.alphabet.letters[:4])
        answered(trained.decoding(), [Name(letters)], 1)
    return model


def warmed_index(path: FilePath) -> NameIndex:
    """With the scorer and kernels loaded. A language's model is loaded when a query needs it."""
    index = NameIndex.load(path)
    index.search("Anna Анна")
    return index
