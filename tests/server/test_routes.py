"""The routes give what the command gives, and refuse bad input in words."""

import json
import re
from dataclasses import asdict
from pathlib import Path

import pytest

from namerank import write_lists
from namerank.data import limits

RELEASED = json.loads((Path(__file__).parents[1] / "released/interface.json").read_text("utf-8"))
NAMES = ["Shyana", "kato  Vavi", "<b>Ann#a</b>", "007", "Иван", 'a"b']


@pytest.fixture(scope="module")
def server(serving, folder):
    files = "toy.namerank.gz", "other.system.namerank", "lands"
    with serving(*files, "--public-url=https://example.org/names/", cwd=folder) as server:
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
        ("transliterate", b'{"model": "toy", "names": ["a"], "names": []}', "'names' is given 2"),
        ("transliterate?n=1", {"model": "toy", "names": ["a"]}, "takes no query"),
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


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("name=Tom&Jerry", "unknown key 'Jerry'; the keys are model, name, n,"),
        ("name=Tom&name=Jerry", "'name' is given 2 times"),
    ],
)
def test_no_part_of_a_query_is_ignored(server, query, cause):
    answer = server.client.get(f"/transliterate?model=toy&{query}")
    assert (answer.status_code, cause in answer.json()["detail"]) == (422, True)


