"""`namerank explain`."""

from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from namerank.cli import arguments
from namerank.cli.inputs import typed_text
from namerank.cli.printing import print_json, print_lines, print_table
from namerank.settings import N_BEST

if TYPE_CHECKING:
    from namerank.model.explanations import Explanation


def explain(
    model: arguments.Model,
    name: Annotated[str, Argument(metavar="NAME")],
    n: arguments.Depth = N_BEST,
    origin: arguments.Origin = None,
    standard: arguments.Standard = None,
    given_first: arguments.GivenFirst = False,
    json: arguments.Json = False,
) -> None:
    """Show why a name's candidates rank as they do."""
    from namerank import Transliterator

    loaded = Transliterator.load(model)
    explanations = loaded.explain(
        typed_text(name), n, origin=origin, standard=standard, given_first=given_first
    )
    if json:
        print_json([asdict(each) for each in explanations])
        return
    if not explanations:
        print_lines("The model knows none of this name's letters, so it has nothing to explain.")
    elif taken := explanations[0].origin:
        print_lines(f"Origin: {taken}", "")
    for word, grouped in groupby(explanations, key=lambda each: each.word):
        found = list(grouped)
        print_lines(word, "")
        print_table(
            ["rank after", "rank before", "candidate", "probability", "segmentation"],
            [(e.rank_after, e.rank_before, e.text, e.probability, _cut(e)) for e in found],
        )
        if linked := [each for each in found if len(each.words) > 1]:
            print_lines("", "Which word became which:", "")
            rows = [
                [source, *(each.words[at][1] or "∅" for each in linked)]
                for at, (source, _) in enumerate(linked[0].words)
            ]
            print_table(["word", *(each.text for each in linked)], rows)
        print_lines("", "Each group's share of the score, against the mean of the list:", "")
        shares = [[group, *(each.shares[group] for each in found)] for group in found[0].shares]
        total = ["total", *(each.score for each in found)]
        print_table(["group", *(each.text for each in found)], [*shares, total], digits=2)
        print_lines("")


def _cut(explanation: "Explanation") -> str:
    from namerank.orthography.words import WORD_SEPARATORS

    gaps = set(WORD_SEPARATORS if len(explanation.words) > 1 else "")
    return " ".join(
        "|" if source in gaps else f"{source}→{target or '∅'}"
        for source, target in explanation.segments
    )
