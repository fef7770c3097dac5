"""Which requests are answered together, which wait, and which are dropped."""

import json
import threading
from urllib.parse import urlencode

import pytest

from namerank import Entry, Transliterator
from namerank.api.weighing import weight_of_list, weight_of_name
from namerank.data import limits
from namerank.data.lists import CandidateList
from namerank.server import scheduler

HELD = "Held"


class Batches(list):
    """The names of each call of a model. One that has the name HELD waits until `go_on` is set."""

    def __init__(self):
        self.holding, self.go_on = threading.Event(), threading.Event()


@pytest.fixture
def server(on_thread, monkeypatch):
    monkeypatch.setattr(scheduler, "available_cores", lambda: 1)
    return on_thread()


@pytest.fixture
def batches(server, monkeypatch):
    batches, results = Batches(), Transliterator.results

    def recorded(model, names, *arguments, **options):
        batches.append(list(names))
        if HELD in names:
            batches.holding.set()
            batches.go_on.wait()
        return results(model, names, *arguments, **options)

    monkeypatch.setattr(Transliterator, "results", recorded)
    yield batches
    batches.go_on.set()


def one(server, name, **options):
    return server.asked(f"/transliterate?{urlencode({'model': 'toy', 'name': name} | options)}")


def many(server, names, **options):
    return server.asked("/transliterate", json.dumps({"model": "toy", "names": names} | options))


def settle(server):
    """Each round trip gives the server turns to take in what has been sent."""
    for _ in range(5):
        assert server.client.get("/healthz").status_code == 200


def test_waiting_names_are_one_batch_with_the_answers_that_each_gets_alone(server, batches):
    asked = [("Vavi", {}), ("Kato Lina", {}), ("Shyana", {"n": 1}), ("Ann#a", {})]
    alone = [one(server, name, **options).getresponse().read() for name, options in asked]
    batches.clear()
    held = one(server, HELD)
    batches.holding.wait(60)
    waiting = [one(server, name, **options) for name, options in asked]
    settle(server)
    batches.go_on.set()
    assert [each.getresponse().read() for each in waiting] == alone
    assert held.getresponse().status == 200
    assert sorted(map(sorted, batches)) == [["Ann#a", "Kato Lina", "Vavi"], [HELD], ["Shyana"]]


def test_a_bad_request_fails_no_other_of_its_batch(server, batches):
    one(server, HELD)
    batches.holding.wait(60)
    waiting = [
        one(server, "Vavi"),
        many(server, ["Lina"], origins=["FR"]),
        one(server, "Kato", origin="FR"),
        many(server, ["Kato", " "]),
        many(server, ["Kato", "Lina"]),
    ]
    settle(server)
    batches.go_on.set()
    assert [each.getresponse().status for each in waiting] == [200, 422, 422, 422, 200]
    assert 4 in map(len, batches)


@pytest.mark.parametrize("heavy", [["Vavi"] * 50, ["a " * 100] * 2], ids=["many", "long"])
def test_a_light_request_does_not_wait_behind_a_heavy_one(server, batches, heavy):
    held = many(server, [HELD, *heavy])
    batches.holding.wait(60)
    assert one(server, "Vavi").getresponse().status == 200
    batches.go_on.set()
    assert held.getresponse().status == 200


def test_one_request_too_many_is_refused_while_the_others_wait(server, batches, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WAITING_REQUESTS", 3)
    waiting = [one(server, HELD) for _ in range(3)]
    settle(server)
    refused = one(server, "Vavi").getresponse()
    assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
    assert "too busy" in json.load(refused)["detail"]
    batches.go_on.set()
    assert [each.getresponse().status for each in waiting] == [200] * 3


@pytest.mark.parametrize("size", [1, 50], ids=["light", "heavy"])
def test_a_request_whose_client_has_gone_is_not_begun(server, batches, size):
    many(server, [HELD] * size)
    batches.holding.wait(60)
    gone = many(server, ["Gone"] * size)
    settle(server)
    gone.close()
    settle(server)
    batches.go_on.set()
    assert many(server, ["Vavi"] * size).getresponse().status == 200
    assert [batch[0] for batch in batches] == [HELD, "Vavi"]


def test_a_long_request_stops_part_way_when_its_client_goes(server, batches, monkeypatch):
    monkeypatch.setattr(scheduler, "BATCH", 25)
    gone = many(server, [HELD] * 500)
    batches.holding.wait(60)
    gone.close()
    settle(server)
    batches.go_on.set()
    assert many(server, ["Vavi"] * 50).getresponse().status == 200
    assert [(batch[0], len(batch)) for batch in batches] == [(HELD, 50), ("Vavi", 50)]


def test_ordinary_requests_of_the_largest_size_are_legal():
    name = "Maria Guadalupe Hernandez"
    candidates = limits.MAX_BODY_BYTES // limits.MAX_NAMES_A_REQUEST // len(f'"{name}",')
    one_list = CandidateList(None, name, [Entry(name)] * candidates)
    for weight in (weight_of_name(f"{name} de la Cruz Fernandez"), weight_of_list(one_list)):
        assert limits.MAX_NAMES_A_REQUEST * weight < limits.MAX_REQUEST_WEIGHT
