"""What the model classes share: options, the saved file, and inspection."""

import os
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

from namerank.data.errors import NamerankError
from namerank.data.records import FilePath, PairData, TrainingPair
from namerank.model.model import Model
from namerank.plugins import FeatureGroup, Generator
from namerank.ready_made.loading import refuse_ready_made
from namerank.runtime.workers import Workers
from namerank.settings import TOP_WEIGHTS, SymbolKeywords, TrainingOptions, definitions, listed
from namerank.storage.model_file import load_model, save_model
from namerank.storage.state import Saved

if TYPE_CHECKING:
    from namerank.matching.model import MatcherModel

Plugin = FeatureGroup | Generator
Held = TypeVar("Held", bound="Model | MatcherModel")


class Saveable(Generic[Held]):
    kind: ClassVar[str]
    _model: Held | None = None

    def save(self, path: FilePath) -> None:
        """Write the model as one file. An earlier file stays whole until the new one is.

        Args:
            path: Where to write. A name that ends in `.gz` is compressed.

        >>> from namerank import Transliterator
        >>> Transliterator().fit({"anna": "Анна", "ivan": "Иван"}).save("en-ru.namerank")
        """
        save_model(path, self.kind, self._trained.state())

    @property
    def _trained(self) -> Held:
        if self._model is None:
            raise NamerankError(f"this {self.kind} is not trained yet; call `fit`, or `load` one")
        return self._model


class Estimator(Saveable[Model]):
    def __init__(self, arguments: Mapping[str, Any]) -> None:
        """From a subclass's keywords, among its other local names."""
        keywords = definitions(TrainingOptions).keys() & arguments.keys()
        self._options = TrainingOptions(**{keyword: arguments[keyword] for keyword in keywords})

    @classmethod
    def load(cls, path: FilePath, *, plugins: Sequence[Plugin] | Plugin = ()) -> Self:
        """Open a saved model. This runs no code from the file.

        Args:
            path: A file that `save` or the command wrote.
            plugins: The model's own feature groups and generators, unless they are entry points.

        >>> from namerank import Transliterator
        >>> Transliterator().fit({"anna": "Анна", "ivan": "Иван"}).save("en-ru.namerank")
        >>> Transliterator.load("en-ru.namerank").transliterate("Ivan")[0].text
        'Иван'
        """
        refuse_ready_made(path, cls.kind)
        return load_model(path, cls.kind, lambda saved: cls._restore(saved, listed(plugins)))

    def inspect(self, top: int = TOP_WEIGHTS) -> dict[str, Any]:
        """The model's `kind`, its `settings`, a summary of its `data`, and its largest `weights`.

        Args:
            top: How many weights to give of each kind.

        >>> from namerank import Transliterator
        >>> Transliterator().fit({"anna": "Анна", "ivan": "Иван"}).inspect()["data"]["pairs"]
        2
        """
        from namerank.model.inspection import inspect

        return {"kind": self.kind, **inspect(self._trained, top)}

    @property
    def languages(self) -> tuple[str, str]:
        """The source and target language of the training data, or empty strings."""
        source, target = self._trained.record.get("languages") or ("", "")
        return source, target

    @property
    def symbols(self) -> SymbolKeywords:
        """Which sides are symbols with spaces between them, as keywords for the readers."""
        notation = self._trained.notation
        return {
            "source_symbols": bool(notation.source.symbols),
            "target_symbols": bool(notation.target.symbols),
        }

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        return cls._holding(Model.restore(saved, plugins))

    @classmethod
    def _holding(cls, model: Model) -> Self:
        estimator = cls()  # type: ignore[call-arg]
        estimator._model = model
        return estimator

    def _keep(self, model: Model, pairs: PairData, languages: tuple[str, str] | None) -> Self:
        if languages is None and isinstance(pairs, str | os.PathLike):
            from namerank.data.news_xml import read_languages

            languages = read_languages(pairs)
        self._model = model.with_languages(languages or ())
        return self

    def _pairs(
        self, data: PairData | None, origin_column: str | int | None = None
    ) -> list[TrainingPair]:
        from namerank.data.pairs import training_pairs

        return training_pairs(data, origin_column, **self._options.symbols)

    def _workers(self, jobs: int | None = None, scheduler: str | None = None) -> Workers:
        """An empty address means this machine, whatever the estimator was given."""
        return Workers(
            self._options.jobs if jobs is None else jobs,
            self._options.scheduler if scheduler is None else scheduler,
        )


def checked_depth(n: int) -> int:
    if not isinstance(n, Integral) or n < 1:
        raise NamerankError(f"-n cannot be {n!r}; ask for 1 or more candidates")
    return int(n)
