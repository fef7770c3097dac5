"""The commands that look inside a model."""

from dataclasses import asdict
from itertools import groupby
from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments as o
from namerank.cli.inputs import typed_text
from namerank.cli.printing import print_json, print_lines, print_table

_SHOWN_PAIRS = 10


def explain(
    model: o.ModelFile,
    name: Annotated[str, Argument(metavar="NAME")],
    n: o.Depth = 10,
    json: o.Json = False,
) -> None:
    """Show why a name's candidates rank as they do."""
    from namerank import Transliterator

    explanations = Transliterator.load(model).explain(typed_text(name), n)
    if json:
        print_json([asdict(each) for each in explanations])
        return
    if not explanations:
        print_lines("The model knows none of this name's letters, so it copies the name through.")
    for word, grouped in groupby(explanations, key=lambda each: each.word):
        found = list(grouped)
        print_lines(word, "")
        print_table(
            ["rank after", "rank before", "candidate", "probability", "segmentation"],
            [(e.rank_after, e.rank_before, e.text, e.probability, _cut(e.segments)) for e in found],
        )
        print_lines("", "Each group's share of the score, against the mean of the list:", "")
        shares = [[group, *(each.shares[group] for each in found)] for group in found[0].shares]
        total = ["total", *(each.score for each in found)]
        print_table(["group", *(each.text for each in found)], [*shares, total], digits=2)
        print_lines("")


def inspect(
    model: o.ModelFile,
    top: Annotated[int, Option(metavar="N", min=0, help="Weights to show of each kind.")] = 20,
    json: o.Json = False,
) -> None:
    """Show a model's settings, data and heaviest weights."""
    from namerank.pipeline.any_model import inspect_file

    report = inspect_file(model, top)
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


def _cut(segments: list[tuple[str, str]]) -> str:
    return " ".join(f"{source}→{target or '∅'}" for source, target in segments)


def _shown(key: str, value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {each}" for name, each in value.items())
    if not isinstance(value, list):
        return "-" if value is None else str(value)
    items = ["→".join(each) if isinstance(each, list) else _shown(key, each) for each in value]
    if key.endswith("pairs") and len(items) > _SHOWN_PAIRS:
        return f"{len(items):,}: {', '.join(items[:_SHOWN_PAIRS])}, ... (--json has all)"
    return ", ".join(items) or "none"
