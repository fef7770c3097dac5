"""`namerank compare`."""

from typing import Annotated, Any

from typer import Argument

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.printing import MEASURE_LABELS, print_json, print_lines, print_table


@bundled(scoring=arguments.scoring_options)
def compare(
    results_a: Annotated[str, Argument(metavar="RESULTS_A", help=arguments.RESULTS_HELP)],
    results_b: Annotated[str, Argument(metavar="RESULTS_B", help="Another system's.")],
    references: arguments.ReferencesFile,
    json: arguments.Json = False,
    seed: arguments.Seed = 0,
    *,
    scoring: dict[str, Any],
) -> None:
    """Compare two systems by the paired bootstrap."""
    import namerank

    found = namerank.compare(results_a, results_b, references, seed=seed, **scoring)
    if json:
        print_json({measure: each._asdict() for measure, each in found.items()})
        return
    rows = [
        (MEASURE_LABELS[key], a, b, b - a, low, high, p)
        for key, (a, b, p, low, high) in found.items()
    ]
    print_table(["measure", "A", "B", "B - A", "low", "high", "p"], rows)
    print_lines("", "From low to high is the 95% interval of B - A.")
