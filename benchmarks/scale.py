"""How namerank scales: `python -m benchmarks.scale PAIRS [ROW...]`.

Every figure is of a whole command, start-up included. This process imports no namerank, since its
own size would put a floor under the commands' peak memory.
"""

import argparse
import filecmp
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from itertools import islice
from pathlib import Path

from benchmarks.measure import NAMERANK, Usage, in_turns, measure, print_table

Argument = str | Path
Row = tuple[str, str, str, str]

_GROWTH = 10
_TRAINING_LISTS = 3000
_TYPED_NAMES = 200
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Bench:
    """The files that rows need. Each is made on first use, unless the folder has it already."""

    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.folder = options, folder

    def run(self, *arguments: Argument, output: str = "output") -> Usage:
        return measure([*NAMERANK, *arguments, "-o", self.folder / output])

    def made(self, name: str, *arguments: Argument) -> Path:
        if not (self.folder / name).exists():
            self.run(*arguments, output=name)
        return self.folder / name

    @property
    def pairs(self) -> Path:
        return self.made("pairs.tsv", "convert", self.options.pairs)

    @property
    def model(self) -> Path:
        return self.made("model", "train", self.pairs)

    @property
    def reranker(self) -> Path:
        lists, references = self.lists(_TRAINING_LISTS), self.invented(_TRAINING_LISTS)
        return self.made(
            "reranker", "train-reranker", lists, references, "--from", "tsv", "--pairs", self.pairs
        )

    def invented(self, count: int) -> Path:
        path, unfinished = self.folder / f"invented-{count}.tsv", self.folder / "unfinished"
        if not path.exists():
            splicing = sys.executable, "-m", "benchmarks.splicing"
            measure([*splicing, self.pairs, str(count)], stdout=unfinished)
            unfinished.replace(path)
        return path

    def lists(self, count: int) -> Path:
        depth = self.options.depth
        names = "-i", self.invented(count), "-n", str(depth), "--no-rerank"
        return self.made(f"lists-{count}-{depth}.tsv", "transliterate", self.model, *names)

    def command(self, name: str, count: int) -> list[Argument]:
        """A streaming command over so many names. A first short run leaves its kernels compiled."""
        self.run(*self._command(name, _TRAINING_LISTS))
        return self._command(name, count)

    def _command(self, name: str, count: int) -> list[Argument]:
        if name == "rerank":
            return [name, self.reranker, self.lists(count), "--from", "tsv"]
        return [name, self.model, "-i", self.invented(count)]

    @cached_property
    def pair_count(self) -> int:
        with open(self.pairs, "rb") as file:
            return sum(1 for _ in file)


def _row(label: str, usage: Usage, remark: str = "") -> Row:
    return label, f"{usage.seconds:.1f}", f"{usage.peak_mb:,.0f}", remark


def _streaming(bench: Bench, name: str) -> Iterator[Row]:
    for count in (bench.options.names // _GROWTH, bench.options.names):
        usage = bench.run(*bench.command(name, count))
        yield _row(
            f"{name}, {count:,} names", usage, f"{count / usage.seconds:,.0f} names a second"
        )


def _sameness(bench: Bench, one: str, other: str) -> str:
    same = filecmp.cmp(bench.folder / one, bench.folder / other, shallow=False)
    return "identical output" if same else "DIFFERENT OUTPUT"


def _side_by_side(bench: Bench, command: list[Argument]) -> Usage:
    """The slower of two processes: what the machine allows, with no lock to share."""
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(bench.run, *command, "--jobs=1", output=each) for each in "ab"]
    return max(run.result() for run in runs)


def _threads(bench: Bench) -> Iterator[Row]:
    count = bench.options.names // _GROWTH
    for name in ("transliterate", "rerank"):
        command = bench.command(name, count)
        runs = in_turns(
            bench.options.rounds,
            *(partial(bench.run, *command, "--jobs", jobs, output=jobs) for jobs in "12"),
            partial(_side_by_side, bench, command),
        )
        one, two, apart = map(statistics.median_low, runs)
        yield _row(f"{name}, {count:,} names, one thread", one)
        remark = f"{one.seconds / two.seconds:.2f} times as fast; {_sameness(bench, '1', '2')}"
        yield _row(f"{name}, {count:,} names, two threads", two, remark)
        remark = f"{2 * one.seconds / apart.seconds:.2f} times the names a second"
        yield _row(f"{name}, {count:,} names in each of two processes", apart, remark)


