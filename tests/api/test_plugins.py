import importlib
import sys

import pytest

from namerank import (
    Candidate,
    NamerankError,
    Reranker,
    Result,
    Transliterator,
    evaluate,
    read_nbest,
)

PLUGINS = """
class Parity:
    name = "parity"

    def features(self, hypothesis):
        assert "".join(target for _, target in hypothesis.segments) == hypothesis.target
        return {f"{len(hypothesis.source) % 2} {hypothesis.target[-1]}": 1.0}


class Coin:
    name = "coin"

    def learn(self, pairs):
        return sorted({target for _, target in pairs})

    def generate(self, learned, source):
        return [(target, 0.0) for target in learned]


def read_arrows(lines):
    for line in lines:
        source, *candidates = line.split(" > ")
        yield source, candidates
"""
ENTRY_POINTS = """
[namerank.features]
parity = own_plugins:Parity
broken = own_plugins:Absent
[namerank.generators]
coin = own_plugins:Coin
[namerank.readers]
arrows = own_plugins:read_arrows
"""


@pytest.fixture
def plugins(saved, tmp_path, monkeypatch):
    saved(PLUGINS, "own_plugins.py")
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("own_plugins")
    del sys.modules["own_plugins"]


@pytest.fixture
def installed(plugins, saved, tmp_path):
    (tmp_path / "own_plugins-1.dist-info").mkdir()
    saved("Name: own-plugins\nVersion: 1\n", "own_plugins-1.dist-info/METADATA")
    saved(ENTRY_POINTS, "own_plugins-1.dist-info/entry_points.txt")
    importlib.invalidate_caches()


@pytest.fixture(scope="module")
def pairs(toy_corpus):
    """The answer is the parity of a name's length, which only the plugin's features show."""
    return [(source, "xy"[len(source) % 2]) for source, _ in toy_corpus[:140]]


def test_a_group_and_a_generator_as_objects(plugins, pairs, tmp_path):
    own = [plugins.Coin(), plugins.Parity()]
    model = Transliterator(generators=own[0], features=own[1], jobs=1).fit(pairs[:100])
    results = list(model.results(source for source, _ in pairs[100:]))
    assert evaluate(results, pairs[100:]).acc == 1
    assert model.inspect()["weights"]["reranker, indicators"][0][0].startswith("parity: ")

    model.save(tmp_path / "model")
    loaded = Transliterator.load(tmp_path / "model", plugins=own)
    assert list(loaded.results(source for source, _ in pairs[100:])) == results
    with pytest.raises(NamerankError, match=r"model: there is no feature group 'parity'"):
        Transliterator.load(tmp_path / "model")


def test_a_group_and_a_generator_by_entry_point(installed, command, pairs, file_of):
    command("train", file_of(pairs), "-o", "m", "--generator", "coin", "--features", "parity")
    assert [row[2] for row in command("transliterate", "m", "Lama", "Laman", "-n1").rows] == [*"xy"]
    assert "parity" in command("explain", "m", "Lama").out


def test_plugins_beside_the_built_in_ones(plugins, toy_pairs):
    model = Transliterator(generators=["phrase", plugins.Coin], extra_features=plugins.Parity)
    model.fit(toy_pairs[:60])
    assert model.transliterate(toy_pairs[0].source)[0].text == toy_pairs[0].target
    assert {"parity", "correspondence"} <= set(model.inspect()["settings"]["groups"])


def test_a_reader_as_a_function_and_by_entry_point(installed, plugins, saved, command):
    path = saved("Lama > Лома > Лама > Лома\n")
    ((source, entries),) = read_nbest(path, plugins.read_arrows)
    assert (source, [entry.text for entry in entries]) == ("Lama", ["Лома", "Лама"])
    assert [row[2] for row in command("convert", path, "--from", "arrows").rows] == ["Лома", "Лама"]


def test_a_reader_may_give_ranked_candidates_to_a_reranker(saved):
    def read(lines):
        return [Result(line, [Candidate("Лома", 0.7), Candidate("Лама", 0.3)]) for line in lines]

    path = saved("Lama\n")
    reranker = Reranker().fit(read_nbest(path, read), {"Lama": "Лама"})
    (result,) = reranker.rerank(read_nbest(path, read))
    assert [each.text for each in result.candidates] == ["Лома", "Лама"]


def test_a_plugin_that_fails_to_load(installed, command, pairs, file_of):
    outcome = command("train", file_of(pairs), "-o", "m", "--extra-features", "broken", status=2)
    assert "'broken' of namerank.features (own_plugins:Absent) failed to load" in outcome.err


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "tone"}, "two feature groups are named 'tone'"),
        ({"name": None}, "is no feature group"),
        ({"features": lambda *_: {"x": float("nan")}}, "a finite number"),
    ],
)
def test_a_faulty_group(plugins, toy_pairs, changes, message):
    faulty = type("Faulty", (plugins.Parity,), changes)
    with pytest.raises(NamerankError, match=message):
        Transliterator(extra_features=faulty, jobs=1).fit(toy_pairs[:40])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "phrase"}, "rename yours"),
        ({"learn": lambda *_: {1, 2}}, "must learn JSON values"),
        ({"generate": lambda *_: [("x", float("inf"))]}, "must be finite"),
    ],
)
def test_a_faulty_generator(plugins, pairs, changes, message):
    with pytest.raises(NamerankError, match=message):
        Transliterator(generators=type("Faulty", (plugins.Coin,), changes), jobs=1).fit(pairs)
