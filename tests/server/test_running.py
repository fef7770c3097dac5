"""The server's loading of models, its privacy, and its start and end."""

import asyncio
import json
import logging
import signal
import socket
import sys
import threading
import time
from http.client import IncompleteRead

import pytest

import namerank
from namerank import Matcher, NamerankError, Transliterator
from namerank.api import transliterator
from namerank.data import limits
from namerank.ready_made import catalogue
from namerank.server.listening import HttpServer
from namerank.server.tasks import Transliterating

BODY = json.dumps({"model": "toy", "names": ["Vavi"]}).encode()
# The command, with a grace of its first argument, and a model that never answers for Stuck.
WITH_GRACE = """
import sys, threading
from namerank.data import limits
limits.SECONDS_TO_FINISH = int(sys.argv.pop(1))
from namerank import Transliterator, cli
results = Transliterator.results
def stuck(model, names, *arguments, **options):
    if "Stuck" in names:
        print("stuck", file=sys.stderr, flush=True)
        threading.Event().wait()
    return results(model, names, *arguments, **options)
Transliterator.results = stuck
cli.main()
"""


@pytest.fixture
def toy_file(folder):
    return folder / "toy.namerank.gz"


@pytest.fixture
def loads(monkeypatch, toy_model):
    """The ready-made models that were loaded. Each is the toy model, and en-th takes its time."""
    names, monkeypatch.go_on = [], threading.Event()

    def load(name):
        names.append(name)
        if name == "en-th":
            monkeypatch.go_on.wait()
        if names == ["en-he"]:
            raise NamerankError("en-he is damaged")
        return toy_model._trained

    monkeypatch.setattr(transliterator, "load_ready_made", load)
    yield names
    monkeypatch.go_on.set()


def test_a_ready_made_model_is_loaded_once_and_holds_up_no_other(on_thread, loads, monkeypatch):
    server = on_thread([])
    listed = server.client.get("/models").json()
    assert [(each["name"], each["built"]) for each in listed] == [
        (n, True) for n in catalogue.NAMES
    ]
    gone, *waiting = (server.asked("/transliterate?model=en-th&name=Vavi") for _ in range(5))
    assert server.client.get("/transliterate?model=en-ru&name=Vavi").status_code == 200
    gone.close()
    server.client.get("/healthz")
    monkeypatch.go_on.set()
    assert [each.getresponse().status for each in waiting] == [200] * 4
    assert sorted(loads) == ["en-ru", "en-th"]


def test_a_request_gets_the_ready_made_model_and_never_a_file(on_thread, loads, saved, monkeypatch):
    monkeypatch.chdir(saved("no model", "en-ru").parent)
    assert on_thread([]).client.get("/transliterate?model=en-ru&name=Vavi").status_code == 200
    assert loads == ["en-ru"]


def test_a_named_ready_made_model_is_loaded_at_the_start(on_thread, toy_model, monkeypatch):
    loaded = []
    monkeypatch.setattr(Transliterator, "load", lambda name: loaded.append(name) or toy_model)
    server = on_thread(["en-ru"])
    assert loaded == ["en-ru"]
    assert server.client.get("/models").json()[0]["target"] == "Russian"


def test_a_failed_load_is_reported_and_tried_again(on_thread, loads, caplog):
    client = on_thread([]).client
    asked = [client.get("/transliterate?model=en-he&name=Vavi") for _ in range(2)]
    assert [each.status_code for each in asked] == [500, 200]
    assert "en-he is damaged" in caplog.text


def test_no_request_is_logged(on_thread, caplog, monkeypatch):
    server = on_thread()
    caplog.set_level(logging.DEBUG)
    for of_client in ("httpx", "httpcore"):
        caplog.set_level(logging.ERROR, of_client)
    caplog.handler.setLevel(logging.DEBUG)
    caplog.clear()
    lists = [{"source": "Secret", "candidates": [], "confidence": "Secret"}]
    assert server.post("/rerank", model="other.system", lists=lists).status_code == 200
    server.post("/transliterate", model="lands", names=["Secret Ж"] * 50, origins=["Secret"] * 50)
    server.client.get("/transliterate?model=toy&name=Secret+Ж")
    with server.connected() as garbled:
        garbled.sendall(b"Secret\r\n\r\n")
        assert b"400" in garbled.recv(100)
    assert caplog.text == ""

    monkeypatch.setattr(Transliterator, "explain", lambda _, name, *a, **k: {}[name])
    failed = server.asked("/explain", json.dumps({"model": "toy", "name": "Secret"})).getresponse()
    assert (failed.status, "KeyError" in json.load(failed)["detail"]) == (500, True)
    server.client.get("/healthz")
    assert "KeyError" in caplog.text and "tasks.py" in caplog.text
    assert "Secret" not in caplog.text


