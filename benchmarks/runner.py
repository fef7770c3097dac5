"""Run a benchmark's tables and rows by name, and train and score models for them."""

import argparse
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from benchmarks import peer
from benchmarks.measure import NAMERANK, Usage, measure, print_table
from namerank import evaluate
from namerank.data.records import ResultData

T = TypeVar("T")

SCORED = ["ACC", "Mean F", "MRR", "top 10", "recall at 50"]
ALONE = [*SCORED, "training CPU seconds", "peak MB"]
TIMED = ["wall seconds", "CPU seconds", "peak MB", "wall ratio to the peer", "CPU ratio"]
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

    def scores(self, results: ResultData, corpus: Path) -> list[str]:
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
        """The cells under `TIMED`, for training with kernels already compiled."""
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


class Study(NamedTuple):
    """A table whose rows come from one experiment, and so cannot be run apart."""

    columns: Sequence[str]
    rows: Callable[[Bench], Iterable[Sequence[str]]]  # each begins with its label


def run(
    description: str | None, tables: Mapping[str, Table | Study], *own: argparse.ArgumentParser
) -> None:
    """Print the tables and rows that the command line names, or all of them.

    `own` has any options that the benchmark parses for itself.
    """
    rows_of = {
        title: list(table.rows) if isinstance(table, Table) else []
        for title, table in tables.items()
    }
    listing = "; ".join(
        f"{title}: {', '.join(rows)}" if rows else title for title, rows in rows_of.items()
    )
    parser = argparse.ArgumentParser(
        description=description, epilog=f"Tables and rows. {listing}.", parents=own
    )
    parser.add_argument("corpora", type=Path, help="holds a folder for each corpus")
    parser.add_argument("names", nargs="*", default=list(tables), help="tables or rows")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    options = parser.parse_args()
    names = set(options.names)
    for name in names.difference(tables, *rows_of.values()):
        parser.error(f"there is no table or row {name!r}. Choose from {listing}.")

    def figures(title: str, bench: Bench) -> Iterator[Sequence[str]]:
        table = tables[title]
        if isinstance(table, Study):
            yield from table.rows(bench)
        else:
            for name, row in table.rows.items():
                if names & {title, name}:
                    yield [name, *row(bench)]

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.corpora, options.split, Path(scratch))
        for title, table in tables.items():
            if names & {title, *rows_of[title]}:
                print_table([title, *table.columns], figures(title, bench))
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
        f"{usage.seconds / of_peer.seconds:.2f}",
        f"{usage.cpu_seconds / of_peer.cpu_seconds:.2f}",
    ]
