"""`namerank cross-validate`."""

from typing import Annotated, Any

from typer import Option

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.flags import generator_flags, reranker_flags
from namerank.cli.inputs import PairReader
from namerank.cli.printing import MEASURE_LABELS, print_json, print_table
from namerank.settings import VALIDATION_FOLDS


@bundled(reader=PairReader, reranking=reranker_flags, generation=generator_flags)
def cross_validate(
    pairs: arguments.PairsFile,
    folds: Annotated[
        int, Option(metavar="N", help="Parts to split the names into.")
    ] = VALIDATION_FOLDS,
    dev: arguments.Dev = None,
    origin_column: arguments.OriginColumn = None,
    origin: arguments.ScoredOrigin = None,
    json: arguments.Json = False,
    *,
    reader: PairReader,
    reranking: dict[str, Any],
    generation: dict[str, Any],
) -> None:
    """Train and score k times, on folds split by source name."""
    import namerank

    reader.expect_symbols(reranking)
    examples, tuning = reader.read(pairs, origin_column), reader.read_if_given(dev, origin_column)
    table = namerank.cross_validate(
        examples, folds, dev=tuning, origin=origin, **reranking, **generation
    )
    if json:
        print_json(table.to_dict("records"))
    else:
        rows = table.round({"names": 0}).astype({"names": int}).itertuples(index=False)
        print_table([MEASURE_LABELS.get(key, key) for key in table.columns], rows)
