"""JSON Lines: `{"source": ..., "candidates": [...]}`, best candidate first."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from namerank.data.lists import CandidateList
from namerank.data.nbest.nbest_file import NbestFile
from namerank.data.records import FOREIGN_CONFIDENCES, Entry
from namerank.data.skips import Tally
from namerank.data.tabular.jsonlines import json_values
from namerank.data.text.cleaning import visible_text

_LAYOUT = '{"source": "...", "candidates": [{"text": "...", "probability": 0.5}, ...]}'


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    return read_values(nbest_file, json_values(nbest_file.file))


def read_values(
    nbest_file: NbestFile, values: Iterable[tuple[int, Any]]
) -> Iterator[CandidateList]:
    foreign = Tally(nbest_file.file.label, FOREIGN_CONFIDENCES, "name")
    for line, value in values:
        match value:
            case {"source": str(source), "candidates": list(candidates)}:
                nbest_file.check_depth(line, len(candidates))
                entries = [_entry(nbest_file, line, each) for each in candidates]
                confidence = _confidence(line, value.get("confidence"), foreign)
                if entries and not visible_text(entries[0].text):
                    confidence = None  # it must not pass to the candidate that moves up
                yield CandidateList(line, source, entries, confidence)
            case _:
                raise nbest_file.layout_error(line, _LAYOUT)
    foreign.report()


def _confidence(line: int, given: object, foreign: Tally) -> float | None:
    """Other tools have such a key too, on scales of their own."""
    with suppress(ValueError):
        if isinstance(given, str) and 0 <= float(given) <= 1:
            return float(given)
    if given is not None:
        foreign.add(line, str(given))
    return None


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
