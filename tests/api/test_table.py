import pandas as pd
import pytest

from namerank import NamerankError
from namerank.api import table_rows
from namerank.runtime.progress import progress_listener
from namerank.tables.cells import CellAnswerer


def test_a_frame_comes_back_with_three_columns(toy_model):
    names = ["Lana", None, "  ", "Мина", "Lana 李", "Bo\x01ris", 12, "Lana\nBoris"]
    frame = pd.DataFrame({"id": range(8), "name": names}, index=[5] * 8)
    done = toy_model.table(frame, "name", review_below=0.1)
    pd.testing.assert_frame_equal(done.iloc[:, :2], frame)
    answers, confidences, reviews = (list(done.iloc[:, at]) for at in (2, 3, 4))
    assert list(frame) == ["id", "name"]
    assert answers == ["Лана", "", "", "Мина", "Лана 李", "", "12", "Лана Борис"]
    assert confidences[0] == round(next(toy_model.results(["Lana"])).confidence, 3)
    assert confidences[3:5] == [1, 0] and pd.isna(confidences[1])
    assert reviews[:5] == ["", "", "", "", "copied letters: 李; low confidence"]
    assert reviews[5].startswith("refused: ") and reviews[6].startswith("no letters")


def test_a_series_and_labels_that_are_numbers(toy_model):
    assert list(toy_model.table(pd.Series(["Lana"])).iloc[0][:2]) == ["Lana", "Лана"]
    assert toy_model.table(pd.DataFrame([["a", "Lana"]]), 1)["1_transliterated"][0] == "Лана"
    assert toy_model.table(pd.DataFrame({"name": []})).shape == (0, 4)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (["Lana"], {}, "use `results`"),
        (pd.DataFrame({"a": [], "b": []}), {}, "say which"),
        (pd.DataFrame({"a": []}), {"columns": "b"}, "no column 'b'"),
        (pd.DataFrame({"a": []}), {"output": "out.csv"}, "for files"),
        (pd.DataFrame({"a": []}), {"columns": "a", "origin_column": "a"}, "one column"),
    ],
)
def test_mistaken_calls(toy_model, data, options, message):
    with pytest.raises(NamerankError, match=message):
        toy_model.table(data, **options)


def test_a_persons_columns_share_their_origin(origin_model):
    frame = pd.DataFrame({"given": ["Hele"] * 3, "surname": ["Bakuson", "Bakuescu", ""]})
    frame["from"] = [None, None, "South"]
    done = origin_model.table(frame, ["given", "surname"], origin_column="from")
    assert list(done["given_transliterated"]) == ["Хеле", "Гэлэ", "Гэлэ"]


def test_repeats_are_answered_once_and_rows_are_not_hoarded(toy_model, toy_pairs, monkeypatch):
    asked, progress, cells = [], [], CellAnswerer.cells
    monkeypatch.setattr(CellAnswerer, "cells", lambda a, b: asked.extend(b) or cells(a, b))
    monkeypatch.setattr(table_rows, "_MOST_ROWS", 50)
    monkeypatch.setattr(table_rows, "_REMEMBERED", 20)
    pairs = [toy_pairs[at % 10 if at % 2 else at // 2] for at in range(600)]
    listening = progress_listener.set(lambda _, done, __: progress.append(done))
    done = toy_model.table(pd.Series([pair.source for pair in pairs]), jobs=2)
    progress_listener.reset(listening)
    alone = toy_model.transliterate_many(done["name"], 1)
    assert list(done["name_transliterated"]) == [each[0].text for each in alone]
    assert len(asked) == 300
    assert progress[1:3] == [49, 99]
