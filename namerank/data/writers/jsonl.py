"""JSON Lines: one object per name."""

import json
import sys

from namerank.data.records import Entry, NbestList, Result, confidence_of

_to_json = json.JSONEncoder(ensure_ascii=False).encode


def result_line(result: Result) -> str:
    source, candidates = result
    objects = [
        f'{{"text": {_to_json(text)}, "probability": {probability:.6g}}}'
        for text, probability in candidates
    ]
    confidence = confidence_of(result)
    last = "" if confidence is None else f', "confidence": {confidence:.6g}'
    return f'{{"source": {_to_json(source)}, "candidates": [{", ".join(objects)}]{last}}}\n'


def list_line(nbest: NbestList) -> str:
    candidates = [_entry_object(entry) for entry in nbest.entries]
    fields: dict[str, object] = {"source": nbest.source, "candidates": candidates}
    if (confidence := confidence_of(nbest)) is not None:
        fields["confidence"] = confidence
    return _to_json(fields) + "\n"


def _entry_object(entry: Entry) -> dict[str, object]:
    fields: dict[str, object] = {"text": entry.text}
    if entry.score is not None:
        fields["score"] = _finite(entry.score)
    if entry.features:
        fields["features"] = {name: _finite(value) for name, value in entry.features.items()}
    return fields


def _finite(number: float) -> float:
    """JSON has no infinity, which decoders print for an impossible candidate."""
    return max(-sys.float_info.max, min(float(number), sys.float_info.max))
