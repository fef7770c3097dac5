"""The bundled corpus: place names from GeoNames and their Chinese spellings. See CREDIT.md."""

from importlib import resources

from namerank.data.records import Pair


def demo_pairs() -> list[Pair]:
    """The pairs in order of their sources. A few sources have more than one spelling."""
    corpus = resources.files(__name__).joinpath("en-zh.tsv").read_text(encoding="utf-8")
    return [Pair(*line.split("\t")) for line in corpus.splitlines()]
