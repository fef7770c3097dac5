"""`namerank index`."""

from typing import Annotated

import typer
from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.messages import BAD_INPUT, report_error, say
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output
from namerank.data.text.plurals import count_of


def index(
    names: Annotated[
        str, Argument(metavar="NAMES", help="The names to search among: a list or a table.")
    ],
    output: Annotated[str, Option("-o", "--output", metavar="INDEX", help="The index to write.")],
    column: arguments.Column = None,
    id_column: Annotated[
        str | None,
        Option(metavar="NAME|N", help="The column of ids. Rows that share an id are aliases."),
    ] = None,
    encoding: arguments.Encoding = None,
    jobs: arguments.Jobs = None,
    scheduler: arguments.Scheduler = None,
) -> None:
    """Make a list of names, in any scripts, ready for `search`."""
    check_output(output, names)
    if column and len(set(column)) > 1:
        raise NamerankError("an index takes one --column; put each full name in one cell")
    from namerank import NameIndex

    refused: list[NamerankError] = []

    def refuse(error: NamerankError) -> None:
        refused.append(error)
        report_error(error)

    built = NameIndex.build(
        names,
        column=column[0] if column else None,
        id_column=id_column,
        encoding=encoding,
        on_refused=refuse,
        jobs=jobs,
        scheduler=scheduler,
    )
    built.save(output)
    lacking = f" It lacks {count_of(len(refused), 'refused row')}." if refused else ""
    say(f"Indexed {count_of(len(built), 'name')}, and saved {output}.{lacking}")
    if refused:
        raise typer.Exit(BAD_INPUT)
