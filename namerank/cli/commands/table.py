"""`namerank table`."""

from typing import Annotated

import typer
from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.messages import BAD_INPUT
from namerank.data.io.output import check_output
from namerank.settings import REVIEW_BELOW


def table(
    model: arguments.Model,
    file: Annotated[str, Argument(metavar="FILE", help="A table: CSV, TSV, xlsx or JSON Lines.")],
    column: Annotated[
        list[str] | None,
        Option(metavar="NAME|N", help="A column of names, by name or number from 1. Repeatable."),
    ] = None,
    output: Annotated[
        str,
        Option(
            "-o", "--output", metavar="FILE", help="Where to write: .csv, .tsv, .xlsx or .jsonl."
        ),
    ] = "-",
    review_below: Annotated[
        float, Option(metavar="P", help="Mark answers with a lower confidence.")
    ] = REVIEW_BELOW,
    glossary: Annotated[
        str | None, Option(metavar="PAIRS", help="Fixed spellings of names and words, which win.")
    ] = None,
    origin: arguments.Origin = None,
    origin_column: arguments.OriginColumn = None,
    standard: arguments.Standard = None,
    given_first: arguments.GivenFirst = False,
    one_person: Annotated[
        bool | None,
        Option(
            "--one-person/--no-one-person",
            help="Whether the columns are parts of one name. By default, worked out.",
        ),
    ] = None,
    sheet: Annotated[
        str | None,
        Option(metavar="NAME", help="A workbook's sheet. By default, the first with the columns."),
    ] = None,
    encoding: arguments.Encoding = None,
    jobs: arguments.Jobs = None,
    scheduler: arguments.Scheduler = None,
) -> None:
    """Give a table back with its names transliterated.

    For each column C it adds C_transliterated, C_confidence and C_review, which says why a row
    needs a look. Every other cell stays as it was.
    """
    check_output(output, model, file, glossary)
    from namerank import Transliterator

    summary = Transliterator.load(model).table(
        file,
        column or (),
        output,
        review_below=review_below,
        glossary=glossary,
        origin=origin,
        origin_column=origin_column,
        standard=standard,
        given_first=given_first,
        one_person=one_person,
        sheet=sheet,
        encoding=encoding,
        jobs=jobs,
        scheduler=scheduler,
    )
    if summary.cells["refused"]:
        raise typer.Exit(BAD_INPUT)
