"""The commands that write ranked candidates."""

from typing import Annotated

from typer import Option

from namerank.cli import arguments as o
from namerank.cli.bundles import bundled
from namerank.cli.inputs import NameInput, PairReader, check_output
from namerank.cli.messages import counted
from namerank.data.io.streams import is_pipe

Format = Annotated[
    str, Option("--format", metavar="tsv|jsonl|news|moses|phrase-table", help="What to write.")
]


@bundled(run=o.submission)
def transliterate(
    model: o.ModelFile,
    names: o.Names = None,
    input: o.NamesFile = None,
    output: o.Output = "-",
    n: o.Depth = 10,
    format: Format = "tsv",
    rerank: Annotated[bool, Option(help="Or keep the generator's order.")] = True,
    column: o.Column = None,
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    *,
    run: dict[str, str],
) -> None:
    """Write ranked candidates for each name."""
    check_output(output, model, input)
    from namerank import Transliterator, write_results

    loaded, given = Transliterator.load(model), NameInput(names, input, column, encoding)
    if format == "news":
        run = o.with_languages(run, given.languages(), loaded.languages)
    results = loaded.results(
        given, n, rerank=rerank, jobs=jobs, scheduler=scheduler, live=given.live
    )
    write_results(counted(results, "Transliterating", output), output, format, **run)
    given.fail_if_any_was_refused()


@bundled(run=o.submission)
def rerank(
    model: o.ModelFile,
    lists: o.ListsFile,
    from_format: Annotated[str, o.FROM],
    sources: o.Sources = None,
    per_name: o.PerName = None,
    output: o.Output = "-",
    n: o.Depth = 10,
    format: Format = "tsv",
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    *,
    run: dict[str, str],
) -> None:
    """Reorder another system's n-best lists."""
    check_output(output, model, lists, sources)
    from namerank import Reranker, read_nbest, write_results

    loaded = Reranker.load(model)
    if format == "news":
        run = o.with_languages(run, PairReader().languages(lists), loaded.languages)
    given = read_nbest(lists, from_format, sources=sources, per_name=per_name, encoding=encoding)
    results = loaded.rerank(given, n, jobs=jobs, scheduler=scheduler, live=is_pipe(lists))
    write_results(counted(results, "Reranking", output), output, format, **run)
