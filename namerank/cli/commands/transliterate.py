"""`namerank transliterate`."""

from typing import Annotated

from typer import Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.inputs import NameInput, names_path
from namerank.cli.messages import counted
from namerank.cli.output_arguments import (
    ResultFormat,
    submission,
    warn_of_spreadsheet,
    with_languages,
)
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output
from namerank.settings import N_BEST


@bundled(run=submission)
def transliterate(
    model: arguments.Model,
    names: arguments.Names = None,
    input: arguments.NamesFile = None,
    output: arguments.Output = "-",
    n: arguments.Depth = N_BEST,
    format: ResultFormat = "tsv",
    confidence: Annotated[
        bool, Option("--confidence", help="In TSV, add the confidence in each first candidate.")
    ] = False,
    rerank: Annotated[bool, Option(help="Or keep the generator's order.")] = True,
    fast: Annotated[
        bool,
        Option("--fast", help="Search more narrowly, for a short list: slightly less accurate."),
    ] = False,
    origin: arguments.Origin = None,
    origin_column: arguments.OriginColumn = None,
    standard: arguments.Standard = None,
    given_first: arguments.GivenFirst = False,
    column: arguments.Column = None,
    encoding: arguments.Encoding = None,
    jobs: arguments.Jobs = None,
    scheduler: arguments.Scheduler = None,
    *,
    run: dict[str, str],
) -> None:
    """Write ranked candidates for each name."""
    check_output(output, model, names_path(names, input))
    warn_of_spreadsheet(output, format)
    if origin is not None and origin_column is not None:
        raise NamerankError("give --origin for all names, or --origin-column for each; not both")
    from namerank import Transliterator, write_results

    loaded = Transliterator.load(model)
    symbols = loaded.symbols
    given = NameInput(names, input, column, encoding, origin_column=origin_column, **symbols)
    if format == "news":
        run = with_languages(run, given.languages(), loaded.languages)
    results = loaded.results(
        given,
        n,
        rerank=rerank,
        fast=fast,
        origin=origin,
        standard=standard,
        given_first=given_first,
        jobs=jobs,
        scheduler=scheduler,
        live=given.live,
    )
    results = counted(results, "Transliterating", output)
    target_symbols = symbols["target_symbols"]
    write_results(
        results, output, format, confidence=confidence, target_symbols=target_symbols, **run
    )
    given.fail_if_any_was_refused()
