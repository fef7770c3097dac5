"""JSON Lines: `{"source": ..., "candidates": [...]}`, best candidate first."""

from collections.abc import Iterator
from typing import Any

from namerank.data.nbest.nbest_file import NbestFile, RawList
from namerank.data.records import Entry
from namerank.data.tabular.jsonlines import json_values

_LAYOUT = '{"source": "...", "candidates": [{"text": "...", "probability": 0.5}, ...]}'


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    for line, value in json_values(nbest_file.file):
        match value:
            case {"source": str(source), "candidates": list(candidates)}:
                nbest_file.check_depth(line, len(candidates))
                yield RawList(line, source, [_entry(nbest_file, line, c) for c in candidates])
            case _:
                raise nbest_file.layout_error(line, _LAYOUT)


def _entry(nbest_file: NbestFile, line: int, candidate: Any) -> Entry:
    if isinstance(candidate, str):
        return Entry(candidate)
    if not isinstance(candidate, dict) or not isinstance(candidate.get("text"), str):
        raise nbest_file.layout_error(line, _LAYOUT)
    score = None
    if candidate.get("score") is not None:
        score = nbest_file.number(line, str(candidate["score"]))
    elif candidate.get("probability") is not None:
        score = nbest_file.log_probability(line, str(candidate["probability"]))
    features = candidate.get("features") or {}
    if not isinstance(features, dict):
        raise nbest_file.file.error(line, '"features" must be an object, such as {"lm": -3.1}')
    values = {
        name: nbest_file.number(line, str(v), "feature value") for name, v in features.items()
    }
    return Entry(candidate["text"], score, values)
