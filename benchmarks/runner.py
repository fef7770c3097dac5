"""Rows of a benchmark that train a model with the command and score it, each selectable by name."""

import argparse
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from benchmarks import peer
from benchmarks.measure import NAMERANK, Usage, measure, print_table
from namerank import evaluate

T = TypeVar("T")

SCORED = ["ACC", "Mean F", "MRR", "top 10", "recall at 50"]
ALONE = [*SCORED, "training CPU seconds", "peak MB"]
TIMED = ["wall seconds", "CPU seconds", "peak MB", "CPU time over the peer's"]
_WARM_UP_PAIRS = 500


class Bench(NamedTuple):
    corpora: Path
    split: str  # that is scored
    work: Path

    @property
    def model(self) -> Path:
        return self.work / "model"

    def lexicons(self) -> list[str]:
        return [str(self.corpora / "lexicon-en.tsv"), "wordfreq:en"]

    def lexicon_options(self) -> list[str]:
        return [f"--lexicon={lexicon}" for lexicon in self.lexicons()]

    def references(self, corpus: Path) -> Path:
        return corpus / f"{self.split}.tsv"

    def train(self, corpus: Path, options: Sequence[str]) -> Usage:
        """Train the model that `transliterate` then uses."""
        return self._train(corpus / "train.tsv", [f"--dev={corpus / 'dev.tsv'}", *options])

    def transliterate(self, corpus: Path, *options: str) -> Path:
        names, results = self.work / "names.txt", self.work / "results.tsv"
        peer.write_names(self.references(corpus), names)
        command = [*NAMERANK, "transliterate", str(self.model), f"--input={names}"]
        measure([*command, "-n", "50", "--jobs=1", *options], stdout=results)
        return results

    def scores(self, results: object, corpus: Path) -> list[str]:
        """The cells under `SCORED`."""
        found = evaluate(results, self.references(corpus))
        figures = found.acc, found.mean_f, found.mrr, found.top10, found.recall
        return [f"{figure:.3f}" for figure in figures]

    def generator_alone(self, corpus: Path, options: Sequence[str]) -> list[str]:
        """The cells under `ALONE`."""
        usage = self.train(corpus, [*options, "--no-rerank"])
        scores = self.scores(self.transliterate(corpus), corpus)
        return [*scores, f"{usage.cpu_seconds:.0f}", f"{usage.peak_mb:.0f}"]

    def against_peer(self, corpus: Path, options: Sequence[str]) -> list[str]:
        """The cells under `TIMED`, for training both stages with kernels already compiled."""
        sample = self.work / "sample.tsv"
        lines = (corpus / "train.tsv").read_bytes().splitlines(keepends=True)
        sample.write_bytes(b"".join(lines[:_WARM_UP_PAIRS]))
        self._train(sample, options)
        return _timed(self.train(corpus, options), _peer_usage(corpus, self.work))

    def peer_alone(self, corpus: Path) -> list[str]:
        usage = _peer_usage(corpus, self.work)
        return _timed(usage, usage)

    def _train(self, pairs: Path, options: Sequence[str]) -> Usage:
        return measure([*NAMERANK, "train", pairs, "-o", self.model, "--jobs=1", *options])


Row = Callable[[Bench], Sequence[str]]


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Mapping[str, Row]


def run(description: str | None, tables: Mapping[str, Table]) -> None:
    """Print the tables and rows that the command line names, or all of them."""
    listing = "; ".join(f"{name}: {', '.join(table.rows)}" for name, table in tables.items())
    parser = argparse.ArgumentParser(description=description, epilog=f"Tables and rows. {listing}.")
    parser.add_argument("corpora", type=Path, help="holds a folder for each corpus")
    parser.add_argument("names", nargs="*", default=list(tables), help="tables or rows")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    options = parser.parse_args()
    known = {*tables, *(row for table in tables.values() for row in table.rows)}
    for name in set(options.names) - known:
        parser.error(f"there is no table or row {name!r}. Choose from {listing}.")

    def figures(rows: Mapping[str, Row], bench: Bench) -> Iterator[list[str]]:
        return ([name, *row(bench)] for name, row in rows.items())

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.corpora, options.split, Path(scratch))
        for title, (columns, rows) in tables.items():
            chosen = {name: rows[name] for name in rows if {name, title} & set(options.names)}
            if chosen:
                print_table([title, *columns], figures(chosen, bench))
                print()


def in_child(function: Callable[..., T], *arguments: object) -> T:
    """Call in another process, since this one's size is a floor on every later peak."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


@cache
def _peer_usage(corpus: Path, work: Path) -> Usage:
    return peer.train(corpus / "train.tsv", work / "peer.fst", peer.ALIGNMENTS[corpus.name])


def _timed(usage: Usage, of_peer: Usage) -> list[str]:
    return [
        *(f"{figure:.0f}" for figure in usage),
        f"{usage.cpu_seconds / of_peer.cpu_seconds:.2f}",
    ]
