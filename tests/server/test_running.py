"""The server's limits, its building of models, and its start and end."""

import asyncio
import json
import signal
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import httpx
import pytest
from filelock import FileLock

from namerank import Matcher, Transliterator
from namerank.data import limits
from namerank.ready_made import catalogue
from namerank.ready_made.loading import cached_file
from namerank.server.app import create_app
from namerank.server.served_models import ServedModels


@pytest.fixture(scope="module")
def toy_file(toy_model, tmp_path_factory):
    toy_model.save(path := tmp_path_factory.mktemp("served") / "toy.namerank")
    return path


@pytest.fixture(scope="module")
def server(serving, toy_file):
    with serving(toy_file) as server:
        yield server


def opened(server, *headers):
    """A request whose body is still to be sent."""
    connection = HTTPConnection(server.url.removeprefix("http://"), timeout=60)
    connection.putrequest("POST", "/transliterate")
    for header in (("Content-Type", "application/json"), *headers):
        connection.putheader(*header)
    connection.endheaders()
    return connection


def test_a_large_body_is_refused_before_it_is_sent(server):
    answer = opened(server, ("Content-Length", limits.MAX_BODY_BYTES + 1)).getresponse()
    assert answer.status == 413
    assert "1,000,000 bytes" in json.load(answer)["detail"]


def test_a_body_of_no_stated_length_is_refused_before_it_ends(server):
    connection = opened(server, ("Transfer-Encoding", "chunked"))
    size = limits.MAX_BODY_BYTES + 1
    connection.send(b"%x\r\n%s\r\n" % (size, b" " * size))
    assert connection.getresponse().status == 413


def test_too_many_names_are_refused(server):
    answer = server.post("/transliterate", model="toy", names=["a"] * 1001)
    assert answer.status_code == 413
    assert "may have 1,000 names, and this has 1,001" in answer.json()["detail"]


def test_one_request_too_many_is_refused_while_the_others_wait(toy_file, monkeypatch):
    app, go_on = create_app(ServedModels([toy_file])), threading.Event()
    results = Transliterator.results
    monkeypatch.setattr(
        Transliterator, "results", lambda *a, **k: go_on.wait() and results(*a, **k)
    )

    async def ask():
        client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://server")
        asked = [
            asyncio.create_task(client.get("/transliterate?model=toy&name=Vavi"))
            for _ in range(limits.MAX_WAITING_REQUESTS + 1)
        ]
        try:
            refused = await next(asyncio.as_completed(asked, timeout=60))
            health = await client.get("/healthz")
        finally:
            go_on.set()
        return refused, health, await asyncio.gather(*asked)

    refused, health, answers = asyncio.run(ask())
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "1")
    assert "too busy" in refused.json()["detail"]
    assert health.status_code == 200
    assert sum(each.status_code == 200 for each in answers) == limits.MAX_WAITING_REQUESTS


def test_a_single_name_does_not_wait_behind_batches(toy_file, monkeypatch):
    app, go_on = create_app(ServedModels([toy_file])), threading.Event()
    results = Transliterator.results

    def holding_batches(model, names, *arguments, **options):
        if len(names) > 1:
            go_on.wait()
        return results(model, names, *arguments, **options)

    monkeypatch.setattr(Transliterator, "results", holding_batches)

    async def ask():
        client = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://server")
        body = {"model": "toy", "names": ["Vavi"] * 50}
        batches = asyncio.gather(*(client.post("/transliterate", json=body) for _ in range(16)))
        try:
            await asyncio.sleep(0.5)  # for them to take their threads
            single = await asyncio.wait_for(client.get("/transliterate?model=toy&name=Vavi"), 30)
        finally:
            go_on.set()
        return [single, *await batches]

    assert {each.status_code for each in asyncio.run(ask())} == {200}


@pytest.fixture
def held_back(tmp_path, monkeypatch, quick_builds):
    """In a cache of its own, en-th cannot be built until this lock is released."""
    monkeypatch.setenv("NAMERANK_CACHE", str(tmp_path))
    with FileLock(cached_file("en-th").with_suffix(".lock")) as lock:
        yield lock


def test_a_build_blocks_no_other_model_however_many_wait(
    serving, toy_file, held_back, quick_builds, tmp_path
):
    with (
        serving(toy_file, "en-th", NAMERANK_CACHE=str(tmp_path), **quick_builds) as server,
        ThreadPoolExecutor(limits.MAX_WAITING_REQUESTS + 1) as pool,
    ):
        asked = [
            pool.submit(server.post, "/transliterate", model="en-th", names=["Anna"])
            for _ in range(limits.MAX_WAITING_REQUESTS + 1)
        ]
        while not (done := [each for each in asked if each.done()]):
            time.sleep(0.05)
        assert done[0].result().status_code == 503
        assert server.client.get("/healthz").status_code == 200
        assert server.post("/transliterate", model="toy", names=["Vavi"]).status_code == 200
        assert [each["built"] for each in server.client.get("/models").json()] == [True, False]
        held_back.release()
        assert sum(each.result().status_code == 200 for each in asked) == len(asked) - 1
        assert server.client.get("/models").json()[1]["built"]
    assert cached_file("en-th").is_file()


def test_with_none_named_it_serves_the_ready_made_and_never_a_file(
    serving, toy_model, quick_builds, tmp_path
):
    toy_model.save(tmp_path / "en-th")
    with serving(cwd=tmp_path, **quick_builds) as server:
        assert [each["name"] for each in server.client.get("/models").json()] == catalogue.NAMES
        answer = server.client.get("/transliterate?model=en-th&name=Anna").json()
    assert (
        answer["candidates"][0]["text"]
        == Transliterator.load("en-th").transliterate("Anna")[0].text
    )


def test_sigterm_lets_a_running_request_finish(
    serving, toy_file, held_back, quick_builds, tmp_path
):
    with serving(toy_file, "en-th", NAMERANK_CACHE=str(tmp_path), **quick_builds) as server:
        body = json.dumps({"model": "toy", "names": ["Vavi"]}).encode()
        running = opened(server, ("Content-Length", len(body)))
        for_unbuilt = opened(server, ("Content-Length", len(body) + 2))
        for_unbuilt.send(body.replace(b"toy", b"en-th"))
        server.client.get("/healthz")
        server.process.send_signal(signal.SIGTERM)
        assert for_unbuilt.getresponse().status == 503
        time.sleep(1)  # longer than other commands get
        running.send(body)
        assert json.load(running.getresponse())["results"][0]["candidates"][0]["text"] == "Вави"
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.process.stderr.read()


def test_a_port_in_use_gets_one_message(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        said = command("serve", "--port", taken.getsockname()[1], status=2).err
    assert "give another --port" in said
    assert "use 0 to 65,535" in command("serve", "--port", 70000, status=2).err


def test_models_that_cannot_be_served_are_refused_at_the_start(
    command, toy_file, toy_pairs, tmp_path
):
    Matcher().fit(toy_pairs[:20]).save(tmp_path / "matcher")
    (tmp_path / "toy.model").write_bytes(toy_file.read_bytes())
    assert "a matcher cannot be served" in command("serve", "matcher", "--port=0", status=2).err
    assert "rename one" in command("serve", toy_file, "toy.model", "--port=0", status=2).err


def test_a_missing_extra_is_named(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert 'pip install ".[server]"' in command("serve", status=2).err
