"""The models that a server answers with. A request's name is only ever a key to look one up."""

import asyncio
import logging
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from namerank.api.loading import built, is_built, load_any, load_if_built, ready_made_name, warmed
from namerank.api.matcher import Matcher
from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator
from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.ready_made.catalogue import ready_made_models
from namerank.runtime.second_core import can_start_child, start_child
from namerank.server.limits import Refusal, WaitingRequests

_log = logging.getLogger("namerank")

_BUILDS_AT_ONCE = 2  # each takes up to a gigabyte
_POLL_SECONDS = 0.1
_NICENESS = 10

Served = Transliterator | Reranker


class ServedModels:
    """Files are loaded now. A ready-made model is loaded, or built, when it is first wanted.

    Each is warmed, so that no request waits for kernels.
    """

    def __init__(self, models: Sequence[FilePath]) -> None:
        self._names = [] if models else [each.name for each in ready_made_models()]
        self._loaded: dict[str, Served] = {}
        for model in dict.fromkeys(models):
            name = ready_made_name(model)
            self._add(name or Path(os.fspath(model).removesuffix(".gz")).stem, model)
            if name is None:
                self._loaded[self._names[-1]] = _from_file(model)
        self._ready_made = [name for name in self._names if name not in self._loaded]
        self._named_at_start = self._ready_made if models else []
        self._loading: dict[str, asyncio.Task[Served]] = {}
        self._is_stopping = False
        self._builders = asyncio.Semaphore(_BUILDS_AT_ONCE)
        # Counted apart, so that they cannot crowd out requests for other models.
        self._waiting = WaitingRequests("for models to be built", retry_after=10)

    def _add(self, name: str, model: FilePath) -> None:
        if name in self._names:
            message = f"another model would also be served as {name!r}; rename one of the files"
            raise NamerankError.at(model, None, message)
        self._names.append(name)

    def described(self) -> list[dict[str, Any]]:
        figures = {each.name: asdict(each) for each in ready_made_models()}
        described = []
        for name in self._names:
            if name in self._ready_made:
                is_ready = name in self._loaded or is_built(name)
                described.append(figures[name] | {"kind": self._kind(name), "built": is_ready})
            else:
                model = self._loaded[name]
                source, target = model.languages
                own: dict[str, Any] = {"name": name, "source": source, "target": target}
                if isinstance(model, Transliterator):
                    own |= {"standards": model.standards, "origins": model.origins}
                described.append(own | {"kind": self._kind(name), "built": True})
        return described

    def require(self, name: str, kind: type[Served]) -> None:
        if name not in self._names:
            raise Refusal(
                404, f"there is no model {name[:80]!r}; choose from {', '.join(self._names)}"
            )
        if self._kind(name) != kind.kind:
            route = "/transliterate" if kind is Reranker else "/rerank"
            raise Refusal(422, f"{name} is a {self._kind(name)}, not a {kind.kind}; use {route}")

    async def get(self, name: str) -> Any:
        """A model that `require` has passed."""
        if name in self._loaded:
            return self._loaded[name]
        with self._waiting.joined():
            return await asyncio.shield(self._start_loading(name))

    def start_building(self) -> None:
        for name in self._named_at_start:
            self._start_loading(name)

    def stop_building(self) -> None:
        self._is_stopping = True

    def _kind(self, name: str) -> str:
        return self._loaded.get(name, Transliterator).kind

    def _start_loading(self, name: str) -> asyncio.Task[Served]:
        if name not in self._loading:
            self._loading[name] = asyncio.create_task(self._load(name))
            # With no request waiting, asyncio would print a refusal as a traceback.
            self._loading[name].add_done_callback(lambda task: task.cancelled() or task.exception())
        return self._loading[name]

    async def _load(self, name: str) -> Served:
        try:
            model = await asyncio.to_thread(load_if_built, name) or await self._build(name)
            self._loaded[name] = await asyncio.to_thread(warmed, model)
        except NamerankError as error:
            _log.warning("%s", error)
            raise Refusal(500, f"{name} cannot be built; the server's messages say why") from None
        finally:
            del self._loading[name]  # after a failure, the next request tries again
        return model

    async def _build(self, name: str) -> Transliterator:
        """In another process, where it cannot hold this one's interpreter lock."""
        async with self._builders:
            self._refuse_if_stopping(name)
            if can_start_child():
                _log.info("Building the model %s, in up to two minutes.", name)
                with start_child(build_at_low_priority, name) as child:
                    try:
                        while child.poll() is None:
                            await asyncio.sleep(_POLL_SECONDS)
                            self._refuse_if_stopping(name)
                    finally:
                        child.kill()
            # If the child kept no model, this builds one here, or says what is wrong.
            return await asyncio.to_thread(built, name)

    def _refuse_if_stopping(self, name: str) -> None:
        if self._is_stopping:
            raise Refusal(503, f"the server is stopping before {name} is built", retry_after=10)


def build_at_low_priority(name: str) -> None:
    with suppress(AttributeError, OSError):  # Windows has no such call
        os.nice(_NICENESS)
    built(name)


def _from_file(path: FilePath) -> Served:
    model = load_any(path)
    if isinstance(model, Matcher):
        raise NamerankError.at(path, None, "a matcher cannot be served; use `namerank match`")
    return warmed(model) if isinstance(model, Transliterator) else model
