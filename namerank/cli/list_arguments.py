"""The arguments of the commands that read other systems' lists."""

from collections.abc import Mapping
from typing import Annotated, Any

from typer import Argument, Option

from namerank.data.nbest import FORMATS
from namerank.data.nbest.shapes import SHAPES

FROM = Option("--from", metavar="FORMAT", help=f"The lists' format: {', '.join(FORMATS)}.")
ListsFile = Annotated[str, Argument(metavar="LISTS", help="Another system's n-best lists.")]
Sources = Annotated[
    str | None, Option(metavar="FILE", help="The names, in order, for lists that have only ids.")
]
PerName = Annotated[int | None, Option(metavar="N", help="Lines a name in OpenNMT's lists.")]
Tokens = Annotated[
    str, Option(metavar="SHAPE", help=f"How the candidates are tokenised: {', '.join(SHAPES)}.")
]
SourceTokens = Annotated[str, Option(metavar="SHAPE", help="As --tokens, for the lists' names.")]
OwnPairs = Annotated[
    str | None,
    Option(
        "--pairs", metavar="PAIRS", help="Train namerank's models on these, to score lists too."
    ),
]


def list_layout(
    per_name: PerName = None, tokens: Tokens = "auto", source_tokens: SourceTokens = "auto"
) -> dict[str, Any]:
    """The keywords of `read_nbest` that hold for all the lists of a command."""
    return {"per_name": per_name, "tokens": tokens, "source_tokens": source_tokens}


def with_symbols(layout: dict[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The spaces between symbols stay, unless a shape was named."""
    sides = {"tokens": "target_symbols", "source_tokens": "source_symbols"}
    plain = [key for key, side in sides.items() if options[side] and layout[key] == "auto"]
    return layout | dict.fromkeys(plain, "plain")
