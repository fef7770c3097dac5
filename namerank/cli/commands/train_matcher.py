"""`namerank train-matcher`."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.flags import matcher_flags
from namerank.cli.inputs import PairReader
from namerank.cli.messages import say
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output
from namerank.data.text.plurals import count_of


@bundled(settings=matcher_flags)
def train_matcher(
    data: Annotated[
        str,
        Argument(
            metavar="DATA",
            help="Pairs, rows of name and class, or rows of name, other name and affinity.",
        ),
    ],
    output: arguments.ModelOutput,
    reverse: arguments.Reverse = False,
    columns: Annotated[
        str | None, Option(metavar="A,B...", help="DATA's columns, by name or number from 1.")
    ] = None,
    separator: arguments.Separator = None,
    encoding: arguments.Encoding = None,
    *,
    settings: dict[str, Any],
) -> None:
    """Learn how well two names match."""
    check_output(output, data)
    from namerank import Matcher
    from namerank.data.affinities import as_members, as_ratings

    matcher, mode = Matcher(**settings), settings["mode"]
    rows: list[Any]
    if mode == "pairs":
        rows = PairReader(reverse, columns, separator, encoding).read(data)
    elif reverse or separator:
        remedy = f"leave them out with --mode {mode}"
        raise NamerankError(f"--reverse and --separator describe pairs; {remedy}")
    else:
        read = as_members if mode == "classes" else as_ratings
        rows = read(data, encoding=encoding, columns=columns)
    try:
        matcher.fit(rows)
    except NamerankError as error:
        raise NamerankError.at(data, None, str(error)) from None
    matcher.save(output)
    say(f"Trained on {count_of(len(rows), 'row')}, and saved {output}.")
