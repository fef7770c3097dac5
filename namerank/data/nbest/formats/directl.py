"""DirecTL+: `s|r|c|⇥t|g|_|⇥rank⇥score`, with a blank line after each list."""

import re
from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.joining import JOINS, join_characters
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile
from namerank.data.records import Entry

# A token and the separator after it. Its first character is never a separator, even if it is
# a bar or a colon.
_TOKEN = re.compile(r"(.[^:|]*)([:|]?)")


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    return nbest_file.gather(_items(nbest_file))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate | None]:
    # The layout shows that both sides are symbols, so there is nothing to decide.
    join = JOINS.get(nbest_file.shape.name, join_characters)
    join_source = JOINS.get(nbest_file.source_shape.name, join_characters)
    for line, text in nbest_file.file.lines():
        if not text.strip():
            yield None
            continue
        fields = text.split("\t")
        if not 2 <= len(fields) <= 4 or not fields[0].rstrip().endswith("|"):
            raise nbest_file.layout_error(line, "'s|r|c|<tab>t|g|t|<tab>rank<tab>score'")
        rank = nbest_file.whole_number(line, fields[2], "rank") if len(fields) > 2 else None
        score = nbest_file.number(line, fields[3]) if len(fields) > 3 else None
        entry = Entry(join(_unchunked(fields[1])), score)
        yield ListedCandidate(line, join_source(_unchunked(fields[0])), entry, rank)


def _unchunked(chunks: str) -> str:
    tokens, before = [], "|"
    for token, after in _TOKEN.findall(chunks.strip()):
        if (before, token) != ("|", "_") or after == ":":
            tokens.append(token)
        before = after
    return " ".join(tokens)
