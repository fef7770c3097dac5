"""`namerank models`."""

from dataclasses import asdict

from namerank.cli import arguments
from namerank.cli.printing import print_json, print_lines, print_table
from namerank.ready_made.catalogue import ready_made_models


def models(json: arguments.Json = False) -> None:
    """List the ready-made models, with their size and accuracy."""
    listed = ready_made_models()
    if json:
        print_json(list(map(asdict, listed)))
        return
    rows = (
        (m.name, f"{m.source} to {m.target}", m.pairs, m.acc, m.top10, "weak" if m.weak else "")
        for m in listed
    )
    print_table(["name", "languages", "pairs", "ACC", "top 10", ""], rows, digits=3)
    print_lines(
        "",
        "ACC: how often the first candidate is right, for single names held out from training.",
        "With a weak model, choose among the candidates rather than take the first.",
    )
