"""`namerank train-reranker`."""

from typing import Annotated, Any

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.flags import reranker_flags
from namerank.cli.inputs import PairReader
from namerank.cli.list_arguments import (
    FROM,
    ListsFile,
    OwnPairs,
    Sources,
    list_layout,
    with_symbols,
)
from namerank.cli.messages import say
from namerank.data.io.output import check_output


@bundled(layout=list_layout, reader=PairReader, reranking=reranker_flags)
def train_reranker(
    lists: ListsFile,
    references: arguments.ReferencesFile,
    format: Annotated[str, FROM],
    output: arguments.ModelOutput,
    sources: Sources = None,
    pairs: OwnPairs = None,
    *,
    layout: dict[str, Any],
    reader: PairReader,
    reranking: dict[str, Any],
) -> None:
    """Learn to reorder another system's n-best lists.

    The lists must be of names that the system was not trained on.
    """
    check_output(output, lists, references, sources, pairs, *reranking["lexicons"])
    from namerank import Reranker, read_nbest

    reader.expect_symbols(reranking)
    layout = with_symbols(layout, reranking)
    languages = reader.languages(references)
    given = read_nbest(lists, format, sources=sources, encoding=reader.encoding, **layout)
    answers, own = reader.read(references), reader.read_if_given(pairs)
    Reranker(**reranking).fit(given, answers, pairs=own, languages=languages).save(output)
    say(f"Saved {output}.")
