"""Score results against references, and compare two systems."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from namerank.data.records import PairData, ResultData
from namerank.data.tabular.columns import Columns
from namerank.data.text.cleaning import visible_text
from namerank.data.text.spaced_symbols import SymbolSides, looks_like_symbols, symbols_option
from namerank.eval.bootstrap import DEFAULT_SAMPLES, Comparison, paired_bootstrap
from namerank.eval.conventions import Conventions, Form
from namerank.eval.measures import name_statistics, symbol_errors
from namerank.eval.objects import probability_of, text_of
from namerank.eval.reading import Answers, TableLayout, describe, read_answers, result_lists
from namerank.eval.scores import ScoredName, Scores

_log = logging.getLogger("namerank")
_NAMES_SHOWN = 3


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
        results: A file, a DataFrame, a mapping from source to candidates, or such items. Give
            another system's lists as `read_nbest` reads them.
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
    layout = TableLayout(encoding, columns, separator)
    names = read_answers(references, layout, conventions)
    return _score_results(results, "results", names, conventions, encoding)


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
    layout = TableLayout(encoding, columns, separator)
    names = read_answers(references, layout, conventions)
    a = b = _score_results(results_a, "results A", names, conventions, encoding)
    if results_b is not results_a:  # one iterator or pipe would be empty the second time
        b = _score_results(results_b, "results B", names, conventions, encoding)
    return paired_bootstrap(a, b, samples, seed)


def _score_results(
    results: Any,
    role: str,
    names: Mapping[str, Answers],
    conventions: Conventions,
    encoding: str | None,
) -> Scores:
    """Score each list as it arrives, so that memory grows with the references alone."""
    scored: dict[str, ScoredName] = {}
    by_capitals: dict[str, ScoredName] = {}
    in_capitals = {key.replace("ß", "SS"): key for key in names if "ß" in key}
    extra, repeated, gapped = [], [], []
    for source, members, confidence in result_lists(results, encoding, conventions):
        chances = confidence, probability_of(members[0]) if members else None
        key = conventions.source_form(source)
        candidates = list(map(text_of, members))
        if not all(map(str.strip, candidates)) and not conventions.strict:
            gapped.append(source)
        if key in names:
            row = _scored(names[key], candidates, conventions, *chances)
            if key in scored and scored[key].statistics != row.statistics:
                repeated.append(source)
            scored[key] = row
        elif other := _in_other_case(source, names, in_capitals, conventions):
            by_capitals[other] = _scored(names[other], candidates, conventions, *chances)
        else:
            extra.append(source)
    scored = by_capitals | scored
    rows = [scored.get(key) or _scored(answers, [], conventions) for key, answers in names.items()]
    mismatches = {
        "missing names, scored 0": [row.source for row in rows if not row.candidate],
        "extra names, ignored": extra,
        "names with differing lists, of which the last was scored": repeated,
        "names whose empty candidates were left out": gapped,
    }
    if any(row.confidence is not None for row in rows):
        unsure = [row.source for row in rows if row.candidate and row.confidence is None]
        mismatches["names with no confidence, never accepted"] = unsure
    label = describe(results, role)
    _warn(label, mismatches)
    _note_symbols(label, [row.candidate for row in rows], extra, conventions)
    return Scores(rows)


def _in_other_case(
    source: str,
    names: Mapping[str, Answers],
    in_capitals: Mapping[str, str],
    conventions: Conventions,
) -> str | None:
    """Strauss is not Strauß, but STRAUSS may be either."""
    if conventions.strict or conventions.keep_case or conventions.symbols.source:
        return None
    key = conventions.source_form(source).replace("ß", "SS")
    if key in names and names[key].source.isupper():
        return key
    return in_capitals.get(key) if source.isupper() else None


def _scored(
    answers: Answers,
    candidates: Sequence[str],
    conventions: Conventions,
    confidence: float | None = None,
    probability: float | None = None,
) -> ScoredName:
    forms: Iterable[Form] = map(conventions.target_form, candidates)
    if conventions.strict:
        top = next(iter(candidates), "")
    else:
        top, forms = next(filter(None, map(visible_text, candidates)), ""), _distinct(forms)
    statistics = name_statistics(forms, answers.forms)
    errors = None
    if conventions.symbols.target:
        errors = symbol_errors(conventions.target_form(top), answers.forms)
    return ScoredName(
        answers.source, answers.written, top, statistics, errors, confidence, probability
    )


def _distinct(forms: Iterable[Form]) -> Iterator[Form]:
    """Lee and LEE are one answer, so they take one rank and find one reference."""
    seen = set()
    for form in forms:
        if form and form not in seen:
            seen.add(form)
            yield form


def _note_symbols(
    label: str, candidates: Sequence[str], extra: Sequence[str], conventions: Conventions
) -> None:
    """Sources that were matched are those of the references, whose reader has looked at them."""
    texts = {"source": extra, "target": [text for text in candidates if text]}
    sides = [
        side
        for side, declared in zip(texts, conventions.symbols, strict=True)
        if not declared and looks_like_symbols(texts[side])
    ]
    if sides:
        _log.warning(
            "%s: %r looks like symbols with spaces between them, but was scored as characters. "
            "To score symbols, pass %s.",
            *(label, max(texts[sides[-1]][:10], key=len), symbols_option(*sides)),
        )


def _warn(label: str, mismatches: Mapping[str, Sequence[str]]) -> None:
    findings = [
        f"{kind}: {len(names):,} ({_examples(names)})"
        for kind, names in mismatches.items()
        if names
    ]
    if findings:
        _log.warning("%s: %s.", label, "; ".join(findings))


def _examples(names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(repr, names[:_NAMES_SHOWN])) + more
