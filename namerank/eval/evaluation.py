"""Score results against references, and compare two systems."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from namerank.data.records import PairData, ResultData
from namerank.data.tabular.columns import Columns
from namerank.data.text.cleaning import clean_text
from namerank.eval import reading
from namerank.eval.bootstrap import DEFAULT_SAMPLES, Comparison, paired_bootstrap
from namerank.eval.conventions import scorer_form, source_form, target_form
from namerank.eval.measures import NameStatistics, name_statistics
from namerank.eval.objects import text_of
from namerank.eval.scores import ScoredName, Scores

_NAMES_SHOWN = 3


def evaluate(
    results: ResultData,
    references: PairData,
    *,
    strict: bool = False,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
) -> Scores:
    """Score ranked candidates with the NEWS measures.

    Args:
        results: A file, a DataFrame, a mapping from source to candidates, or such items.
        references: The right answers: a file, a DataFrame, a mapping or (source, target) items.
        strict: Do what the organisers' scorer does, and no more.
        encoding: Of the files. By default, detected.
        columns: Of a file of references: the source and then the targets, by name or number from 1.
        separator: What divides a cell that holds several references.

    >>> evaluate({"安娜": ["ana", "anna"]}, [("安娜", "Anna")]).mrr
    0.5
    """
    names = _read_references(references, strict, reading.TableLayout(encoding, columns, separator))
    return _score(results, names, strict, encoding)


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

    >>> results = {"安娜": ["ana", "anna"]}
    >>> compare(results, results, [("安娜", "Anna")])["mrr"]
    Comparison(a=0.5, b=0.5, p=1.0, low=0.0, high=0.0)
    """
    names = _read_references(references, strict, reading.TableLayout(encoding, columns, separator))
    a = _score(results_a, names, strict, encoding)
    # One iterator or pipe given twice would be empty the second time.
    b = a if results_b is results_a else _score(results_b, names, strict, encoding)
    return paired_bootstrap(a, b, samples, seed)


def _read_references(
    references: Any, strict: bool, layout: reading.TableLayout
) -> dict[str, reading.Answers]:
    read = reading.strict_references if strict else reading.lenient_references
    return read(references, layout)


def _score(
    results: Any, names: Mapping[str, reading.Answers], strict: bool, encoding: str | None
) -> Scores:
    """Score each list as it arrives, so that memory grows with the references alone."""
    read = reading.strict_results if strict else reading.lenient_results
    key_of, forms_of = (scorer_form, _scorer_forms) if strict else (source_form, _distinct_forms)
    scored: dict[str, ScoredName] = {}
    extra, repeated = [], []
    for source, candidates in read(results, encoding):
        key = key_of(source)
        if key not in names:
            extra.append(source)
            continue
        answers = names[key]
        top = next(filter(str.strip, map(text_of, candidates)), "")
        statistics = name_statistics(forms_of(map(text_of, candidates)), answers.forms)
        if key in scored and scored[key].statistics != statistics:
            repeated.append(source)
        scored[key] = ScoredName(answers.source, answers.written, top, statistics)
    rows = [
        scored.get(key) or ScoredName(answers.source, answers.written, "", NameStatistics())
        for key, answers in names.items()
    ]
    mismatches = {
        "missing names, scored 0": [row.source for row in rows if not row.candidate],
        "extra names, ignored": extra,
        "names with differing lists, of which the last was scored": repeated,
    }
    _warn(reading.describe(results, "results"), mismatches)
    return Scores(rows)


def _scorer_forms(candidates: Iterable[str]) -> Iterator[str]:
    return map(scorer_form, candidates)


def _distinct_forms(candidates: Iterable[str]) -> Iterator[str]:
    """Skip what the readers skip, so that a list scores the same from memory as from a file."""
    seen = {""}
    for candidate in map(clean_text, candidates):
        if candidate not in seen:
            seen.add(candidate)
            yield target_form(candidate)


def _warn(label: str, mismatches: Mapping[str, Sequence[str]]) -> None:
    findings = [
        f"{kind}: {len(names):,} ({_examples(names)})"
        for kind, names in mismatches.items()
        if names
    ]
    if findings:
        logging.getLogger("namerank").warning("%s: %s.", label, "; ".join(findings))


def _examples(names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(repr, names[:_NAMES_SHOWN])) + more
