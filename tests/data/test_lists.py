"""A stream of results must behave, and be written, as the same results one by one."""

import pytest

from namerank import NamerankError, Result, write_results
from namerank.data.lists import RankedList, ResultStream


def stream_of(odd_source="Ann", odd_texts=("安",)):
    first = [("100%s", ["%d"], [1], 0.5), ("Lee", ["李", "利"], [0.75, 2.5e-9], 0.25)]
    second = [("Li", ["李"], [1.0], 0.5), (odd_source, odd_texts, [1.0] * len(odd_texts), 0.5)]
    return ResultStream([RankedList(*each) for each in batch] for batch in (first, second))


def test_a_stream_gives_each_result_with_its_confidence():
    results = list(stream_of())
    assert results[1] == Result("Lee", [("李", 0.75), ("利", 2.5e-9)])
    assert [result.confidence for result in results] == [0.5, 0.25, 0.5, 0.5]


def test_a_closed_stream_gives_no_more():
    results = stream_of()
    next(results)
    results.close()
    assert list(results) == []


@pytest.mark.parametrize("taken", [0, 1])
@pytest.mark.parametrize("odd", [(), ("Ann", []), ("A\tnn", ["安"]), ("Ann", ["安", "a\rb"])])
def test_lines_warnings_and_errors_are_those_of_results(capfd, caplog, odd, taken):
    def outcome(results):
        caplog.clear()
        for _ in range(taken):
            next(results)
        try:
            fault = write_results(results)
        except NamerankError as error:
            fault = str(error)
        return capfd.readouterr().out, caplog.messages, fault

    streamed = outcome(stream_of(*odd))
    assert "Lee\t2\t利\t2.5e-09\nLi\t1\t李\t1\n" in streamed[0]
    assert streamed == outcome(iter(list(stream_of(*odd))))
