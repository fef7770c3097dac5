"""`namerank evaluate`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.list_arguments import FROM, Sources, list_layout, results_to_score
from namerank.cli.printing import MEASURE_LABELS, print_json, print_lines, print_table
from namerank.data.io.output import check_output

if TYPE_CHECKING:
    from namerank.eval import Scores

_BAR_WIDTH = 20


@bundled(layout=list_layout, scoring=arguments.scoring_options)
def evaluate(
    results: Annotated[str, Argument(metavar="RESULTS", help=arguments.RESULTS_HELP)],
    references: arguments.ReferencesFile,
    format: Annotated[str | None, FROM] = None,
    sources: Sources = None,
    json: arguments.Json = False,
    details: Annotated[
        str | None, Option(metavar="FILE", help="Write a row for each name, as TSV or .csv.")
    ] = None,
    chart: Annotated[
        str | None,
        Option(metavar="FILE", help="Draw ACC against the share accepted, as .png, .svg or .pdf."),
    ] = None,
    *,
    layout: dict[str, Any],
    scoring: dict[str, Any],
) -> None:
    """Score results with the NEWS measures.

    With --from, RESULTS are another system's n-best lists, as that system wrote them.

    Results in jsonl have confidences. For those it adds the expected calibration error, and the
    accuracy of the names that each threshold accepts.
    """
    import namerank
    from namerank.eval.charts import chart_format, require_plots

    if details is not None:
        check_output(details, results, references, sources)
    if chart is not None:
        chart_format(chart)
        require_plots()
        check_output(chart, results, references, sources)
    (given,) = results_to_score([results], [format] if format else [], sources, layout, scoring)
    scores = namerank.evaluate(given, references, **scoring)
    if chart is not None:  # first, since results without probabilities are refused
        scores.write_chart(chart)
    if details is not None:
        scores.write_details(details)
    # Probabilities stand in for confidences only on request, so a table's scores print as ever.
    accepting = scores.ece is not None or chart is not None
    totals: dict[str, Any] = scores.as_dict()
    if json:
        if accepting:
            rows = [row._asdict() for row in scores.acceptance()]
            totals |= {"accepted_by": scores.accepted_by, "acceptance": rows}
        print_json(totals)
        return
    totals.pop("ece", None)
    print_table([MEASURE_LABELS.get(key, key) for key in totals], [list(totals.values())])
    if accepting:
        _print_acceptance(scores)


def _print_acceptance(scores: "Scores") -> None:
    if scores.ece is None:
        heading = "By the first candidate's probability. --format jsonl has calibrated confidences."
    else:
        heading = f"Expected calibration error (ECE): {scores.ece:.4f}"
    print_lines("", heading, "")
    rows = [
        (f"{threshold:.2f}", names, share, acc, "#" * round(_BAR_WIDTH * acc))
        for threshold, names, share, acc in scores.acceptance()
        if acc is not None
    ]
    print_table([f"{scores.accepted_by} from", "accepted", "share", "ACC", ""], rows)
