"""Sequitur: `word⇥rank⇥posterior⇥tokens`, or `word⇥tokens` for the best alone."""

from collections.abc import Iterator

from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(nbest: NbestFile) -> Iterator[RawList]:
    return nbest.gather(_items(nbest))


def _items(nbest: NbestFile) -> Iterator[ListedCandidate]:
    for line, text in nbest.filled_lines():
        word, *rest = text.split("\t")
        if not 1 <= len(rest) <= 3:
            raise nbest.layout_error(line, "'word<tab>rank<tab>posterior<tab>tokens'")
        rank, score = None, None
        if len(rest) > 1:
            rank = nbest.whole_number(line, rest.pop(0), "rank")
            score = nbest.log_probability(line, rest.pop(0))
        yield ListedCandidate(line, word, Entry(join_tokens("".join(rest)), score), rank)
