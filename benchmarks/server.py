"""`namerank serve` under load, beside the command: `python -m benchmarks.server CORPORA`.

The clients are threads of this process, on the same machine. Memory is read from Linux's /proc.
"""

import json
import re
import statistics
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from benchmarks import peer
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
        """Each client keeps one connection, and asks again as soon as it has its answer."""
        batches = chunks(names, batch)
        started = time.perf_counter()
        with ThreadPoolExecutor(clients) as pool:
            shares = pool.map(self._ask, (batches[at::clients] for at in range(clients)))
            outcomes = [each for share in shares for each in share]
        rate = len(names) / (time.perf_counter() - started)
        return Load([ms for ms, _ in outcomes], rate, sum(not is_whole for _, is_whole in outcomes))

    def _ask(self, batches: Sequence[Sequence[str]]) -> list[tuple[float, bool]]:
        connection, outcomes = HTTPConnection(self.address, timeout=300), []
        for names in batches:
            started = time.perf_counter()
            if len(names) == 1:
                connection.request("GET", f"/transliterate?{urlencode(_asked(name=names[0]))}")
            else:
                body = json.dumps(_asked(names=names)).encode()
                connection.request("POST", "/transliterate", body, _AS_JSON)
            answer = connection.getresponse()
            is_whole = answer.read().count(b'"confidence"') == len(names) and answer.status == 200
            outcomes.append((1000 * (time.perf_counter() - started), is_whole))
        connection.close()
        return outcomes

    def megabytes(self) -> float:
        """With its children's: under a memory cap, a child does the work."""
        children = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
        statuses = [Path(f"/proc/{pid}/status").read_text() for pid in (self.pid, *children)]
        return sum(map(int, re.findall(r"VmRSS:\s*(\d+)", "".join(statuses)))) / 1024


_AS_JSON = {"Content-Type": "application/json"}


def _asked(**fields: object) -> dict[str, object]:
    return {"model": _MODEL, **fields}


@contextmanager
def _serving() -> Iterator[Server]:
    command = [*NAMERANK, "serve", _MODEL, "--port=0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            said = process.stderr.readline() if process.stderr else ""
            if not (address := re.search(r"http://(\S+)\. ", said)):
                raise SystemExit(f"The server did not start: {said}")
            yield Server(address[1], process.pid)
        finally:
            process.terminate()


def _rows(bench: Bench) -> Iterator[Sequence[str]]:
    file = bench.work / "names.txt"
    peer.write_names(bench.references(bench.corpora / _MODEL), file)
    names = file.read_text("utf-8").splitlines()
    command = [*NAMERANK, "transliterate", _MODEL, "--format=jsonl"]
    measure([*command, names[0]])  # builds the model, if need be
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

    with _serving() as server:
        few = names[:_SINGLE_NAMES]
        server.load(few, _CLIENTS, _BATCH)
        yield row("1 client, single names", server.load(few, 1, 1))
        full = [" ".join(words) for words in chunks(few, 2)]
        yield row("1 client, single names of two words", server.load(full, 1, 1))
        yield row(f"{_CLIENTS} clients, single names", server.load(few, _CLIENTS, 1))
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
