"""`POST /search` gives what the command gives."""

import json

import pytest

from namerank import NameIndex

NAMES = ["Владимир Путин", "Анна Петрова", "Merkel Angela"]


@pytest.fixture(scope="module")
def watch(tmp_path_factory):
    """It has the name of a model that is served too."""
    path = tmp_path_factory.mktemp("indexes") / "toy.index"
    NameIndex.build(["PUTIN, Vladimir", "Angela Merkel"], ["007", None]).save(path)
    return path


@pytest.fixture(scope="module")
def server(serving, toy_files, watch):
    with serving(toy_files[0], "--index", watch) as server:
        yield server


@pytest.mark.parametrize("options", [{}, {"n": 1, "threshold": 0}, {"explain": True}])
def test_it_answers_as_the_command_does(server, watch, command, options):
    spelled = {"n": "-n1", "threshold": "--threshold=0", "explain": "--explain"}
    lines = command("search", watch, *NAMES, "--format=jsonl", *map(spelled.get, options)).out
    found = server.post("/search", index="toy", names=NAMES, **options).json()
    assert found == {"results": list(map(json.loads, lines.splitlines()))}
    assert [each["candidates"][0]["id"] for each in found["results"][::2]] == ["007", 2]


def test_indexes_and_models_are_listed_apart(server):
    assert server.client.get("/indexes").json() == [{"name": "toy", "names": 2}]
    assert [each["name"] for each in server.client.get("/models").json()] == ["toy"]
    assert server.post("/transliterate", model="toy", names=["Anna"]).status_code == 200
    assert server.post("/transliterate", model="/toy", names=["Anna"]).status_code == 404


@pytest.mark.parametrize(
    ("body", "status", "detail"),
    [
        ({"index": "watch"}, 404, "choose from toy"),
        ({"names": ["Anna", ""]}, 422, "names[1]"),
        ({"threshold": 1.5}, 422, "threshold"),
        ({"n": 501}, 422, "500"),
        ({"names": ["Anna"] * 1001}, 413, "1,000"),
        ({"names": ["Anna"] * 1000, "n": 500}, 413, "names"),
    ],
)
def test_a_bad_request_is_refused_in_words(server, body, status, detail):
    answer = server.post("/search", **{"index": "toy", "names": ["Anna"]} | body)
    assert answer.status_code == status
    assert detail in answer.json()["detail"]


def test_a_server_with_no_index_says_how_to_add_one(on_thread):
    answer = on_thread().post("/search", index="watch", names=["Anna"])
    assert answer.status_code == 404
    assert "--index" in answer.json()["detail"]
