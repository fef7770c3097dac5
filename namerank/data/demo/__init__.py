"""The demo's corpus: place names from GeoNames and their Chinese spellings. See CREDIT.md."""

from importlib import resources

from namerank.data.records import Pair


def demo_pairs() -> list[Pair]:
    """Place names with their Chinese spellings, in order of source. A few have more than one.

    >>> dict(demo_pairs())["Wellington"]
    '惠灵顿'
    """
    corpus = resources.files(__name__).joinpath("en-zh.tsv").read_text(encoding="utf-8")
    return [Pair(*line.split("\t")) for line in corpus.splitlines()]
