"""Learning to transliterate from example pairs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self

from namerank.data.errors import NamerankError
from namerank.data.records import Candidate, Result
from namerank.data.text.cleaning import clean_text, name_fault, trim
from namerank.generation.custom import Generator
from namerank.pipeline.estimator import Estimator, checked_depth, listed
from namerank.pipeline.model import Model
from namerank.pipeline.results import Decoded, warn_of_copied
from namerank.runtime.streaming import as_they_arrive, in_batches, stream
from namerank.storage.state import Saved

if TYPE_CHECKING:
    from namerank.pipeline.inspection import Explanation
    from namerank.pipeline.training import Draft


class Transliterator(Estimator):
    """A generator of candidates, and the reranker that orders them. docs/python.md has the options.

    >>> model = Transliterator().fit([("anna", "Анна"), ("ivan", "Иван"), ("nina", "Нина")])
    >>> model.transliterate("Vanna", n=1)[0].text
    'Ванна'
    """

    _kind = "transliterator"

    def __init__(
        self, *, generators: Sequence[str | Generator] = ("phrase",), **options: Any
    ) -> None:
        super().__init__(**options)
        self._generators = listed(generators)

    def fit(self, pairs: Any, dev: Any = None, *, languages: tuple[str, str] | None = None) -> Self:
        """Train on (source, target) pairs, a DataFrame or a file.

        Without `dev`, some names are held out for tuning. `languages` go into NEWS submissions.
        """
        return self._finish(self._draft(pairs, dev), pairs, languages)

    def transliterate(self, name: str, n: int = 10, *, rerank: bool = True) -> list[Candidate]:
        """The n best candidates, and never none."""
        return next(self.transliterate_many([name], n, rerank=rerank, jobs=1, scheduler=""))

    def transliterate_many(
        self,
        names: Iterable[str],
        n: int = 10,
        *,
        rerank: bool = True,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Iterator[list[Candidate]]:
        """The candidates of each name, lazily and in input order."""
        results = self.results(names, n, rerank=rerank, jobs=jobs, scheduler=scheduler)
        return (list(result.candidates) for result in results)

    def results(
        self,
        names: Iterable[str],
        n: int = 10,
        *,
        rerank: bool = True,
        jobs: int | None = None,
        scheduler: str | None = None,
        live: bool = False,
    ) -> Iterator[Result]:
        """Like `transliterate_many`, with each name, as `write_results` and `evaluate` take them.

        With `live`, a thread reads the names and each is answered without waiting for the next.
        """
        if isinstance(names, str):
            raise NamerankError("expected many names, not one string; use `transliterate` for one")
        batches = (as_they_arrive if live else in_batches)(map(checked_name, names))
        job = self._trained, checked_depth(n), rerank
        return _reporting(stream(_transliterate, job, batches, self._workers(jobs, scheduler)))

    def explain(self, name: str, n: int = 10) -> list["Explanation"]:
        """Why the n best candidates rank as they do; for each word, if the name is split."""
        from namerank.pipeline.inspection import explain

        return explain(self._trained, checked_name(name), checked_depth(n))

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        saved.require(saved.part("first_stage").parts("generators"), "its list of generators")
        return super()._restore(saved, plugins)

    def _draft(self, pairs: Any, dev: Any) -> "Draft":
        from namerank.data.pairs import as_pairs
        from namerank.pipeline.training import draft_model

        if not self._generators:
            raise NamerankError("no generator was named; choose from phrase, edit and memm")
        pairs, dev = as_pairs(pairs), () if dev is None else as_pairs(dev)
        return draft_model(self._recipe(self._generators), pairs, dev)


def checked_name(name: str) -> str:
    if not isinstance(name, str):
        raise NamerankError(f"the name {name!r} is not text; pass names as strings")
    name = trim(name)
    if fault := name_fault(name) if clean_text(name) else "a name is empty; remove it":
        raise NamerankError(fault)
    return name


def _transliterate(
    job: tuple[Model, int, bool], names: list[str]
) -> tuple[list[Result], Counter[str]]:
    model, n, rerank = job
    decoded = Decoded.of(model, names)
    return decoded.results(model.scores(decoded.lists, rerank), n), decoded.copied()


def _reporting(outcomes: Iterator[tuple[list[Result], Counter[str]]]) -> Iterator[Result]:
    copied: Counter[str] = Counter()
    try:
        for results, unknown in outcomes:
            copied += unknown
            yield from results
    finally:
        warn_of_copied(copied)
