"""Moses: `id ||| tokens ||| features ||| total`, perhaps with alignments after."""

import re
from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry

_SEPARATOR = re.compile(r"(?<!\S)\|\|\||\|\|\|(?!\S)")
_PHRASE_SPAN = re.compile(r"\|\d+-\d+(?:,[^|]*)?\|")
_UNKNOWN_FACTORS = re.compile(r"(?<=\S)(?:\|UNK)+(?!\S)")


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    return with_sources(nbest_file, nbest_file.gather(_items(nbest_file)))


def split_fields(text: str) -> list[str]:
    """Three bars inside a token are part of it."""
    return _SEPARATOR.split(text)


def numbered_fields(text: str) -> list[str]:
    """The fields of a line that starts with an id, which shows whether they are padded."""
    fields = text.split("|||")
    is_simple = len(fields) == text.count(" ||| ") + 1
    return fields if is_simple or fields[0][-1:].isdecimal() else split_fields(text)


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    has_factors = True  # until a token lacks them, which shows that a bar is part of a name

    def surface(tokens: str) -> str:
        if "|" not in tokens:
            return tokens
        tokens = " ".join(part.strip() for part in _PHRASE_SPAN.split(tokens))
        if has_factors:
            return " ".join(map(_surface, tokens.split(" ")))
        return _UNKNOWN_FACTORS.sub("", tokens)

    def note(text: str) -> None:
        nonlocal has_factors
        tokens = "".join(numbered_fields(text)[1:2])
        if has_factors:
            has_factors = all("|" in token[1:] for token in _PHRASE_SPAN.sub("", tokens).split())
        nbest_file.shape.note(surface(tokens))

    for line, text in nbest_file.surveyed_lines(note):
        fields = numbered_fields(text)
        if len(fields) < 2:
            raise nbest_file.layout_error(line, "'id ||| tokens ||| features ||| total'")
        identifier = nbest_file.whole_number(line, fields[0], "id")
        features = parse_features(nbest_file, line, fields[2]) if len(fields) > 2 else {}
        score = nbest_file.number(line, fields[3]) if len(fields) > 3 else None
        entry = Entry(nbest_file.shape.join(surface(fields[1])), score, features)
        yield ListedCandidate(line, str(identifier), entry)


def _surface(token: str) -> str:
    """A token without its factors. A bar in first place is the character itself."""
    return token[:1] + token[1:].partition("|")[0]


def parse_features(nbest_file: NbestFile, line: int, field: str) -> dict[str, float]:
    """`LM0= -3 TM0= -1 -2` gives LM0, TM0_1 and TM0_2. `lm: -3` and `F0=-2` are read too."""
    groups: dict[str, list[float]] = {}
    label = "feature"
    for token in field.split():
        if token.endswith(":"):
            label = token[:-1]
            continue
        if "=" in token:
            label, _, token = token.rpartition("=")
        if token:
            groups.setdefault(label, []).append(nbest_file.number(line, token, "feature value"))
    return {
        label if len(values) == 1 else f"{label}_{position}": value
        for label, values in groups.items()
        for position, value in enumerate(values, 1)
    }