@pytest.mark.parametrize(
    "target", ["/?from=mail", "/healthz", "/transliterate?model=toy&name=Vavi"]
)
def test_head_gets_the_headers_of_get(server, target):
    head, whole = server.client.head(target), server.client.get(target)
    assert (head.status_code, head.content) == (200, b"")
    assert int(head.headers["Content-Length"]) == len(whole.content)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"candidates": None}, "a list must be written as"),
        ({"candidates": [{"score": 1}]}, "a list must be written as"),
        ({"candidates": [{"text": "б", "score": "high"}]}, "'high' is not a valid score"),
        ({"candidates": [{"text": "б", "probability": 2}]}, "'2' is not a valid probability"),
        ({"candidates": ["б" * 2001]}, "limit of 2,000"),
        ({"candidates": ["б"] * 10_001}, "limit of 10,000"),
        ({"source": ""}, "has no name"),
        ({"source": "\u200b"}, "a name is empty"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_list_is_named_by_its_place(server, bad, cause):
    good = {"source": "b", "candidates": ["б"]}
    answer = server.post("/rerank", model="other.system", lists=[good, good | bad])
    detail = answer.json()["detail"]
    assert (answer.status_code, detail[:10], cause in detail) == (422, "lists[1]: ", True)
    assert not re.search("line|--from", detail)


def test_a_list_that_would_be_too_long_a_line_if_escaped_is_taken(server):
    lists = [{"source": "b", "candidates": ["б"], "remark": "б" * 315_000}]
    body = json.dumps({"model": "other.system", "lists": lists}, ensure_ascii=False)
    assert server.client.post("/rerank", content=body, headers=AS_JSON).status_code == 200


def test_a_large_body_is_refused_before_it_is_sent(server):
    stated = {"Content-Length": limits.MAX_BODY_BYTES + 1}
    answer = server.asked("/transliterate", b"", stated).getresponse()
    assert answer.status == 413
    assert "1,000,000 bytes" in json.load(answer)["detail"]


def test_a_body_of_no_stated_length_is_refused_before_it_ends(server):
    size = limits.MAX_BODY_BYTES + 1
    chunk = b"%x\r\n%s\r\n" % (size, b" " * size)
    asked = server.asked("/transliterate", chunk, {"Transfer-Encoding": "chunked"})
    assert asked.getresponse().status == 413


MANY_WORDS = {"source": "a " * 100, "candidates": [letter * 900 for letter in ("а ", "б ", "в ")]}


def lists_of(count, name, candidates):
    texts = [f"{at:б>{len(name)}}" for at in range(candidates)]
    return {"model": "other.system", "lists": [{"source": name, "candidates": texts}] * count}


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("transliterate", {"names": ["a"] * 1001}, "may have 1,000 names, and this has 1,001"),
        ("transliterate", {"names": ["a " * 100] * 1000}, "as much work as 12,438 ordinary names"),
        ("rerank", lists_of(1, "a" * 200, 200), "lists[0]: it is as much work as 1,633"),
        ("rerank", {"model": "other.system", "lists": [MANY_WORDS]}, "lists[0]: it is as much"),
        ("rerank", lists_of(100, "a" * 200, 10), "the limit of a request is 8,000"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_too_much_work_is_refused(server, route, body, cause):
    answer = server.post(route, **{"model": "toy"} | body)
    assert (answer.status_code, cause in answer.json()["detail"]) == (413, True)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:9"}, 200),
        ({"Host": "[::1]:9"}, 200),
        ({"Host": "Example.org"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example", "Sec-Fetch-Site": "same-origin"}, 403),
        ({"Host": "["}, 403),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ({"Host": "localhost:9", "Origin": "http://localhost:3000"}, 403),
        ({"Origin": "https://example.org", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://example.org"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "none"}, 200),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 403),
    ],
    ids=str,
)
def test_other_sites_cannot_reach_a_model(server, headers, status):
    answer = server.client.get("/transliterate?model=toy&name=Vavi", headers=headers)
    assert answer.status_code == status
    assert status == 200 or "--public-url" in answer.json()["detail"]


@pytest.mark.parametrize(("opened_as", "status"), [("document", 200), ("iframe", 403)])
def test_another_site_may_link_to_the_page(server, opened_as, status):
    headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": opened_as}
    assert server.client.get("/names", headers=headers).status_code == status


@pytest.mark.parametrize("prefix", ["", "/names"])
def test_the_proxy_may_strip_its_prefix_or_not(server, prefix):
    assert '<base href="/names/"' in server.client.get(f"{prefix}/").text
    assert server.client.get(f"{prefix}/openapi.json").json()["servers"] == [{"url": "/names"}]
    assert server.post(f"{prefix}/explain", model="toy", name="Vavi").status_code == 200
    assert server.client.get(f"{prefix}/namesmodels").status_code == 404


def keys_in(schema, schemas):
    """Each as a path, such as results.source."""
    schema = schemas[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
    for each in [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]:
        yield from keys_in(each, schemas)
    for key, value in schema.get("properties", {}).items():
        yield key
        yield from (f"{key}.{inner}" for inner in keys_in(value, schemas))


def described_routes(description):
    def body_of(part):
        return part.get("content", {}).get("application/json", {}).get("schema", {})

    schemas = description["components"]["schemas"]
    for path, methods in description["paths"].items():
        for method, route in methods.items():
            body, query = body_of(route.get("requestBody", {})), route.get("parameters", [])
            required = schemas.get(body.get("$ref", "").rpartition("/")[2], {}).get("required", [])
            keys = {
                "takes": [*keys_in(body, schemas), *(each["name"] for each in query)],
                "needs": [*required, *(each["name"] for each in query if each["required"])],
                "gives": list(keys_in(body_of(route["responses"]["200"]), schemas)),
            }
            yield f"{method.upper()} {path}", keys


@pytest.mark.parametrize("route", RELEASED["routes"])
def test_a_released_route_takes_and_gives_what_it_did(server, route):
    now = dict(described_routes(server.client.get("/openapi.json").json()))[route]
    then = {part: set(keys) for part, keys in RELEASED["routes"][route].items()}
    assert then["takes"] <= set(now["takes"])
    assert then["needs"] >= set(now["needs"])
    assert then["gives"] <= set(now["gives"])


def test_the_description_has_every_route_and_its_errors(server):
    paths = server.client.get("/openapi.json").json()["paths"]
    of_models = {"/models", "/transliterate", "/rerank", "/explain"}
    assert set(paths) == {"/", "/healthz", "/indexes", "/search", *of_models}
    assert set(paths["/rerank"]["post"]["responses"]) == {
        "200",
        "403",
        "404",
        "408",
        "413",
        "422",
        "503",
    }
    assert server.client.get("/docs").status_code == 404  # it would load scripts from elsewhere