def test_no_request_is_traced(on_thread, monkeypatch):
    trace, spans = pytest.importorskip("opentelemetry.trace"), []

    class Tracer(trace.NoOpTracer):
        def start_span(self, name, *arguments, **options):
            spans.append(name)
            return super().start_span(name, *arguments, **options)

    class Provider(trace.TracerProvider):
        def get_tracer(self, *_, **__):
            return Tracer()

    monkeypatch.setattr(trace, "get_tracer_provider", Provider)
    assert on_thread().client.get("/transliterate?model=toy&name=Vavi").status_code == 200
    assert spans == []


@pytest.mark.parametrize("sent", [b"", b"GET /heal", b"GET /healthz HTTP/1.1\r\nHost:\r\n\r\nGET"])
def test_stalled_headers_are_cut_off(on_thread, monkeypatch, sent):
    monkeypatch.setattr(limits, "SECONDS_TO_SEND", 0.05)
    connection = on_thread().connected()
    connection.sendall(sent)
    assert (b"200 OK" in connection.makefile("rb").read()) == (b"healthz" in sent)


def test_a_stalled_upload_is_cut_off(on_thread, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS_TO_SEND", 0.3)
    answer = on_thread().asked("/transliterate", b"{", {"Content-Length": 9}).getresponse()
    assert (answer.status, answer.headers["Connection"]) == (408, "close")
    assert "did not arrive" in json.load(answer)["detail"]


def test_an_answer_that_is_not_read_is_dropped(on_thread, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS_TO_SEND", 0.3)
    monkeypatch.setattr(Transliterating, "answers", lambda *_: [" " * (40 << 20)])
    server = on_thread()
    answer = server.asked("/transliterate?model=toy&name=Vavi").getresponse()
    for _ in range(2):  # each is cut off in its turn, later than the answer
        assert server.connected().recv(1) == b""
    with pytest.raises((IncompleteRead, ConnectionError)):
        answer.read()


def test_open_to_others_it_answers_for_any_host(on_thread):
    client = on_thread(address="0.0.0.0").client
    assert client.get("/models", headers={"Host": "other.example"}).status_code == 200


def test_a_prefix_may_be_the_name_of_a_route(on_thread):
    client = on_thread(public_url="http://example.org/models").client
    assert client.get("/models").json() == client.get("/models/models").json()
    assert "<title>namerank" in client.get("/models/").text


def stuck_in(server):
    asked = server.asked("/transliterate", json.dumps({"model": "toy", "names": ["Stuck"] * 40}))
    assert server.process.stderr.readline() == "stuck\n"
    return asked


def assert_ends_cleanly(server, unanswered):
    answer = unanswered.getresponse()
    assert (answer.status, "stopped before" in json.load(answer)["detail"]) == (503, True)
    assert (server.process.wait(60), server.process.stderr.read()) == (0, "")


def test_sigterm_lets_requests_finish_and_refuses_those_that_outlast_the_grace(serving, toy_file):
    with serving(toy_file, program=["-c", WITH_GRACE, "3"]) as server:
        running = server.asked("/transliterate", b"", {"Content-Length": len(BODY)})
        stuck = stuck_in(server)
        server.process.send_signal(signal.SIGTERM)
        time.sleep(1)  # longer than other commands get
        running.send(BODY)
        assert json.load(running.getresponse())["results"][0]["candidates"][0]["text"] == "Вави"
        assert_ends_cleanly(server, stuck)


def test_a_second_ctrl_c_does_not_wait_for_the_grace(serving, toy_file):
    with serving(toy_file, program=["-c", WITH_GRACE, "3600"]) as server:
        stuck = stuck_in(server)
        server.process.send_signal(signal.SIGINT)
        time.sleep(0.5)
        assert server.process.poll() is None
        server.process.send_signal(signal.SIGINT)
        assert_ends_cleanly(server, stuck)


def test_it_serves_beside_a_running_event_loop(toy_file, monkeypatch):
    ticks = []

    async def stop(server, _):
        ticks.append(server.started)
        return True

    async def as_in_a_notebook():
        namerank.serve(toy_file, port=0)

    monkeypatch.setattr(HttpServer, "on_tick", stop)
    asyncio.run(as_in_a_notebook())
    assert ticks == [True]


@pytest.mark.parametrize("url", ["example.org", "https://example.org/?a", 'https://example.org/"'])
def test_a_bad_public_url_is_refused(command, url):
    assert "such as https://" in command("serve", "--port=0", "--public-url", url, status=2).err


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
