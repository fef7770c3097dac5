"""A result has a confidence, and is still the tuple that was released."""

import copy
import json
import pickle

import pytest

from namerank import Candidate, NamerankError, Result, read_nbest, write_results
from namerank.data.nbest import read_results

CANDIDATES = [Candidate("安娜", 0.9), Candidate("安纳", 0.1)]
RESULT = Result("Anna", CANDIDATES, confidence=0.75)


def test_a_result_is_a_tuple_of_two():
    source, candidates = RESULT
    assert RESULT == (source, candidates) == Result("Anna", CANDIDATES)
    assert Result._fields == ("source", "candidates")
    assert RESULT._asdict() == {"source": "Anna", "candidates": CANDIDATES}
    assert Result(*RESULT).confidence is Result._make(RESULT).confidence is None
    assert repr(Result("Anna", [])) == "Result(source='Anna', candidates=[])"
    with pytest.raises(AttributeError):
        RESULT.confidence = 1


def test_the_confidence_survives_pickling_and_copying():
    protocols = range(pickle.HIGHEST_PROTOCOL + 1)
    pickled = [pickle.loads(pickle.dumps(RESULT, protocol)) for protocol in protocols]
    for made in [*pickled, copy.copy(RESULT), copy.deepcopy(RESULT)]:
        assert (type(made), made, made.confidence) == (Result, RESULT, 0.75)


def test_the_confidence_stays_with_its_first_candidate():
    assert RESULT._replace(source="ANNA").confidence == 0.75
    assert RESULT._replace(candidates=CANDIDATES[:1]).confidence == 0.75
    assert RESULT._replace(candidates=CANDIDATES[::-1]).confidence is None
    assert RESULT._replace(confidence=0.5).confidence == 0.5


@pytest.mark.parametrize("value", [1.5, -0.1, "high", True])
def test_a_confidence_is_a_chance(value):
    with pytest.raises(NamerankError, match="give 0 to 1"):
        Result("Anna", CANDIDATES, confidence=value)


def test_json_lines_keep_the_confidence(command, tmp_path):
    path = tmp_path / "results.jsonl"
    write_results([RESULT, Result("Ana", CANDIDATES), ("Ann", CANDIDATES)], path, "jsonl")
    assert path.read_text("utf-8").count("confidence") == 1
    for lists in (read_results(path), read_nbest(path, "jsonl")):
        assert [each.confidence for each in lists] == [0.75, None, None]
    converted = command("convert", path, "--from", "jsonl", "--to", "jsonl").out.splitlines()
    assert [json.loads(line).get("confidence") for line in converted] == [0.75, None, None]


@pytest.mark.parametrize("value", ["87", "-0.1", '"high"', '"nan"', "true", "[0.5]"])
def test_a_confidence_on_another_scale_is_ignored_with_a_warning(saved, value, caplog):
    line = '{"source": "Anna", "candidates": ["安娜"], "confidence": %s}\n'
    path = saved(line % "null" + line % value, "bad.jsonl")
    assert [each.confidence for each in read_results(path)] == [None, None]
    assert "bad.jsonl: ignored the confidence of 1 name" in caplog.text
    assert "line 2" in caplog.text


def test_an_empty_first_candidate_takes_its_confidence_with_it(saved):
    path = saved('{"source": "Anna", "candidates": [" ", "安纳"], "confidence": 0.99}\n')
    (nbest,) = read_nbest(path, "jsonl")
    assert (nbest.entries[0].text, nbest.confidence) == ("安纳", None)
