"""The routes give what the command gives, and refuse bad input in words."""

import json
from dataclasses import asdict

import pytest

from namerank import Reranker, write_lists
from namerank.data import limits

NAMES = ["Shyana", "kato  Vavi", "<b>Ann#a</b>", "007", "Иван", 'a"b']


@pytest.fixture(scope="module")
def folder(tmp_path_factory, toy_model, origin_model, toy_lists, toy_corpus):
    folder = tmp_path_factory.mktemp("served")
    toy_model.save(folder / "toy.namerank.gz")
    toy_model.save(folder / "unlisted")
    origin_model.save(folder / "lands")
    Reranker(jobs=1).fit(toy_lists[:200], toy_corpus[:200]).save(folder / "other.system.namerank")
    return folder


@pytest.fixture(scope="module")
def server(serving, folder):
    with serving("toy.namerank.gz", "other.system.namerank", "lands", cwd=folder) as server:
        yield server


def json_lines(outcome):
    return [json.loads(line) for line in outcome.out.splitlines()]


def test_it_listens_on_this_machine_alone_and_lists_what_it_was_given(server):
    assert server.url.startswith("http://127.0.0.1:")
    assert server.client.get("/healthz").status_code == 200
    assert [(each["name"], each["kind"]) for each in server.client.get("/models").json()] == [
        ("toy", "transliterator"),
        ("other.system", "reranker"),
        ("lands", "transliterator"),
    ]


def test_origins_are_taken_for_all_names_or_for_each(server):
    def origins(**body):
        found = server.post("/transliterate", model="lands", names=["Haneson"] * 3, **body)
        return [each["origin"] for each in found.json()["results"]]

    assert origins(origin="south") == ["South"] * 3
    assert origins(origins=["South", None, "West"]) == ["South", "North", "North"]
    query = {"model": "lands", "name": "Hane", "origin": "South"}
    assert server.client.get("/transliterate", params=query).json()["origin"] == "South"
    assert server.post("/explain", **query).json()[0]["origin"] == "South"
    assert server.client.get("/models").json()[-1]["origins"] == ["North", "South"]


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        ({"origin": "West"}, "no origin 'West'"),
        ({"origins": []}, "0 origins for 1 name"),
        ({"origins": ["North"], "origin": "North"}, "not both"),
        ({"model": "toy", "origins": ["FR"]}, "knows no origins"),
    ],
)
def test_a_bad_origin_is_refused(server, body, detail):
    response = server.post("/transliterate", **{"model": "lands", "names": ["Hane"]} | body)
    assert (response.status_code, detail in response.json()["detail"]) == (422, True)


@pytest.mark.parametrize("depth", [{}, {"n": 3}, {"n": 10**30}])
def test_answers_equal_the_commands(server, folder, command, depth):
    flags = ["--format=jsonl", *(f"-n{n}" for n in depth.values())]
    expected = json_lines(command("transliterate", folder / "toy.namerank.gz", *flags, *NAMES))
    assert server.post("/transliterate", model="toy", names=NAMES, **depth).json() == {
        "results": expected
    }
    for name, result in zip(NAMES, expected, strict=True):
        asked = {"model": "toy", "name": name} | depth
        assert server.client.get("/transliterate", params=asked).json() == result


def test_the_largest_batch_comes_back_in_order(server, toy_corpus):
    names = [pair.source for pair in toy_corpus * 3][: limits.MAX_NAMES_A_REQUEST]
    results = server.post("/transliterate", model="toy", names=names, n=1).json()["results"]
    assert [each["source"] for each in results] == names


def test_reranked_lists_equal_the_commands(server, folder, command, toy_lists, tmp_path):
    write_lists(toy_lists[200:220], path := tmp_path / "lists.jsonl", "jsonl")
    lists = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    model = folder / "other.system.namerank"
    expected = json_lines(command("rerank", model, path, "--from=jsonl", "--format=jsonl"))
    assert server.post("/rerank", model="other.system", lists=lists).json()["results"] == expected


def test_explanations_equal_the_librarys(server, toy_model):
    expected = json.dumps([asdict(each) for each in toy_model.explain("Shyana Vavi", 2)])
    assert server.post("/explain", model="toy", name="Shyana Vavi", n=2).json() == json.loads(
        expected
    )


def test_nothing_asked_gets_nothing(server):
    assert server.post("/transliterate", model="toy", names=[]).json() == {"results": []}
    assert server.post("/rerank", model="other.system", lists=[]).json() == {"results": []}


@pytest.mark.parametrize("model", ["unlisted", "toy.namerank.gz", "./toy", "en-ru", "", "\ud800"])
def test_a_request_cannot_name_a_file_or_a_model_that_is_not_served(server, model):
    body = json.dumps({"model": model, "names": ["Anna"]})
    answer = server.client.post("/transliterate", content=body, headers=AS_JSON)
    assert answer.status_code == 404
    assert "choose from toy, other.system" in answer.json()["detail"]


AS_JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("transliterate", {"model": "toy"}, "names: field required"),
        ("transliterate", {"model": "toy", "names": "Anna"}, "names: input should be a valid list"),
        ("transliterate", {"model": "toy", "names": ["a", 7]}, "names[1]: input should be"),
        ("transliterate", {"model": "toy", "names": ["a", " "]}, "names[1]: a name is empty"),
        ("transliterate", {"model": "toy", "names": ["a" * 201]}, "200"),
        ("transliterate", {"model": "toy", "names": ["a\ud800"]}, "names[0]"),
        ("transliterate", {"model": "toy", "names": ["a"], "n": 0}, "n: input should be greater"),
        ("transliterate", {"model": "toy", "names": ["a"], "n": True}, "n: input should be"),
        ("transliterate", {"model": "toy", "names": ["a"], "fast": True}, "fast: extra inputs"),
        ("transliterate", {"model": "other.system", "names": ["a"]}, "is a reranker, not a"),
        ("transliterate", ["Anna"], "no JSON object"),
        ("transliterate", b'{"model": "toy", ', "not valid JSON"),
        ("transliterate", b'{"model": "\xff"}', "UTF-8"),
        ("transliterate", b"[" * 100_000, "cannot be read"),
        ("transliterate", b"", "no JSON object"),
        ("explain", {"model": "toy", "name": ""}, "a name is empty"),
        ("rerank", {"model": "toy", "lists": []}, "is a transliterator, not a"),
        ("rerank", {"model": "other.system", "lists": [{"source": "a"}]}, "lists, line 1: not in"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_input_gets_its_cause(server, route, body, cause):
    content = body if isinstance(body, bytes) else json.dumps(body)
    answer = server.client.post(route, content=content, headers=AS_JSON)
    assert answer.status_code == 422
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize("query", ["", "&name=", "&name=a&n=x", "&name=M%FCller"])
def test_a_bad_query_gets_its_cause(server, query):
    answer = server.client.get(f"/transliterate?model=toy{query}")
    assert answer.status_code == 422
    assert answer.json()["detail"].startswith(("name", "a name", "n:"))


def test_the_description_has_every_route_and_its_errors(server):
    paths = server.client.get("/openapi.json").json()["paths"]
    assert set(paths) == {"/", "/healthz", "/models", "/transliterate", "/rerank", "/explain"}
    assert set(paths["/rerank"]["post"]["responses"]) == {"200", "404", "413", "422", "503"}
    assert server.client.get("/docs").status_code == 404  # it would load scripts from elsewhere
