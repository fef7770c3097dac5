"""`namerank serve` under load, beside the command: `python -m benchmarks.server CORPORA`.

The clients are in this process, on the same machine. Memory is read from Linux's /proc.
"""

import json
import re
import statistics
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from benchmarks import peer
from benchmarks.http_load import exchanges, http_request
from benchmarks.measure import NAMERANK, measure
from benchmarks.runner import Bench, Study, run
from namerank.runtime.parallel import chunks

_MODEL = "en-ru"
_CLIENTS, _ROUNDS, _TURNS = 16, 6, 3
_SINGLE_NAMES, _BATCH = 2000, 100


class Load(NamedTuple):
    milliseconds: list[float]  # of each request
    names_a_second: float
    errors: int


class Server(NamedTuple):
    address: str
    pid: int

    def load(self, names: list[str], clients: int, batch: int) -> Load:
        batches = chunks(names, batch)
        requests = list(map(self._request, batches))
        milliseconds, errors, started = [], 0, time.perf_counter()
        for at, waited, response in exchanges(self.address, requests, clients):
            milliseconds.append(waited)
            errors += response.count(b'"confidence"') != len(batches[at])
        return Load(milliseconds, len(names) / (time.perf_counter() - started), errors)

    def _request(self, names: Sequence[str]) -> bytes:
        if len(names) == 1:
            query = urlencode({"model": _MODEL, "name": names[0]})
            return http_request(self.address, f"/transliterate?{query}")
        body = json.dumps({"model": _MODEL, "names": names}).encode()
        return http_request(self.address, "/transliterate", body)

    def megabytes(self) -> float:
        """With its children's: under a memory cap, a child does the work."""
        children = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
        statuses = [Path(f"/proc/{pid}/status").read_text() for pid in (self.pid, *children)]
        return sum(map(int, re.findall(r"VmRSS:\s*(\d+)", "".join(statuses)))) / 1024


@contextmanager
def serving() -> Iterator[Server]:
    command = [*NAMERANK, "serve", _MODEL, "--port=0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            said = ""
            while not (address := re.search(r"http://(\S+)\. ", said)):
                if not (line := process.stderr.readline() if process.stderr else ""):
                    raise SystemExit(f"The server did not start: {said}")
                said += line
            yield Server(address[1], process.pid)
        finally:
            process.terminate()


def _rows(bench: Bench) -> Iterator[Sequence[str]]:
    file = bench.work / "names.txt"
    peer.write_names(bench.references(bench.corpora / _MODEL), file)
    names = file.read_text("utf-8").splitlines()
    command = [*NAMERANK, "transliterate", _MODEL, "--format=jsonl"]
    measure([*command, names[0]])  # compiles the kernels, if need be
    seconds = statistics.median(measure([*command, f"-i{file}"]).seconds for _ in range(_TURNS))
    of_command = len(names) / seconds
    yield ["the command", "", "", f"{of_command:,.0f}", "1.00", ""]

    def row(label: str, load: Load) -> list[str]:
        percentiles = statistics.quantiles(load.milliseconds, n=100)
        return [
            *(label, f"{percentiles[49]:.1f}", f"{percentiles[98]:.1f}"),
            *(f"{load.names_a_second:,.0f}", f"{load.names_a_second / of_command:.2f}"),
            str(load.errors),
        ]

    with serving() as server:
        few = names[:_SINGLE_NAMES]
        server.load(few, _CLIENTS, _BATCH)
        yield row("1 client, single names", alone := server.load(few, 1, 1))
        full = [" ".join(words) for words in chunks(few, 2)]
        yield row("1 client, single names of two words", server.load(full, 1, 1))
        yield row(f"{_CLIENTS} clients, single names", together := server.load(few, _CLIENTS, 1))
        gain = together.names_a_second / alone.names_a_second
        yield [f"{_CLIENTS} clients get {gain:.1f} times the single names of one", *[""] * 5]
        for clients, batch in ((1, _BATCH), (1, 1000), (_CLIENTS, _BATCH), (_CLIENTS, 1000)):
            label = f"{clients} client{'s' * (clients > 1)}, batches of {batch:,}"
            yield row(label, server.load(names, clients, batch))
        sizes, errors = [], 0
        for turn in range(_ROUNDS):
            new = [name + "aeiouy"[turn] for name in names]  # so that a growing cache would show
            errors += server.load(new, _CLIENTS, _BATCH).errors
            errors += server.load(new[:_SINGLE_NAMES], _CLIENTS, 1).errors
            sizes.append(f"{server.megabytes():.0f}")
        label = f"MB after each of {_ROUNDS} more rounds: {', '.join(sizes)}"
        yield [label, "", "", "", "", str(errors)]


_COLUMNS = ["median ms", "99th percentile", "names a second", "ratio to the command", "errors"]

if __name__ == "__main__":
    run(__doc__, {"server": Study(_COLUMNS, _rows)})
