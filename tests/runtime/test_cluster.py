"""--scheduler, with real Dask processes that the tests start on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest.mock import Mock

import pytest

from namerank import NamerankError, Reranker, Transliterator
from namerank.api import transliterator
from namerank.runtime import streaming
from namerank.runtime.workers import on_cluster

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder, environment):
        self.folder, self.environment, self.processes = folder, environment, []
        self.workers = []

    def launch(self, role, *options):
        line = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(
            subprocess.Popen(line, cwd=self.folder, env=self.environment, **quiet)
        )
        return self.processes[-1]

    def start(self):
        self.scheduler = self.launch("scheduler", "--port", "0", "--scheduler-file", "address")
        options = "--scheduler-file", "address", "--nthreads", "1", "--no-nanny"
        self.workers = [self.launch("worker", *options, "--local-directory", ".") for _ in "ab"]
        with distributed.Client(scheduler_file=str(self.folder / "address"), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            self.address = client.scheduler.address


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, environment):
    """Its last two tests take it apart."""
    started = Cluster(tmp_path_factory.mktemp("cluster"), environment)
    try:
        started.start()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


def test_training_and_studies_match_a_local_run(cluster, command, toy_pairs, toy_test, file_of):
    pairs, test = file_of(toy_pairs[:60]), file_of(toy_test)

    def outputs(*where):
        options = "--features", "generator-score,hmm", "--cross-fit-folds", "2", *where
        command("train", pairs, "-o", "model", *where)
        command("ablate", pairs, "--test", test, "-o", ".", *options)
        folds = command("cross-validate", pairs, "--folds", "2", "--json", *options).out
        return Path("model").read_bytes(), Path("ablation.csv").read_bytes(), json.loads(folds)

    assert outputs("--scheduler", cluster.address) == outputs()


def test_reranking_matches_a_local_run(cluster, toy_lists, toy_pairs):
    model = Reranker(jobs=1).fit(toy_lists[:40], toy_pairs[:40])
    remote, local = (list(model.rerank(toy_lists, scheduler=at)) for at in (cluster.address, None))
    assert remote == local
    assert [each.confidence for each in remote] == [each.confidence for each in local]


def test_indexing_and_searching_match_a_local_run(cluster, command, full_test, saved):
    names, queries = (
        saved("\n".join(side), f"{at}.txt") for at, side in enumerate(zip(*full_test, strict=True))
    )

    def outputs(*where):
        command("index", names, "-o", "index", *where)
        return Path("index").read_bytes(), command("search", "index", "-i", queries, *where).out

    assert outputs("--scheduler", cluster.address) == outputs()


def test_a_model_goes_to_each_worker_once(cluster, tmp_path):
    class Counted:
        def __reduce__(self):
            return arrive, ()

    def arrive():
        with open(tmp_path / str(os.getpid()), "a") as log:
            log.write("x")

    def work(_, task):
        time.sleep(0.02)
        return task, os.getpid()

    with on_cluster(cluster.address, work, Counted()) as run:
        outcomes = [outcome for _ in range(3) for outcome in run(range(8))]
    workers = {worker.pid for worker in cluster.workers}
    assert [task for task, _ in outcomes] == list(range(8)) * 3
    assert {pid for _, pid in outcomes} == workers
    assert {int(log.name): log.read_text() for log in tmp_path.iterdir()} == dict.fromkeys(
        workers, "x"
    )
    with distributed.Client(cluster.address) as client:
        left = client.run(lambda dask_worker: [n for n in dask_worker.plugins if "namerank" in n])
    assert not any(left.values())


def test_a_worker_that_lacks_a_module(cluster, saved, monkeypatch, tmp_path, toy_pairs):
    saved("class Group:\n name = 'own'\n def features(self, _): return []\n", "only_here.py")
    monkeypatch.syspath_prepend(tmp_path)
    model = Transliterator(extra_features=__import__("only_here").Group, scheduler=cluster.address)
    with pytest.raises(NamerankError, match=r"only_here.*on every worker"):
        model.fit(toy_pairs[:40])


def test_a_worker_killed_midway_changes_nothing(cluster, toy_model, toy_corpus, monkeypatch):
    victim = cluster.workers[0].pid
    transliterate = transliterator._transliterate

    def fatal(job, names):
        if os.getpid() == victim:
            os.kill(victim, signal.SIGKILL)
        return transliterate(job, names)

    names = [source for source, _ in toy_corpus]
    expected = list(toy_model.results(names))
    monkeypatch.setattr(streaming, "BATCH", 20)
    with monkeypatch.context() as patch:
        patch.setattr(transliterator, "_transliterate", fatal)
        results = toy_model.results(names, scheduler=cluster.address)
    assert list(results) == expected
    assert cluster.workers[0].wait(60) == -signal.SIGKILL


def test_a_lost_scheduler_is_explained(cluster, monkeypatch):
    monkeypatch.setattr("namerank.runtime.cluster._CONNECTION_SECONDS", 2)
    lost = pytest.raises(NamerankError, match=f"the cluster at {cluster.address} failed")
    with lost, on_cluster(cluster.address, max, 1) as run:
        cluster.scheduler.kill()
        cluster.scheduler.wait()
        list(run([2]))


def test_a_failure_to_close_does_not_hide_the_cause(monkeypatch):
    from namerank.runtime.cluster import connected  # it needs Dask

    client = Mock(**{"close.side_effect": RuntimeError("Cannot change state of expiring Timeout")})
    monkeypatch.setattr("namerank.runtime.cluster.Client", Mock(return_value=client))
    with pytest.raises(NamerankError, match="the cluster at there failed"), connected("there"):
        raise OSError("the scheduler is gone")


def test_an_address_that_is_none_is_refused_before_training(command, saved):
    outcome = command("train", saved("a\tб\n"), "-o", "m", "--scheduler", "nonsense://", status=2)
    assert outcome.err.startswith("error: no Dask scheduler answers")
