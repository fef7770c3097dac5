"""`namerank inspect`."""

from typing import Annotated, Any

from typer import Option

from namerank.cli import arguments
from namerank.cli.printing import print_json, print_lines, print_table
from namerank.settings import TOP_WEIGHTS

_SHOWN_PAIRS = 10


def inspect(
    model: arguments.Model,
    top: Annotated[
        int, Option(metavar="N", min=0, help="Weights to show of each kind.")
    ] = TOP_WEIGHTS,
    json: arguments.Json = False,
) -> None:
    """Show a model's settings, data and largest weights."""
    from namerank.api.loading import load_any

    report = load_any(model).inspect(top)
    if json:
        print_json(report)
        return
    print_lines(f"A namerank {report['kind']}.")
    for title in ("settings", "data"):
        print_lines("")
        print_table(
            [title, ""], [(key, _shown(key, value)) for key, value in report[title].items()]
        )
    for title, weights in report["weights"].items():
        if weights:
            print_lines("")
            print_table(["weight", title], [(float(w), name) for name, w in weights], digits=3)


def _shown(key: str, value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {each}" for name, each in value.items())
    if not isinstance(value, list):
        return "-" if value is None else str(value)
    items = ["→".join(each) if isinstance(each, list) else _shown(key, each) for each in value]
    if key.endswith("pairs") and len(items) > _SHOWN_PAIRS:
        return f"{len(items):,}: {', '.join(items[:_SHOWN_PAIRS])}, ... (--json has all)"
    return ", ".join(items) or "none"
