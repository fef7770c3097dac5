"""`namerank rerank`."""

from typing import Annotated, Any

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.inputs import PairReader
from namerank.cli.list_arguments import FROM, ListsFile, Sources, list_layout, with_symbols
from namerank.cli.messages import counted
from namerank.cli.output_arguments import ResultFormat, submission, with_languages
from namerank.data.io.output import check_output
from namerank.data.io.streams import is_pipe
from namerank.settings import N_BEST


@bundled(layout=list_layout, run=submission)
def rerank(
    model: arguments.ModelFile,
    lists: ListsFile,
    from_format: Annotated[str, FROM],
    sources: Sources = None,
    output: arguments.Output = "-",
    n: arguments.Depth = N_BEST,
    format: ResultFormat = "tsv",
    encoding: arguments.Encoding = None,
    jobs: arguments.Jobs = None,
    scheduler: arguments.Scheduler = None,
    *,
    layout: dict[str, Any],
    run: dict[str, Any],
) -> None:
    """Reorder another system's n-best lists."""
    check_output(output, model, lists, sources)
    from namerank import Reranker, read_nbest, write_results

    loaded = Reranker.load(model)
    if format == "news":
        run = with_languages(run, PairReader().languages(lists), loaded.languages)
    symbols = loaded.symbols
    layout = with_symbols(layout, symbols)
    given = read_nbest(lists, from_format, sources=sources, encoding=encoding, **layout)
    results = loaded.rerank(given, n, jobs=jobs, scheduler=scheduler, live=is_pipe(lists))
    results = counted(results, "Reranking", output)
    write_results(results, output, format, target_symbols=symbols["target_symbols"], **run)
