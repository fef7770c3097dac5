"""`namerank rerank`."""

from collections import Counter
from collections.abc import Generator, Iterable
from typing import Annotated, Any

from typer import Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.inputs import PairReader
from namerank.cli.list_arguments import FROM, ListsFile, Sources, list_layout, with_symbols
from namerank.cli.messages import counted, say
from namerank.cli.output_arguments import ResultFormat, submission, with_languages
from namerank.data.io.output import check_output
from namerank.data.io.streams import is_pipe
from namerank.data.lists import CandidateList, ListStream
from namerank.data.nbest.objects import candidate_lists
from namerank.data.text.plurals import count_of
from namerank.settings import N_BEST


@bundled(layout=list_layout, run=submission)
def rerank(
    model: arguments.ModelFile,
    lists: ListsFile,
    from_format: Annotated[str, FROM],
    sources: Sources = None,
    output: arguments.Output = "-",
    n: Annotated[
        int | None,
        Option(
            "-n", "--nbest", metavar="N", min=1, help=f"Candidates a name. By default, {N_BEST}."
        ),
    ] = None,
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
    depths: Counter[int] = Counter()
    given = ListStream(_measured(candidate_lists(given), depths))
    results = loaded.rerank(given, n or N_BEST, jobs=jobs, scheduler=scheduler, live=is_pipe(lists))
    results = counted(results, "Reranking", output)
    write_results(results, output, format, target_symbols=symbols["target_symbols"], **run)
    if n is None and format != "news":  # a NEWS run holds no more, whatever -n says
        _warn_of_cuts(depths)


def _measured(
    lists: Iterable[CandidateList], depths: Counter[int]
) -> Generator[CandidateList, None, None]:
    for each in lists:
        depths[len(each.entries)] += 1
        yield each


def _warn_of_cuts(depths: Counter[int]) -> None:
    if cut := sum(count for depth, count in depths.items() if depth > N_BEST):
        say(
            f"warning: Cut {count_of(cut, 'list')} to the best {N_BEST} candidates, which can "
            f"lower recall. To keep them all, pass -n {max(depths)}."
        )
