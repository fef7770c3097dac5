"""`namerank search`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated

from typer import Argument, Option

from namerank.cli import arguments
from namerank.cli.inputs import NameInput, names_path
from namerank.cli.messages import counted, say
from namerank.cli.output_arguments import warn_of_spreadsheet
from namerank.data.errors import NamerankError
from namerank.data.hits import SearchResult
from namerank.data.io.output import check_output
from namerank.data.io.streams import is_standard_input
from namerank.data.text.plurals import count_of
from namerank.data.writers import HIT_FORMATS
from namerank.settings import N_BEST, THRESHOLD


def search(
    index: Annotated[str, Argument(metavar="INDEX", help="What `namerank index` wrote.")],
    names: arguments.Names = None,
    input: arguments.NamesFile = None,
    output: arguments.Output = "-",
    n: Annotated[int, Option("-n", "--nbest", metavar="N", min=1, help="Hits a name.")] = N_BEST,
    threshold: Annotated[
        float,
        Option(metavar="P", help="The least probability of a hit. With 0, the best, however poor."),
    ] = THRESHOLD,
    format: Annotated[str, Option(metavar="|".join(HIT_FORMATS), help="What to write.")] = "tsv",
    explain: Annotated[bool, Option("--explain", help="Add which word matched which.")] = False,
    column: arguments.Column = None,
    encoding: arguments.Encoding = None,
    jobs: arguments.Jobs = None,
    scheduler: arguments.Scheduler = None,
) -> None:
    """Find names in an index, in any script, or say that they are not there."""
    check_output(output, index, names_path(names, input))
    warn_of_spreadsheet(output, format)
    if is_standard_input(index) and is_standard_input(names_path(names, input)):
        raise NamerankError("the index and the names cannot both be standard input; use a file")
    from namerank import NameIndex, write_hits

    loaded, given = NameIndex.load(index), NameInput(names, input, column, encoding)
    results = loaded.search_many(
        given, n, threshold=threshold, jobs=jobs, scheduler=scheduler, live=given.live
    )
    found = Counter[bool]()
    write_hits(
        counted(_noted(results, found), "Searching", output), output, format, explain=explain
    )
    if found[False]:
        say(f"No match for {found[False]:,} of {count_of(found.total(), 'name')}.")
    given.fail_if_any_was_refused()


def _noted(results: Iterable[SearchResult], found: Counter[bool]) -> Iterator[SearchResult]:
    for result in results:
        found[bool(result.candidates)] += 1
        yield result
