"""`namerank compare`."""

from typing import Annotated

from typer import Argument

from namerank.cli import arguments
from namerank.cli.printing import MEASURE_LABELS, print_json, print_lines, print_table


def compare(
    results_a: Annotated[str, Argument(metavar="RESULTS_A", help=arguments.RESULTS_HELP)],
    results_b: Annotated[str, Argument(metavar="RESULTS_B", help="Another system's.")],
    references: arguments.ReferencesFile,
    json: arguments.Json = False,
    strict: arguments.Strict = False,
    seed: arguments.Seed = 0,
    columns: arguments.Columns = None,
    separator: arguments.Separator = None,
    encoding: arguments.Encoding = None,
    source_symbols: arguments.SourceSymbols = False,
    target_symbols: arguments.TargetSymbols = False,
    keep_case: arguments.KeepCase = False,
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
        source_symbols=source_symbols,
        target_symbols=target_symbols,
        keep_case=keep_case,
    )
    if json:
        print_json({measure: each._asdict() for measure, each in found.items()})
        return
    rows = [
        (MEASURE_LABELS.get(key, key.upper()), a, b, b - a, low, high, p)
        for key, (a, b, p, low, high) in found.items()
    ]
    print_table(["measure", "A", "B", "B - A", "low", "high", "p"], rows)
    print_lines("", "From low to high is the 95% interval of B - A.")
