"""`namerank ablate`."""

import os
from typing import Annotated, Any

from typer import Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.flags import generator_flags, reranker_flags
from namerank.cli.inputs import PairReader
from namerank.cli.list_arguments import FROM, OwnPairs, Sources, list_layout, with_symbols
from namerank.cli.messages import say
from namerank.cli.printing import print_table
from namerank.data.errors import NamerankError


@bundled(
    layout=list_layout, reader=PairReader, reranking=reranker_flags, generation=generator_flags
)
def ablate(
    examples: arguments.PairsFile,
    test: Annotated[str, Option(metavar="PAIRS", help="The pairs to score.")],
    output: Annotated[str, Option("-o", "--output", metavar="DIR", help="The folder to write.")],
    dev: arguments.Dev = None,
    origin_column: arguments.OriginColumn = None,
    origin: arguments.ScoredOrigin = None,
    lists: Annotated[
        str | None, Option(metavar="FILE", help="Another system's lists for the names of PAIRS.")
    ] = None,
    test_lists: Annotated[
        str | None, Option(metavar="FILE", help="Its lists for the names of --test.")
    ] = None,
    format: Annotated[str | None, FROM] = None,
    sources: Sources = None,
    test_sources: Annotated[str | None, Option(metavar="FILE", help="For --test-lists.")] = None,
    pairs: OwnPairs = None,
    *,
    layout: dict[str, Any],
    reader: PairReader,
    reranking: dict[str, Any],
    generation: dict[str, Any],
) -> None:
    """Measure what each feature group is worth.

    Retrains the reranker without each group and with each alone, and writes ablation.csv, .md,
    .tex and, with the extra `plots`, .png. With --lists, --test-lists and --from, it studies
    another system's lists.
    """
    import namerank
    from namerank.eval.ablation_report import prepare_folder
    from namerank.eval.charts import can_plot

    external = any(
        [lists, test_lists, format, sources, test_sources, pairs, layout != list_layout()]
    )
    if external and not (lists and test_lists and format):
        raise NamerankError("a study of external lists needs --lists, --test-lists and --from")
    if external and (dev or generation != generator_flags()):
        raise NamerankError("--dev and the generators' options do not apply to --lists; drop them")
    if external and (origin or origin_column):
        raise NamerankError("another system's lists have no origins; drop --origin and its column")
    reader.expect_symbols(reranking)
    layout = with_symbols(layout, reranking)
    training, testing = reader.read(examples, origin_column), reader.read(test, origin_column)
    prepare_folder(output)
    if lists and test_lists and format:
        given, tested = (
            namerank.read_nbest(path, format, sources=names, encoding=reader.encoding, **layout)
            for path, names in ((lists, sources), (test_lists, test_sources))
        )
        own = reader.read_if_given(pairs)
        table = namerank.ablate_lists(given, training, tested, testing, pairs=own, **reranking)
    else:
        tuning = reader.read_if_given(dev, origin_column)
        table = namerank.ablate(training, testing, tuning, origin=origin, **reranking, **generation)
    namerank.write_ablation(table, output)
    shown = table[["setting", "acc", "acc_diff", "acc_p"]]
    print_table(["setting", "ACC", "difference", "p"], shown.itertuples(index=False))
    others = ".md, .tex and .png" if can_plot() else ".md and .tex"
    say(f"Wrote {os.path.join(output, 'ablation.csv')}, {others}.")
