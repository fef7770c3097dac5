"""The commands that score results."""

from typing import Annotated

from typer import Argument, Option

from namerank.cli import arguments as o
from namerank.cli.inputs import check_output
from namerank.cli.printing import print_json, print_lines, print_table

LABELS = {
    "acc": "ACC",
    "mean_f": "Mean-F",
    "mrr": "MRR",
    "map_ref": "MAP_ref",
    "top5": "top 5",
    "top10": "top 10",
    "recall": "recall",
}

Strict = Annotated[bool, Option("--strict", help="Do exactly what the NEWS scorer does.")]
_RESULTS = "Ranked candidates: TSV, JSON Lines or NEWS XML."


def evaluate(
    results: Annotated[str, Argument(metavar="RESULTS", help=_RESULTS)],
    references: o.ReferencesFile,
    json: o.Json = False,
    strict: Strict = False,
    details: Annotated[
        str | None, Option(metavar="FILE", help="Write a row for each name, as TSV or .csv.")
    ] = None,
    columns: o.Columns = None,
    separator: o.Separator = None,
    encoding: o.Encoding = None,
) -> None:
    """Score results with the NEWS measures."""
    import namerank

    if details is not None:
        check_output(details, results, references)
    scores = namerank.evaluate(
        results, references, strict=strict, encoding=encoding, columns=columns, separator=separator
    )
    if details is not None:
        scores.write_details(details)
    totals = scores.as_dict()
    if json:
        print_json(totals)
    else:
        print_table([LABELS.get(key, key) for key in totals], [list(totals.values())])


def compare(
    results_a: Annotated[str, Argument(metavar="RESULTS_A", help=_RESULTS)],
    results_b: Annotated[str, Argument(metavar="RESULTS_B", help="Another system's.")],
    references: o.ReferencesFile,
    json: o.Json = False,
    strict: Strict = False,
    seed: o.Seed = 0,
    columns: o.Columns = None,
    separator: o.Separator = None,
    encoding: o.Encoding = None,
) -> None:
    """Compare two systems by the paired bootstrap."""
    import namerank

    found = namerank.compare(
        results_a,
        results_b,
        references,
        strict=strict,
        seed=seed,
        encoding=encoding,
        columns=columns,
        separator=separator,
    )
    if json:
        print_json({measure: each._asdict() for measure, each in found.items()})
        return
    rows = [(LABELS[key], a, b, b - a, low, high, p) for key, (a, b, p, low, high) in found.items()]
    print_table(["measure", "A", "B", "B - A", "low", "high", "p"], rows)
    print_lines("", "From low to high is the 95% interval of B - A.")
