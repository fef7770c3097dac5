"""Moses: `id ||| tokens ||| features ||| total`, perhaps with alignments after."""

import re
import sys
from collections.abc import Iterator

from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens

_ESCAPES = {"amp": "&", "lt": "<", "gt": ">", "apos": "'", "quot": '"', "bar": "|"}
_ESCAPE = re.compile(r"&(?:(amp|lt|gt|apos|quot|bar)|#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6}));")
_PHRASE_SPAN = re.compile(r"\|\d+-\d+\|")


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    return with_sources(nbest_file, nbest_file.gather(_items(nbest_file)))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    for line, text in nbest_file.filled_lines():
        fields = text.split("|||")
        if len(fields) < 2:
            raise nbest_file.layout_error(line, "'id ||| tokens ||| features ||| total'")
        identifier = nbest_file.whole_number(line, fields[0], "id")
        features = parse_features(nbest_file, line, fields[2]) if len(fields) > 2 else {}
        score = nbest_file.number(line, fields[3]) if len(fields) > 3 else None
        tokens = fields[1]
        if "|" in tokens:
            words = (token for token in tokens.split(" ") if not _PHRASE_SPAN.fullmatch(token))
            tokens = " ".join(map(_surface, words))
        yield ListedCandidate(
            line, str(identifier), Entry(unescape(join_tokens(tokens)), score, features)
        )


def _surface(token: str) -> str:
    """A token without its factors. A bar in first place is the character itself."""
    return token[:1] + token[1:].partition("|")[0]


def unescape(text: str) -> str:
    return _ESCAPE.sub(_character, text) if "&" in text else text


def _character(escape: re.Match[str]) -> str:
    if escape[1]:
        return _ESCAPES[escape[1]]
    code = int(escape[2]) if escape[2] else int(escape[3], 16)
    return chr(code) if code <= sys.maxunicode else escape[0]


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
