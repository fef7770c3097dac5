"""`namerank train`."""

from typing import Any

from namerank.cli import arguments
from namerank.cli.bundles import bundled
from namerank.cli.flags import generator_flags, reranker_flags
from namerank.cli.inputs import PairReader
from namerank.cli.messages import say
from namerank.data.io.output import check_output
from namerank.data.text.plurals import count_of


@bundled(reader=PairReader, reranking=reranker_flags, generation=generator_flags)
def train(
    pairs: arguments.PairsFile,
    output: arguments.ModelOutput,
    dev: arguments.Dev = None,
    origin_column: arguments.OriginColumn = None,
    *,
    reader: PairReader,
    reranking: dict[str, Any],
    generation: dict[str, Any],
) -> None:
    """Learn to transliterate from example pairs."""
    check_output(output, pairs, dev, *reranking["lexicons"])
    reader.expect_symbols(reranking)
    languages = reader.languages(pairs)
    examples, tuning = reader.read(pairs, origin_column), reader.read_if_given(dev, origin_column)
    from namerank import Transliterator

    model = Transliterator(**reranking, **generation).fit(examples, tuning, languages=languages)
    model.save(output)
    say(f"Trained on {count_of(len(examples), 'pair')}, and saved {output}.")
