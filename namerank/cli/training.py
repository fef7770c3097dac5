"""The commands that train a transliterator or a reranker."""

from typing import Annotated, Any

from namerank.cli import arguments as o
from namerank.cli.bundles import bundled
from namerank.cli.inputs import PairReader, check_output
from namerank.cli.messages import say
from namerank.cli.training_options import generator_options, reranker_options


@bundled(reader=PairReader, reranking=reranker_options, generation=generator_options)
def train(
    pairs: o.PairsFile,
    output: o.ModelOutput,
    dev: o.Dev = None,
    *,
    reader: PairReader,
    reranking: dict[str, Any],
    generation: dict[str, Any],
) -> None:
    """Learn to transliterate from example pairs."""
    check_output(output, pairs, dev, *reranking["lexicons"])
    languages = reader.languages(pairs)
    examples, tuning = reader.read(pairs), reader.read_if_given(dev)
    from namerank import Transliterator

    model = Transliterator(**reranking, **generation).fit(examples, tuning, languages=languages)
    model.save(output)
    say(f"Trained on {len(examples):,} pairs, and saved {output}.")


@bundled(reader=PairReader, reranking=reranker_options)
def train_reranker(
    lists: o.ListsFile,
    references: o.ReferencesFile,
    format: Annotated[str, o.FROM],
    output: o.ModelOutput,
    sources: o.Sources = None,
    per_name: o.PerName = None,
    pairs: o.OwnPairs = None,
    *,
    reader: PairReader,
    reranking: dict[str, Any],
) -> None:
    """Learn to reorder another system's n-best lists.

    The lists must be of names that the system was not trained on.
    """
    check_output(output, lists, references, sources, pairs, *reranking["lexicons"])
    from namerank import Reranker, read_nbest

    languages = reader.languages(references)
    given = read_nbest(lists, format, sources=sources, per_name=per_name, encoding=reader.encoding)
    answers, own = reader.read(references), reader.read_if_given(pairs)
    Reranker(**reranking).fit(given, answers, pairs=own, languages=languages).save(output)
    say(f"Saved {output}.")
