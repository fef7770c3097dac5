"""What the page asks for, without a browser."""

import base64
import json

import pytest

from namerank.data import limits


@pytest.fixture(scope="module")
def server(serving, toy_files):
    with serving(*toy_files) as server:
        yield server


def table(content, name="people.csv", **picks):
    data = content if isinstance(content, bytes) else content.encode()
    return {"name": name, "content": base64.b64encode(data).decode(), **picks}


def cells_of(server, **sent):
    return [row["cells"] for row in server.post("/page/rows", **sent).json()["rows"]]


def test_the_chances_of_a_names_candidates_add_up_to_no_more_than_one(server):
    answer = server.post("/page/name", model="toy", name="Shyana Zhachyax").json()
    chances = [each["chance"] for each in answer["candidates"]]
    assert chances[0] == answer["confidence"]
    assert chances[0] < sum(chances) <= 1 + 1e-6


@pytest.mark.parametrize(
    ("text", "has_header", "names"),
    [
        ("Kunde,Ort\nKato,Lima\n", None, ["Kunde", "Kato"]),
        ("Kunde,Ort\nKato,Lima\n", True, ["Kato"]),
        ("name\nKato\n", None, ["Kato"]),
        ("name\nKato\n", False, ["name", "Kato"]),
        ("Kato, Lina\nVavi, Nina\n", None, ["Kato, Lina", "Vavi, Nina"]),
        ("7,Kato\n8,Vavi\n", None, ["Kato", "Vavi"]),
    ],
)
def test_the_header_and_the_column_are_worked_out_or_told(server, text, has_header, names):
    sent = table(text, has_header=has_header)
    likeliest = server.post("/page/columns", **sent).json()["likeliest"]
    assert cells_of(server, **sent, columns=[likeliest]) == [[name] for name in names]


def test_a_row_that_cannot_be_read_is_refused_alone(server):
    text = b"id,name\n" + "1,Катя\n".encode() * 50 + b"2,Ka\xffto\n3,Kato, Lina\n"
    rows = server.post("/page/rows", **table(text)).json()["rows"]
    assert [bool(row["refusal"]) for row in rows] == [False] * 50 + [True] * 2


def test_a_file_is_larger_than_other_bodies_may_be_and_its_name_is_no_path(server, toy_files):
    text = "name,note\n" + f"Kato,{'x' * 1000}\n" * 1500
    assert len(text) > limits.MAX_BODY_BYTES
    assert cells_of(server, **table(text, str(toy_files[0]))) == [["Kato"]] * 1500
    stated = {"Content-Length": limits.MAX_PAGE_BODY_BYTES + 1}
    assert server.asked("/page/rows", b"", stated).getresponse().status == 413


def download(added, extension="csv"):
    return {"table": table("name\nKato\n"), "added": added, "extension": extension}


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("columns", table(""), "people.csv: there are no names in it"),
        ("columns", {"content": "é"}, "not Base64"),
        ("rows", table("name\nKato\n", columns=[3]), "there is no column 4"),
        ("rows", table("name,x\nKato,y\n", columns=[1], origin_column=1), "both names and origins"),
        ("rows", table("name,name_review\nKato,\n", has_header=True), "'name_review' already"),
        ("rows", table("a\n" * 50_001, None), "takes 50,000 rows"),
        ("download", download([]), "do not fit"),
        ("download", download([["a", 1, ""]] * 2), "do not fit"),
        ("download", download([["a", 1, ""]], "xlsm"), "the download: the table has no macros"),
        ("download", download([["a", 1, ""]], "../x"), "extension: input should be"),
        ("cells", {"model": "toy", "persons": [{"cells": []}]}, "persons[0].cells"),
        ("name", {"model": "toy", "name": "a", "standard": "passport"}, "no standard"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_its_cause(server, route, body, cause):
    answer = server.post(f"/page/{route}", **body)
    assert answer.status_code == 422
    assert cause in json.loads(answer.text)["detail"]
