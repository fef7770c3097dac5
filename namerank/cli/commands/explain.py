"""`namerank explain`."""

from dataclasses import asdict
from itertools import groupby
from typing import Annotated

from typer import Argument

from namerank.cli import arguments
from namerank.cli.inputs import typed_text
from namerank.cli.printing import print_json, print_lines, print_table
from namerank.settings import N_BEST


def explain(
    model: arguments.ModelFile,
    name: Annotated[str, Argument(metavar="NAME")],
    n: arguments.Depth = N_BEST,
    json: arguments.Json = False,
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


def _cut(segments: list[tuple[str, str]]) -> str:
    return " ".join(f"{source}→{target or '∅'}" for source, target in segments)
