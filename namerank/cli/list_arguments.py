"""The arguments of the commands that read other systems' lists."""

from typing import Annotated

from typer import Argument, Option

from namerank.data.nbest import FORMATS

FROM = Option("--from", metavar="FORMAT", help=f"The lists' format: {', '.join(FORMATS)}.")
ListsFile = Annotated[str, Argument(metavar="LISTS", help="Another system's n-best lists.")]
Sources = Annotated[
    str | None, Option(metavar="FILE", help="The names, in order, for lists that have only ids.")
]
PerName = Annotated[int | None, Option(metavar="N", help="Lines a name in OpenNMT-py's lists.")]
OwnPairs = Annotated[
    str | None,
    Option(
        "--pairs", metavar="PAIRS", help="Train namerank's models on these, to score lists too."
    ),
]
