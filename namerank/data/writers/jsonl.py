"""JSON Lines: one object per name."""

import json
import sys
from json.encoder import encode_basestring

from namerank.data.lists import RankedList
from namerank.data.records import Entry, NbestList, confidence_of
from namerank.data.writers.lines import interleaved

to_json = json.JSONEncoder(ensure_ascii=False).encode
_CANDIDATE = '{"text": %s, "probability": %.6g}'


def result_line(ranked: RankedList) -> str:
    source, texts, probabilities, confidence, origin, model, _, _ = ranked
    fields = interleaved(list(map(encode_basestring, texts)), probabilities)
    objects = ", ".join([_CANDIDATE] * len(texts)) % fields
    last = "" if confidence is None else f', "confidence": {confidence:.6g}'
    last += f', "origin": {to_json(origin)}' if origin else ""
    last += f', "model": {to_json(model)}' if model else ""
    return f'{{"source": {to_json(source)}, "candidates": [{objects}]{last}}}\n'


def list_line(nbest: NbestList) -> str:
    candidates = [_entry_object(entry) for entry in nbest.entries]
    fields: dict[str, object] = {"source": nbest.source, "candidates": candidates}
    if (confidence := confidence_of(nbest)) is not None:
        fields["confidence"] = confidence
    return to_json(fields) + "\n"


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
