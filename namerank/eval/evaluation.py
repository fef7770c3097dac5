"""Score results against references, and compare two systems."""

from namerank.data.records import PairData, ResultData
from namerank.data.tabular.columns import Columns
from namerank.data.text.spaced_symbols import SymbolSides
from namerank.eval import reading
from namerank.eval.bootstrap import DEFAULT_SAMPLES, Comparison, paired_bootstrap
from namerank.eval.conventions import Conventions
from namerank.eval.scores import Scores
from namerank.eval.scoring import score_results


def evaluate(
    results: ResultData,
    references: PairData,
    *,
    strict: bool = False,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
    source_symbols: bool = False,
    target_symbols: bool = False,
    keep_case: bool = False,
) -> Scores:
    """Score ranked candidates with the NEWS measures.

    Args:
        results: A file, a DataFrame, a mapping from source to candidates, or such items.
        references: The right answers: a file, a DataFrame, a mapping or (source, target) items.
        strict: Do what the organisers' scorer does, and no more.
        encoding: Of the files. By default, detected.
        columns: Of a file of references: the source and then the targets, by name or number from 1.
        separator: What divides a cell that holds several references.
        source_symbols: Sources are symbols with spaces between them, and are matched exactly.
        target_symbols: Targets are. F then counts symbols, and `wer` and `per` are added.
        keep_case: Letter case carries meaning, in sources and in targets.

    >>> evaluate({"安娜": ["ana", "anna"]}, [("安娜", "Anna")]).mrr
    0.5
    >>> evaluate({"cat": ["K AA1 T S"]}, {"cat": "K AE1 T S"}, target_symbols=True).per
    0.25
    """
    conventions = Conventions(strict, SymbolSides(source_symbols, target_symbols), keep_case)
    layout = reading.TableLayout(encoding, columns, separator)
    names = reading.read_answers(references, layout, conventions)
    return score_results(results, names, conventions, encoding)


def compare(
    results_a: ResultData,
    results_b: ResultData,
    references: PairData,
    *,
    strict: bool = False,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
    source_symbols: bool = False,
    target_symbols: bool = False,
    keep_case: bool = False,
) -> dict[str, Comparison]:
    """Test the difference in `acc`, `mean_f`, `mrr` and `map_ref` by the paired bootstrap.

    Args:
        results_a: One system's results, in any form that `evaluate` takes.
        results_b: The other's.
        references: The right answers: a file, a DataFrame, a mapping or (source, target) items.
        strict: Do what the organisers' scorer does, and no more.
        samples: How many times the names are resampled.
        seed: The same seed gives the same samples.
        encoding: Of the files. By default, detected.
        columns: Of a file of references: the source and then the targets, by name or number from 1.
        separator: What divides a cell that holds several references.
        source_symbols: Sources are symbols with spaces between them, and are matched exactly.
        target_symbols: Targets are. F then counts symbols, and `wer` and `per` are added.
        keep_case: Letter case carries meaning, in sources and in targets.

    >>> results = {"安娜": ["ana", "anna"]}
    >>> compare(results, results, [("安娜", "Anna")])["mrr"]
    Comparison(a=0.5, b=0.5, p=1.0, low=0.0, high=0.0)
    """
    conventions = Conventions(strict, SymbolSides(source_symbols, target_symbols), keep_case)
    layout = reading.TableLayout(encoding, columns, separator)
    names = reading.read_answers(references, layout, conventions)
    a = score_results(results_a, names, conventions, encoding)
    # One iterator or pipe given twice would be empty the second time.
    b = a if results_b is results_a else score_results(results_b, names, conventions, encoding)
    return paired_bootstrap(a, b, samples, seed)
