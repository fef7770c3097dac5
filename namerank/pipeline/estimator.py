"""What `Transliterator` and `Reranker` share: options, the saved file, and inspection."""

import os
from collections.abc import Sequence
from dataclasses import fields, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any, ClassVar, Self

from namerank.data.errors import NamerankError
from namerank.data.io.streams import FilePath
from namerank.features.registry import Selection, Wanted
from namerank.generation.custom import Generator
from namerank.generation.registry import BUILT_IN, resolve_generator
from namerank.pipeline.model import Model
from namerank.runtime.workers import Workers
from namerank.settings import Settings
from namerank.storage.model_file import load_model, save_model
from namerank.storage.state import Saved

if TYPE_CHECKING:
    from namerank.pipeline.training import Draft, Recipe


class Estimator:
    _kind: ClassVar[str]

    def __init__(
        self,
        *,
        lexicons: FilePath | Sequence[FilePath] = (),
        lexicon_encoding: str | None = None,
        features: Sequence[Wanted] | None = None,
        extra_features: Sequence[Wanted] = (),
        without: Sequence[str] = (),
        jobs: int | None = None,
        scheduler: str | None = None,
        **settings: Any,
    ) -> None:
        valid = [field.name for field in fields(Settings)]
        for name in settings.keys() - set(valid):
            raise TypeError(f"there is no option {name!r}; the settings are {', '.join(valid)}")
        self._lexicons, self._lexicon_encoding = listed(lexicons), lexicon_encoding
        self._features = None if features is None else listed(features)
        self._extra_features, self._without = listed(extra_features), listed(without)
        self._jobs, self._scheduler = jobs, scheduler
        self._settings = Settings(**settings)
        self._model: Model | None = None

    def save(self, path: FilePath) -> None:
        """Write the model as one file. An earlier file stays whole until the new one is."""
        save_model(path, self._kind, self._trained.state())

    @classmethod
    def load(cls, path: FilePath, *, plugins: Sequence[object] = ()) -> Self:
        """Open a saved model. `plugins` are its own groups or generators, if not entry points."""
        return load_model(path, cls._kind, lambda saved: cls._restore(saved, plugins))

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        estimator = cls()
        estimator._model = Model.restore(saved, listed(plugins))
        return estimator

    def inspect(self, top: int = 20) -> dict[str, Any]:
        """The settings, a summary of the training data, and the heaviest weights."""
        from namerank.pipeline.inspection import inspect

        return {"kind": self._kind, **inspect(self._trained, top)}

    @property
    def languages(self) -> tuple[str, str]:
        """The source and target language of the training data, or empty strings."""
        source, target = self._trained.record.get("languages") or ("", "")
        return source, target

    def _finish(self, draft: "Draft", pairs: Any, languages: tuple[str, str] | None) -> Self:
        if languages is None and isinstance(pairs, str | os.PathLike):
            from namerank.data.news_xml import read_languages

            languages = read_languages(pairs)
        model = draft.finish(self._settings)
        self._model = replace(model, record=model.record | {"languages": list(languages or ())})
        return self

    @property
    def _trained(self) -> Model:
        if self._model is None:
            raise NamerankError(f"this {self._kind} is not trained yet; call `fit`, or `load` one")
        return self._model

    def _workers(self, jobs: int | None = None, scheduler: str | None = None) -> Workers:
        """An empty address means this machine, whatever the estimator was given."""
        scheduler = self._scheduler if scheduler is None else scheduler
        return Workers.of(self._jobs if jobs is None else jobs, scheduler or None)

    def _recipe(self, generators: Sequence[str | Generator]) -> "Recipe":
        from namerank.pipeline.lexicons import load_lexicons
        from namerank.pipeline.training import Recipe

        resolved = [resolve_generator(each) for each in generators]
        by_name = {each if isinstance(each, str) else each.name: each for each in resolved}
        for name, each in by_name.items():
            if name in BUILT_IN and not isinstance(each, str):
                raise NamerankError(f"a built-in generator is named {name!r}; rename yours")
        selection = Selection(self._features, self._extra_features, self._without)
        workers = self._workers()
        workers.check()
        words = load_lexicons(self._lexicons, self._lexicon_encoding)
        return Recipe(list(by_name.values()), selection, words, self._settings, workers)


def listed(given: Any) -> list[Any]:
    """A list, also where a user gave its one item bare."""
    bare = isinstance(given, str | os.PathLike) or not hasattr(given, "__iter__")
    return [given] if bare else list(given)


def checked_depth(n: int) -> int:
    if not isinstance(n, Integral) or n < 1:
        raise NamerankError(f"-n cannot be {n!r}; ask for 1 or more candidates")
    return int(n)
