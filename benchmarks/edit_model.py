"""The edit model as a generator: `python -m benchmarks.edit_model CORPORA_DIR [PART...]`.

Only `training-time` is timed. Dev sets pick epochs and weights; `--split` is what is scored.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks import peer
from benchmarks.measure import NAMERANK, Usage, measure, print_table
from namerank import Result, Transliterator, compare, evaluate, read_pairs

_MEASURES = ("acc", "top5", "top10", "recall")
_HEADER = ["system", "ACC", "top 5", "top 10", "top 50", "p of ACC"]

Results = list[Result]


class Trial:
    """Systems trained on one corpus, and scored on one of its sets."""

    def __init__(self, folder: Path, split: str) -> None:
        self.folder = folder
        self._references = read_pairs(folder / f"{split}.tsv")

    def results(self, generators: str = "edit", rerank: bool = False, **settings: Any) -> Results:
        model = Transliterator(generators=generators.split(), rerank=rerank, jobs=1, **settings)
        model.fit(self.folder / "train.tsv", self.folder / "dev.tsv")
        return list(model.results(dict(self._references), 50))

    def row(self, label: str, results: Results, against: Results | None = None) -> list[str]:
        scores = evaluate(results, self._references).as_dict()
        p = f"{compare(results, against, self._references)['acc'].p:.4f}" if against else ""
        return [f"{self.folder.name}, {label}", *(f"{scores[m]:.3f}" for m in _MEASURES), p]


def _updates(trial: Trial) -> Iterator[list[str]]:
    perceptron = trial.results(update="perceptron")
    yield trial.row("perceptron", perceptron)
    yield trial.row("MIRA (p: against the perceptron)", trial.results(update="mira"), perceptron)


def _slack(trial: Trial) -> Iterator[list[str]]:
    usual = trial.results(mira_c=1.0)
    yield trial.row("MIRA, C = 1", usual)
    for slack in (0.01, 0.0001):
        yield trial.row(f"MIRA, C = {slack} (p: against C = 1)", trial.results(mira_c=slack), usual)


def _combination(trial: Trial, rerank: bool) -> Iterator[list[str]]:
    both, stage = trial.results("phrase edit", rerank), "reranked" if rerank else "not reranked"
    yield trial.row(f"both, {stage}", both)
    for name in ("phrase", "edit"):
        yield trial.row(f"{name}, {stage} (p: against both)", trial.results(name, rerank), both)


def _training_time(folder: Path) -> Iterator[list[str]]:
    """Whole commands on one thread, from reading the pairs to writing the model."""
    with tempfile.TemporaryDirectory() as scratch:
        work, pairs = Path(scratch), folder / "train.tsv"

        def train(pairs: Path) -> Usage:
            options = "--generator edit --update perceptron --generator-epochs 10 --no-rerank"
            files: list[str | Path] = [pairs, "--dev", folder / "dev.tsv", "-o", work / "model"]
            command = [*NAMERANK, "train", "--jobs", "1", *options.split()]
            return measure([*command, *files])

        with pairs.open("rb") as lines:
            (work / "few.tsv").write_bytes(b"".join(islice(lines, 200)))
        train(work / "few.tsv")  # so that compiling is not timed
        theirs, ours = peer.train(pairs, work / "peer.fst", peer.Alignment()), train(pairs)
    for label, usage in (("Phonetisaurus", theirs), ("ten perceptron epochs", ours)):
        times = (usage.seconds, usage.cpu_seconds, usage.seconds / theirs.seconds)
        ratio = usage.cpu_seconds / theirs.cpu_seconds
        yield [f"{folder.name}, {label}", *(f"{each:.1f}" for each in (*times, ratio))]


_PARTS: dict[str, tuple[str, Callable[[Trial], Iterator[list[str]]]]] = {
    "ar-en": ("ar-en", _updates),
    "en-zh": ("en-zh", _updates),
    "slack": ("ar-en", _slack),
    "combination": ("ar-en", lambda trial: _combination(trial, rerank=False)),
    "reranked": ("ar-en", lambda trial: _combination(trial, rerank=True)),
}
_TIMED = "training-time"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    known = [*_PARTS, _TIMED]
    parser.add_argument("corpora", type=Path, help="holds the folders ar-en and en-zh")
    parser.add_argument("part", nargs="*", default=known, help=f"of {', '.join(known)}")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    options = parser.parse_args()
    if unknown := set(options.part) - set(known):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(known)}")
    for part in options.part:
        if part == _TIMED:
            header = ["training", "wall seconds", "CPU seconds", "wall ratio", "CPU ratio"]
            print_table(header, _training_time(options.corpora / "ar-en"))
        else:
            corpus, rows = _PARTS[part]
            print_table(_HEADER, rows(Trial(options.corpora / corpus, options.split)))
        print()


if __name__ == "__main__":
    main()
