"""The commands that learn an affinity between names, and search a pool with it."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments as o
from namerank.cli.inputs import NameInput, PairReader, check_output
from namerank.cli.messages import counted, say
from namerank.data.errors import NamerankError
from namerank.data.io.streams import is_standard_input


def train_matcher(
    data: Annotated[
        str,
        Argument(
            metavar="DATA",
            help="Pairs, rows of name and class, or rows of name, other name and affinity.",
        ),
    ],
    output: o.ModelOutput,
    mode: Annotated[
        str, Option(metavar="pairs|classes|ranking", help="What DATA holds.")
    ] = "pairs",
    order: Annotated[
        int | None, Option(metavar="N", help="The longest n-gram. By default, the mode's own.")
    ] = None,
    epochs: Annotated[
        int | None, Option(metavar="N", help="Passes over DATA. By default, the mode's own.")
    ] = None,
    seed: o.Seed = 0,
    reverse: o.Reverse = False,
    columns: Annotated[
        str | None, Option(metavar="A,B...", help="DATA's columns, by name or number from 1.")
    ] = None,
    separator: o.Separator = None,
    encoding: o.Encoding = None,
) -> None:
    """Learn how well two names match."""
    check_output(output, data)
    from namerank import Matcher
    from namerank.data.affinities import as_members, as_ratings

    matcher = Matcher(mode=mode, order=order, epochs=epochs, seed=seed)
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
    say(f"Trained on {len(rows):,} rows, and saved {output}.")


def match(
    model: o.ModelFile,
    pool: Annotated[
        str, Argument(metavar="POOL", help="The names to search among: a list or a table.")
    ],
    names: o.Names = None,
    input: o.NamesFile = None,
    output: o.Output = "-",
    n: o.Depth = 10,
    format: Annotated[str, Option(metavar="tsv|jsonl|news", help="What to write.")] = "tsv",
    column: o.Column = None,
    pool_column: Annotated[
        str | None, Option(metavar="NAME|N", help="The pool's column, by name or number from 1.")
    ] = None,
    encoding: o.Encoding = None,
) -> None:
    """Find each name's best matches in a pool."""
    check_output(output, model, pool, input)
    if is_standard_input(pool) and (is_standard_input(input) or not (names or input)):
        raise NamerankError("the pool and the names cannot both be standard input; use a file")
    from namerank import Matcher, read_names, write_lists

    loaded, given = Matcher.load(model), NameInput(names, input, column, encoding)
    members = list(read_names(pool, encoding=encoding, column=pool_column))
    if not members:
        raise NamerankError.at(pool, None, "the pool is empty; list the names to search among")
    write_lists(counted(loaded.match_many(given, members, n), "Matching", output), output, format)
    given.fail_if_any_was_refused()
