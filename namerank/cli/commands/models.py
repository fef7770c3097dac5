"""`namerank models`."""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from namerank.cli import arguments
from namerank.cli.printing import print_json, print_lines, print_table
from namerank.ready_made.catalogue import ReadyMadeModel, ready_made_models


def models(
    origins: Annotated[
        bool, Option("--origins", help="List the origins that each has learned to spell.")
    ] = False,
    json: arguments.Json = False,
) -> None:
    """List the ready-made models, with their accuracy and their standards."""
    listed = ready_made_models()
    if json:
        print_json(list(map(asdict, listed)))
        return
    if origins:
        print_lines(*(f"{each.name}: {', '.join(each.origins)}" for each in listed))
        return
    header = [
        "name",
        "languages",
        "ACC",
        "top 10",
        "best other tool",
        "foreigners",
        "standards",
        "",
    ]
    print_table(header, map(_row, listed))
    print_lines(
        "",
        "ACC: how often the first candidate is right for the language's own people.",
        "foreigners: the same for people from elsewhere.",
        "*: no such list was at hand, so this is for single words held out from training.",
        "With a weak model, choose among the candidates rather than take the first.",
        "auto-en picks the model into English for each name, in any of these scripts.",
        "--origins lists the origins that each model knows.",
    )


def _row(model: ReadyMadeModel) -> list[str]:
    own, foreigners = model.people, model.foreigners
    figures = [f"{own.acc:.2f}", f"{own.top10:.2f}"] if own else ["", ""]
    if not (own or foreigners):
        figures = [f"{model.acc:.2f}*", f"{model.top10:.2f}*"]
    return [
        *(model.name, f"{model.source} to {model.target}", *figures),
        f"{own.other_acc:.2f} {own.other_tool}" if own and own.other_tool else "",
        f"{foreigners.acc:.2f}" if foreigners else "",
        *(", ".join(model.standards), "weak" if model.weak else ""),
    ]
