"""The command that rewrites pairs or lists in another format."""

from typing import Annotated

from typer import Argument, Option

from namerank.cli import arguments as o
from namerank.cli.bundles import bundled
from namerank.cli.inputs import PairReader, check_output
from namerank.data.errors import NamerankError


@bundled(reader=PairReader, run=o.submission)
def convert(
    file: Annotated[str, Argument(metavar="FILE", help="Pairs, or with --from, n-best lists.")],
    format: Annotated[str | None, o.FROM] = None,
    sources: o.Sources = None,
    per_name: o.PerName = None,
    to: Annotated[
        str, Option(metavar="tsv|news", help="What to write. Lists can be jsonl too.")
    ] = "tsv",
    output: o.Output = "-",
    *,
    reader: PairReader,
    run: dict[str, str],
) -> None:
    """Rewrite pairs or n-best lists as TSV or NEWS XML."""
    from namerank import read_nbest, write_lists, write_pairs

    check_output(output, file, sources)
    run = o.with_languages(run, reader.languages(file))
    if format is None:
        if sources is not None or per_name is not None:
            raise NamerankError("--sources and --per-name describe lists; give their --from too")
        source, target = run["source_lang"], run["target_lang"]
        write_pairs(reader.read(file), output, to, source_lang=source, target_lang=target)
        return
    if reader.reverse or reader.columns or reader.separator:
        raise NamerankError(
            "--reverse, --columns and --separator describe pairs; drop them or --from"
        )
    lists = read_nbest(file, format, sources=sources, per_name=per_name, encoding=reader.encoding)
    write_lists(lists, output, to, **run)
