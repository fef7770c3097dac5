"""`namerank evaluate`."""

from typing import Annotated

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.inputs import check_output
from namerank.cli.printing import MEASURE_LABELS, print_json, print_table


def evaluate(
    results: Annotated[str, Argument(metavar="RESULTS", help=arguments.RESULTS_HELP)],
    references: arguments.ReferencesFile,
    json: arguments.Json = False,
    strict: arguments.Strict = False,
    details: Annotated[
        str | None, Option(metavar="FILE", help="Write a row for each name, as TSV or .csv.")
    ] = None,
    columns: arguments.Columns = None,
    separator: arguments.Separator = None,
    encoding: arguments.Encoding = None,
    source_symbols: arguments.SourceSymbols = False,
    target_symbols: arguments.TargetSymbols = False,
    keep_case: arguments.KeepCase = False,
) -> None:
    """Score results with the NEWS measures."""
    import namerank

    if details is not None:
        check_output(details, results, references)
    scores = namerank.evaluate(
        results,
        references,
        strict=strict,
        encoding=encoding,
        columns=columns,
        separator=separator,
        source_symbols=source_symbols,
        target_symbols=target_symbols,
        keep_case=keep_case,
    )
    if details is not None:
        scores.write_details(details)
    totals = scores.as_dict()
    if json:
        print_json(totals)
    else:
        labels = MEASURE_LABELS | {"wer": "WER", "per": "PER"}
        print_table([labels.get(key, key) for key in totals], [list(totals.values())])
