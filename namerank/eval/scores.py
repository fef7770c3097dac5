"""Per-name statistics, and the totals that follow from them."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from namerank.data.records import FilePath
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


class Scores:
    """The measures of one system, averaged over the names of the references.

    `acc`, `mean_f`, `mrr` and `map_ref` see ten candidates, as in NEWS. `top5`, `top10` and
    `recall` are the shares of names with a correct candidate in the first five, the first ten and
    the whole list. `per_name` has a row per name, and the four NEWS measures as columns.

    Where targets are symbols, `wer` and `per` are the word and the symbol (phone) error rate,
    and `symbol_errors` has each name's edits and symbols. Otherwise the rates are None.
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
        keys = ("names", *MEASURES, "top5", "top10", "recall", "wer", "per")
        return {key: value for key in keys if (value := getattr(self, key)) is not None}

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
            for source, references, top, found, errors in self._scored_names
        ]
