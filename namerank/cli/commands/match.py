"""`namerank match`."""

from typing import Annotated

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.inputs import NameInput, names_path
from namerank.cli.messages import counted
from namerank.cli.output_arguments import warn_of_spreadsheet
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output
from namerank.data.io.streams import is_standard_input
from namerank.data.writers import LIST_FORMATS
from namerank.settings import N_BEST


def match(
    model: arguments.ModelFile,
    pool: Annotated[
        str, Argument(metavar="POOL", help="The names to search among: a list or a table.")
    ],
    names: arguments.Names = None,
    input: arguments.NamesFile = None,
    output: arguments.Output = "-",
    n: arguments.Depth = N_BEST,
    format: Annotated[str, Option(metavar="|".join(LIST_FORMATS), help="What to write.")] = "tsv",
    column: arguments.Column = None,
    pool_column: Annotated[
        str | None, Option(metavar="NAME|N", help="The pool's column, by name or number from 1.")
    ] = None,
    encoding: arguments.Encoding = None,
) -> None:
    """Find each name's best matches in a pool."""
    check_output(output, model, pool, names_path(names, input))
    warn_of_spreadsheet(output, format)
    if is_standard_input(pool) and is_standard_input(names_path(names, input)):
        raise NamerankError("the pool and the names cannot both be standard input; use a file")
    from namerank import Matcher, read_names, write_lists

    loaded, given = Matcher.load(model), NameInput(names, input, column, encoding)
    members = list(read_names(pool, encoding=encoding, column=pool_column, on_refused=given.refuse))
    if not members:
        raise NamerankError.at(pool, None, "the pool is empty; list the names to search among")
    write_lists(counted(loaded.match_many(given, members, n), "Matching", output), output, format)
    given.fail_if_any_was_refused()
