"""The quick way through a table of lists must give what reading row by row gives."""

import pytest

from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.io.files import LineBlock
from namerank.data.nbest import read_nbest, reading
from namerank.data.nbest.formats import tsv
from namerank.data.nbest.formats.tsv import inner_lists
from namerank.data.records import Entry


def lines_of(names, score="0.25"):
    return "".join(
        f"n{name}\t{rank}\t{'安' * rank}\t{score}\n" for name in names for rank in (1, 2)
    )


def test_a_blocks_first_and_last_lists_stay_as_lines():
    before, inner, after = inner_lists(LineBlock(7, lines_of("abc", "-2")), False)
    assert (before, after) == ((7, lines_of("a", "-2")), (11, lines_of("c", "-2")))
    ((line, source, entries, _),) = inner
    assert (line, source, list(entries)) == (9, "nb", [Entry("安", -2), Entry("安安", -2)])


@pytest.mark.parametrize("score", ["0.25", "-3"])
@pytest.mark.parametrize(
    "odd",
    [
        "",
        "\n",
        "x\t1\ta\t0\n",
        "x\t1\ta\t1.0005\n",
        "x\t1\ta\t2\n",
        "x\t1\ta\t-inf\n",
        "x\t1\ta\tnan\n",
        "x\t1\ta\t0,5\n",
        "x\t1\ta\t\n",
        "x\t1\t\t0.5\n",
        "\t1\ta\t0.5\n",
        "x\t2\ta\t0.5\n",
        "x\tfirst\ta\t0.5\n",
        "x\t1\ta\t0.5\ty\n1\tb\t0.5\n",
        "x\t2\ta\t0.5\nx\t1\tb\t0.5\n",
        "x\t1\ta\t0.5\nx\t1\tb\t0.5\n",
        "x\t0\ta\t0.5\nx \t1\tb\t0.5\n",
        "x\t1\ta\t0.5\nx\t2\tb\t0.5\nx\t2\tc\t0.5\n",
        " x \t1\t a\u200e\t 0.5 \n",
        "x\t1\ta\x01\t0.5\n",
        "x\t1\ta\t0.5\nx\t2\ta\t0.5\n",
        "x\t1\t\u00e9\t0.5\nx\t2\te\u0301\t0.5\n",
        pytest.param("x" * 201 + "\t1\ta\t0.5\n", id="long name"),
        pytest.param("x\t1\t" + "a" * 2001 + "\t0.5\n", id="long candidate"),
    ],
)
def test_lists_warnings_and_errors_are_those_of_rows(saved, monkeypatch, caplog, odd, score):
    path = saved(lines_of(range(400), score) + odd + lines_of(range(400, 500), score))
    monkeypatch.setattr(streams, "CHUNK_BYTES", 1000)

    def outcome():
        caplog.clear()
        seen = []
        try:
            for source, entries in read_nbest(path, "tsv", encoding="utf-8"):
                seen.append((source, entries, [type(entry.score) for entry in entries]))
        except NamerankError as error:
            seen.append(str(error))
        return seen, caplog.messages

    quick = outcome()
    monkeypatch.setattr(tsv, "inner_lists", lambda *_: None)
    monkeypatch.setattr(reading, "_is_usual", lambda *_: False)
    assert len(quick[0]) >= 400
    assert quick == outcome()
