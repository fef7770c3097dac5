"""Phonetisaurus: `word⇥cost⇥tokens`, or `word⇥tokens`. The lowest cost wins."""

from collections.abc import Iterator

from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList, best_first
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    for line, source, entries in nbest_file.gather(_items(nbest_file)):
        yield RawList(line, source, best_first(entries))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate | None]:
    top = top_word = previous = ""
    has_costs = False
    for line, text in nbest_file.filled_lines():
        word, *rest = text.split("\t") if "\t" in text else text.split(" ", 1)
        if not 1 <= len(rest) <= 2:
            raise nbest_file.layout_error(line, "'word<tab>cost<tab>tokens' or 'word<tab>tokens'")
        # An editor may have trimmed the last tab off a line with an empty candidate.
        has_costs = has_costs or len(rest) == 2
        score = 0.0 - nbest_file.number(line, rest.pop(0), "cost") if has_costs else None
        if word != top_word:
            top, top_word = text, word
        elif has_costs and text == top != previous:
            yield None  # the same word was decoded twice in a row
        previous = text
        yield ListedCandidate(line, word, Entry(join_tokens("".join(rest)), score))
