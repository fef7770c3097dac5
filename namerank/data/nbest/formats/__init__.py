"""The formats that `--from` names."""

from collections.abc import Callable, Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.formats import (
    directl,
    fairseq,
    jsonl,
    marian,
    moses,
    news,
    opennmt,
    phonetisaurus,
    sequitur,
    tsv,
)
from namerank.data.nbest.nbest_file import NbestFile

# A new format is a module in this folder with a `read` function, and a line here.
READERS: dict[str, Callable[[NbestFile], Iterator[CandidateList]]] = {
    "tsv": tsv.read,
    "jsonl": jsonl.read,
    "news": news.read,
    "moses": moses.read,
    "marian": marian.read,
    "fairseq": fairseq.read,
    "opennmt": opennmt.read,
    "phonetisaurus": phonetisaurus.read,
    "sequitur": sequitur.read,
    "directl": directl.read,
}
WITHOUT_NAMES = ("moses", "marian", "fairseq", "opennmt")  # so they take --sources
WITH_TOKENS = (*WITHOUT_NAMES, "phonetisaurus", "sequitur", "directl")  # which their readers join

FORMATS = tuple(READERS)
