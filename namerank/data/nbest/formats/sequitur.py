"""Sequitur: `word⇥rank⇥posterior⇥tokens`, or `word⇥tokens` for the best alone."""

from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile
from namerank.data.records import Entry


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    for line, word, entries, _ in nbest_file.gather(_items(nbest_file)):
        yield CandidateList(line, nbest_file.source_shape.join(word), entries)


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    def note(text: str) -> None:
        word, *rest = text.split("\t")
        nbest_file.source_shape.note(word)
        if len(rest) in {1, 3}:
            nbest_file.shape.note(rest[-1])

    for line, text in nbest_file.surveyed_lines(note, symbols=True):
        word, *rest = text.split("\t")
        if not 1 <= len(rest) <= 3:
            raise nbest_file.layout_error(line, "'word<tab>rank<tab>posterior<tab>tokens'")
        rank, score = None, None
        if len(rest) > 1:
            rank = nbest_file.whole_number(line, rest.pop(0), "rank")
            score = nbest_file.log_probability(line, rest.pop(0))
        yield ListedCandidate(line, word, Entry(nbest_file.shape.join("".join(rest)), score), rank)
