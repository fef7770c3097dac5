"""Per-name statistics, and the totals that follow from them."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.eval.acceptance_chart import acceptance_chart
from namerank.eval.calibration import THRESHOLDS, Acceptance, Predictions
from namerank.eval.charts import write_chart
from namerank.eval.details import write_table
from namerank.eval.measures import MEASURES, NameStatistics, SymbolErrors

if TYPE_CHECKING:
    import pandas as pd

_DETAIL_COLUMNS = ("source", "references", "candidate", "rank", *MEASURES)


class ScoredName(NamedTuple):
    """A name of the references. `candidate` is the top one, and empty if the results had none."""

    source: str
    references: Sequence[str]
    candidate: str
    statistics: NameStatistics
    errors: SymbolErrors | None = None
    confidence: float | None = None
    probability: float | None = None  # of the top candidate


class Scores:
    """The measures of one system, averaged over the names of the references.

    `acc`, `mean_f`, `mrr` and `map_ref` see ten candidates, as in NEWS. `top5`, `top10` and
    `recall` are the shares of names with a correct candidate in the first five, the first ten and
    the whole list. `per_name` has a row per name, and the four NEWS measures as columns.

    Where targets are symbols, `wer` and `per` are the word and the symbol (phone) error rate,
    and `symbol_errors` has each name's edits and symbols. Otherwise the rates are None.

    `ece` is the expected calibration error of the results' confidences, in ten bins of equal width,
    and None if they have none. `accepted_by` says what `acceptance` and `write_chart` go by:
    "confidence", or else the first candidate's "probability", or None if there is neither.
    """

    def __init__(self, scored_names: Sequence[ScoredName]) -> None:
        self._scored_names = scored_names
        statistics = [name.statistics for name in scored_names]
        self.names = len(scored_names)
        self.per_name = np.array([row[: len(MEASURES)] for row in statistics])
        self.acc, self.mean_f, self.mrr, self.map_ref = map(float, self.per_name.mean(axis=0))
        ranks = np.array([row.rank or math.inf for row in statistics])
        self.top5 = float(np.mean(ranks <= 5))
        self.top10 = float(np.mean(ranks <= 10))
        self.recall = float(np.mean(np.isfinite(ranks)))
        self.symbol_errors = np.array([name.errors for name in scored_names if name.errors])
        self.wer: float | None = None
        self.per: float | None = None
        if len(self.symbol_errors):
            edits, symbols = self.symbol_errors.sum(axis=0)
            self.wer, self.per = float(np.mean(ranks > 1)), float(edits / symbols)
        self._predictions = _predictions_of(scored_names)
        self.accepted_by = self._predictions.kind if self._predictions else None
        has_confidences = self.accepted_by == "confidence"
        self.ece = self._required_predictions.calibration_error() if has_confidences else None

    def __repr__(self) -> str:
        totals = ", ".join(f"{key}={round(value, 4)}" for key, value in self.as_dict().items())
        return f"Scores({totals})"

    @property
    def sources(self) -> list[str]:
        """The name in each row of `per_name`."""
        return [name.source for name in self._scored_names]

    def as_dict(self) -> dict[str, float]:
        """The totals, as `evaluate --json` prints them.

        >>> from namerank import evaluate
        >>> scores = evaluate({"安娜": ["ana", "anna"]}, [("安娜", "Anna")])
        >>> scores.as_dict()["top5"]
        1.0
        """
        keys = ("names", *MEASURES, "top5", "top10", "recall", "wer", "per", "ece")
        return {key: value for key in keys if (value := getattr(self, key)) is not None}

    def acceptance(self, thresholds: Iterable[float] = THRESHOLDS) -> list[Acceptance]:
        """For each `threshold`: the `names` that reach it, their `share` of all, and their `acc`.

        Args:
            thresholds: The least confidence to accept, or probability where there are only those.

        >>> from namerank import Candidate, Result, evaluate
        >>> results = [Result("安娜", [Candidate("Anna", 1.0)], confidence=0.95)]
        >>> evaluate(results, {"安娜": "Anna", "李": "Lee"}).acceptance([0.9])
        [Acceptance(threshold=0.9, names=1, share=0.5, acc=1.0)]
        """
        return list(map(self._required_predictions.accepting, thresholds))

    def write_chart(self, path: FilePath) -> None:
        """Draw accuracy against the share of names accepted. It needs the extra `plots`.

        Args:
            path: The file, whose name ends in `.png`, `.svg` or `.pdf`.

        >>> from namerank import Candidate, Result, evaluate
        >>> results = [Result("安娜", [Candidate("Anna", 1.0)], confidence=0.95)]
        >>> evaluate(results, {"安娜": "Anna"}).write_chart("accepted.png")
        """
        write_chart(acceptance_chart(self._required_predictions), path)

    @property
    def _required_predictions(self) -> Predictions:
        if self._predictions is None:
            raise NamerankError(
                "the results have no confidences or probabilities to accept names by; "
                "write them with --format jsonl"
            )
        return self._predictions

    def details(self) -> "pd.DataFrame":
        """A row per name. `rank` is that of the first correct candidate, and missing if none is.

        >>> from namerank import evaluate
        >>> scores = evaluate({"安娜": ["ana", "anna"]}, [("安娜", "Anna")])
        >>> scores.details()["rank"].tolist()
        [2]
        """
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=self._columns()).astype({"rank": "Int64"})

    def write_details(self, path: FilePath) -> None:
        """Write `details()` with a header.

        Args:
            path: The file, which is CSV if its name ends in `.csv`, and otherwise TSV.

        >>> from namerank import evaluate
        >>> scores = evaluate({"安娜": ["ana", "anna"]}, [("安娜", "Anna")])
        >>> scores.write_details("names.csv")
        """
        write_table(path, self._columns(), self._rows())

    def _columns(self) -> tuple[str, ...]:
        return (*_DETAIL_COLUMNS, *(() if self.per is None else SymbolErrors._fields))

    def _rows(self) -> list[tuple[object, ...]]:
        return [
            (source, list(references), top, found.rank, *found[: len(MEASURES)], *(errors or ()))
            for source, references, top, found, errors, *_ in self._scored_names
        ]


def _predictions_of(names: Sequence[ScoredName]) -> Predictions | None:
    right = np.array([name.statistics.acc for name in names])
    for kind in ("confidence", "probability"):
        chances = np.array([getattr(name, kind) for name in names], np.float64)
        if (given := ~np.isnan(chances)).any():
            return Predictions(kind, chances[given], right[given], len(names))
    return None
