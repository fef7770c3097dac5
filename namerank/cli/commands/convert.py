"""`namerank convert`."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.inputs import PairReader
from namerank.cli.list_arguments import (
    FROM,
    Sources,
    list_layout,
    refuse_list_options,
    with_symbols,
)
from namerank.cli.output_arguments import submission, with_languages
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output


@bundled(layout=list_layout, reader=PairReader, run=submission)
def convert(
    file: Annotated[str, Argument(metavar="FILE", help="Pairs, or with --from, n-best lists.")],
    format: Annotated[str | None, FROM] = None,
    sources: Sources = None,
    to: Annotated[
        str, Option(metavar="tsv|news", help="What to write. Lists can be jsonl too.")
    ] = "tsv",
    output: arguments.Output = "-",
    source_symbols: arguments.SourceSymbols = False,
    target_symbols: arguments.TargetSymbols = False,
    *,
    layout: dict[str, Any],
    reader: PairReader,
    run: dict[str, str],
) -> None:
    """Rewrite pairs or n-best lists as TSV or NEWS XML."""
    from namerank import read_nbest, write_lists, write_pairs

    check_output(output, file, sources)
    run = with_languages(run, reader.languages(file))
    symbols = {"source_symbols": source_symbols, "target_symbols": target_symbols}
    reader.expect_symbols(symbols)
    if format is None:
        refuse_list_options(sources, layout)
        source, target = run["source_lang"], run["target_lang"]
        write_pairs(reader.read(file), output, to, source_lang=source, target_lang=target)
        return
    if reader.reverse or reader.columns or reader.separator:
        raise NamerankError(
            "--reverse, --columns and --separator describe pairs; drop them or --from"
        )
    layout = with_symbols(layout, symbols)
    lists = read_nbest(file, format, sources=sources, encoding=reader.encoding, **layout)
    write_lists(lists, output, to, **run)
