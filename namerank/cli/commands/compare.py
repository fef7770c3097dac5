"""`namerank compare`."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.list_arguments import FROM, Sources, list_layout, results_to_score
from namerank.cli.printing import MEASURE_LABELS, print_json, print_lines, print_table
from namerank.data.errors import NamerankError


@bundled(layout=list_layout, scoring=arguments.scoring_options)
def compare(
    results_a: Annotated[str, Argument(metavar="RESULTS_A", help=arguments.RESULTS_HELP)],
    results_b: Annotated[str, Argument(metavar="RESULTS_B", help="Another system's.")],
    references: arguments.ReferencesFile,
    formats: Annotated[
        list[str] | None,
        Option("--from", metavar="FORMAT", help=f"{FROM.help} Twice: A's, and then B's."),
    ] = None,
    sources: Sources = None,
    json: arguments.Json = False,
    seed: arguments.Seed = 0,
    *,
    layout: dict[str, Any],
    scoring: dict[str, Any],
) -> None:
    """Compare two systems by the paired bootstrap.

    With --from, either file or both may be another system's n-best lists. One --from is enough for
    two files in one format, and for such lists beside namerank's own results.
    """
    import namerank

    paths = [results_a, results_b]
    if formats and len(formats) > len(paths):
        raise NamerankError("there are more --from than files; give one, or A's and then B's")
    given = results_to_score(paths, formats or [], sources, layout, scoring)
    found = namerank.compare(given[0], given[1], references, seed=seed, **scoring)
    if json:
        print_json({measure: each._asdict() for measure, each in found.items()})
        return
    rows = [
        (MEASURE_LABELS[key], a, b, b - a, low, high, p)
        for key, (a, b, p, low, high) in found.items()
    ]
    print_table(["measure", "A", "B", "B - A", "low", "high", "p"], rows)
    print_lines("", "From low to high is the 95% interval of B - A.")
