"""Sequitur: `word⇥rank⇥posterior⇥tokens`, or `word⇥tokens` for the best alone."""

from collections.abc import Iterator

from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    return nbest_file.gather(_items(nbest_file))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    for line, text in nbest_file.filled_lines():
        word, *rest = text.split("\t")
        if not 1 <= len(rest) <= 3:
            raise nbest_file.layout_error(line, "'word<tab>rank<tab>posterior<tab>tokens'")
        rank, score = None, None
        if len(rest) > 1:
            rank = nbest_file.whole_number(line, rest.pop(0), "rank")
            score = nbest_file.log_probability(line, rest.pop(0))
        yield ListedCandidate(line, word, Entry(join_tokens("".join(rest)), score), rank)