def _pipe(bench: Bench) -> Iterator[Row]:
    bench.command("transliterate", _TRAINING_LISTS)
    with open(bench.invented(_TRAINING_LISTS), "rb") as file:
        names = [line.split(b"\t")[0] + b"\n" for line in islice(file, _TYPED_NAMES)]
    line = [*NAMERANK, "transliterate", str(bench.model), "--format", "jsonl"]
    waits = []
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as pipe:
        assert pipe.stdin and pipe.stdout
        for name in names:
            started = time.perf_counter()
            pipe.stdin.write(name)
            pipe.stdin.flush()
            json.loads(pipe.stdout.readline())
            waits.append(time.perf_counter() - started)
    later = (
        f"median {1e3 * statistics.median(waits[1:]):.1f} ms, most {1e3 * max(waits[1:]):.1f} ms"
    )
    yield "the first name in a pipe", f"{waits[0]:.1f}", "", f"later names: {later}"


def _pairs(bench: Bench) -> Iterator[Row]:
    count = bench.pair_count
    bench.run("train", bench.invented(_TRAINING_LISTS))  # so that nothing is compiled in a row
    real, many = (bench.run("train", p) for p in (bench.pairs, bench.invented(_GROWTH * count)))
    yield _row(f"train, {count:,} pairs", real)
    remark = f"{many.seconds / real.seconds:.1f} times as long"
    yield _row(f"train, {_GROWTH * count:,} spliced pairs", many, remark)


@contextmanager
def _local_cluster(workers: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:

        def start(role: str, *options: str) -> subprocess.Popen[bytes]:
            line = [sys.executable, "-m", f"distributed.cli.dask_{role}", *_LOOPBACK, *options]
            process = running.enter_context(subprocess.Popen(line, stderr=subprocess.DEVNULL))
            running.callback(process.kill)
            return process

        announcement = Path(folder, "scheduler.json")
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(announcement))
        while not (announcement.exists() and announcement.read_text().rstrip().endswith("}")):
            if scheduler.poll() is not None:
                raise SystemExit("the scheduler did not start; is `distributed` installed?")
            time.sleep(0.2)
        address = json.loads(announcement.read_text())["address"]
        for _ in range(workers):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", folder)
        yield address


def _cluster(bench: Bench) -> Iterator[Row]:
    workers, count = bench.options.workers, bench.options.names // _GROWTH
    commands: dict[str, list[Argument]] = {
        f"transliterate, {count:,} names": bench.command("transliterate", count),
        f"train, {bench.pair_count:,} pairs": ["train", bench.pairs],
    }
    with _local_cluster(workers) as address:
        for label, command in commands.items():
            here = bench.run(*command, "--jobs", str(workers), output="here")
            yield _row(f"{label}, {workers} threads", here)
            there = bench.run(*command, "--scheduler", address, output="there")
            remark = f"{_sameness(bench, 'here', 'there')}; the memory is the client's"
            yield _row(f"{label}, {workers} Dask workers", there, remark)


_ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "transliterate": lambda bench: _streaming(bench, "transliterate"),
    "rerank": lambda bench: _streaming(bench, "rerank"),
    "threads": _threads,
    "pipe": _pipe,
    "pairs": _pairs,
    "cluster": _cluster,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=Path, help="to train on, and to splice more names from")
    parser.add_argument("row", nargs="*", default=list(_ROWS), help=f"of {', '.join(_ROWS)}")
    parser.add_argument("--names", type=int, default=10**6, help="threads and cluster take a tenth")
    parser.add_argument("--depth", type=int, default=10, help="of the lists to rerank")
    parser.add_argument("--rounds", type=int, default=5, help="of threads, for a median")
    parser.add_argument("--workers", type=int, default=2, help="of the cluster")
    parser.add_argument("--keep", type=Path, help="a folder to keep and reuse models and names in")
    options = parser.parse_intermixed_args()
    if unknown := set(options.row) - set(_ROWS):
        parser.error(f"there is no row {unknown.pop()!r}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, options.keep or Path(scratch))
        bench.folder.mkdir(parents=True, exist_ok=True)
        rows = (row for name in options.row for row in _ROWS[name](bench))
        print_table(["what", "seconds", "peak MB", ""], rows)
    print()


if __name__ == "__main__":
    main()
