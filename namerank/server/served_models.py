"""A server's models and indexes. A request's name is only ever a key to look one up."""

import asyncio
import logging
import os
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import Any

from namerank.api.loading import load_any, ready_made_model, ready_made_name, warmed, warmed_index
from namerank.api.matcher import Matcher
from namerank.api.name_index import NameIndex
from namerank.api.reranker import Reranker
from namerank.api.reviewing import about_own, about_ready_made
from namerank.api.transliterator import Transliterator
from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.ready_made.catalogue import AUTO, ready_made_models
from namerank.server.errors import Refusal

Served = Transliterator | Reranker | NameIndex


def index_key(name: str) -> str:
    """No model has it, so an index may be called like one."""
    return f"/{name}"


class ServedModels:
    """Those that are named are loaded now. With none, each ready-made one is when it is wanted.

    Each is warmed, so that no request waits for kernels.
    """

    def __init__(self, models: Sequence[FilePath], indexes: Sequence[FilePath] = ()) -> None:
        ready_made = {each.name: asdict(each) for each in ready_made_models()}
        ready_made[AUTO] = _about(ready_made_model(AUTO))
        ready_made = {name: about | about_ready_made(name) for name, about in ready_made.items()}
        self._loaded: dict[str, Served] = {}
        self._are_named = bool(models)
        self._described = {} if models else ready_made
        for name, model in _by_name(models, "model").items():
            loaded = self._loaded[name] = _loaded_now(model)
            self._described[name] = ready_made.get(ready_made_name(model) or "") or _of_file(loaded)
        self._indexes = {
            name: warmed_index(path) for name, path in _by_name(indexes, "index").items()
        }
        self._loaded |= {index_key(name): index for name, index in self._indexes.items()}
        self._loading: dict[str, Future[Served]] = {}
        self._loaders = ThreadPoolExecutor(thread_name_prefix="namerank loading")

    def described(self) -> list[dict[str, Any]]:
        return [
            about | {"name": name, "kind": self._kind(name), "built": True}
            for name, about in self._described.items()
        ]

    def listed(self) -> list[dict[str, Any]]:
        """Released programs expect figures of all that a plain server lists. auto-en has none."""
        return [each for each in self.described() if self._are_named or each["name"] != AUTO]

    def indexes(self) -> list[dict[str, Any]]:
        return [{"name": name, "names": len(index)} for name, index in self._indexes.items()]

    def require_index(self, name: str) -> None:
        if name not in self._indexes:
            choices = ", ".join(self._indexes)
            remedy = f"choose from {choices}" if choices else "start the server with --index"
            raise Refusal(404, f"there is no index {name[:80]!r}; {remedy}")

    def require(self, name: str, kind: type[Transliterator | Reranker]) -> None:
        if name not in self._described:
            choices = ", ".join(self._described)
            raise Refusal(404, f"there is no model {name[:80]!r}; choose from {choices}")
        if self._kind(name) != kind.kind:
            route = "/transliterate" if kind is Reranker else "/rerank"
            raise Refusal(422, f"{name} is a {self._kind(name)}, not a {kind.kind}; use {route}")

    async def get(self, name: str) -> Served:
        """A model that `require` has passed. After a failure, the next request tries again."""
        if name in self._loaded:
            return self._loaded[name]
        loading = self._loading.get(name)
        if loading is None or (loading.done() and loading.exception()):
            loading = self._loading[name] = self._loaders.submit(_loaded_on_demand, name)
        # Shielded, since other requests may still want it when this one's client has gone.
        self._loaded[name] = await asyncio.shield(asyncio.wrap_future(loading))
        return self._loaded[name]

    def close(self) -> None:
        self._loaders.shutdown(wait=False, cancel_futures=True)

    def _kind(self, name: str) -> str:
        return self._loaded.get(name, Transliterator).kind


def _by_name(models: Sequence[FilePath], noun: str) -> dict[str, FilePath]:
    named: dict[str, FilePath] = {}
    for model in dict.fromkeys(models):
        name = ready_made_name(model) or Path(os.fspath(model).removesuffix(".gz")).stem
        if name in named:
            message = f"another {noun} would also be served as {name!r}; rename one of the files"
            raise NamerankError.at(model, None, message)
        named[name] = model
    return named


def _about(model: Transliterator | Reranker) -> dict[str, Any]:
    about: dict[str, Any] = dict(zip(("source", "target"), model.languages, strict=True))
    if isinstance(model, Transliterator):
        about |= {"standards": model.standards, "origins": model.origins}
    return about


def _of_file(model: Transliterator | Reranker) -> dict[str, Any]:
    return _about(model) | (about_own(model) if isinstance(model, Transliterator) else {})


def _loaded_now(path: FilePath) -> Transliterator | Reranker:
    model = load_any(path)
    if isinstance(model, Matcher):
        raise NamerankError.at(path, None, "a matcher cannot be served; use `namerank match`")
    return warmed(model) if isinstance(model, Transliterator) else model


def _loaded_on_demand(name: str) -> Served:
    try:
        return warmed(ready_made_model(name), most=1)
    except NamerankError as error:
        logging.getLogger("namerank").warning("%s", error)
        raise Refusal(500, f"{name} cannot be loaded; the server's messages say why") from None
