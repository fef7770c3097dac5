"""`namerank evaluate`."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.inputs import check_output
from namerank.cli.printing import MEASURE_LABELS, print_json, print_table
from namerank.cli.scoring_arguments import scoring_options


@bundled(scoring=scoring_options)
def evaluate(
    results: Annotated[str, Argument(metavar="RESULTS", help=arguments.RESULTS_HELP)],
    references: arguments.ReferencesFile,
    json: arguments.Json = False,
    details: Annotated[
        str | None, Option(metavar="FILE", help="Write a row for each name, as TSV or .csv.")
    ] = None,
    *,
    scoring: dict[str, Any],
) -> None:
    """Score results with the NEWS measures."""
    import namerank

    if details is not None:
        check_output(details, results, references)
    scores = namerank.evaluate(results, references, **scoring)
    if details is not None:
        scores.write_details(details)
    totals = scores.as_dict()
    if json:
        print_json(totals)
    else:
        print_table([MEASURE_LABELS.get(key, key) for key in totals], [list(totals.values())])
