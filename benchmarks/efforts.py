"""Accuracy and calibration on every corpus, by effort and size: `python -m benchmarks.efforts`."""

import random
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.accuracy import ALL_CORES
from benchmarks.measure import NAMERANK, measure
from benchmarks.recipes import LEXICON, RECIPES
from benchmarks.runner import SCORED, Bench, Row, Table, run
from namerank import evaluate, read_pairs, write_pairs

CORPORA = [name for name in RECIPES if name != LEXICON]
SIZES = 3000, 12_000
THRESHOLD = 0.9
COLUMNS = [
    *("generator", *SCORED, "ECE"),
    *(f"share at {THRESHOLD}", "their ACC", "training CPU seconds"),
]


def cut(corpus: Path, size: int, work: Path) -> Path:
    """A file of so many training pairs, the same every time. A name keeps all its references."""
    pairs, path = read_pairs(corpus / "train.tsv"), work / "cut.tsv"
    draw = random.Random(0)
    places = {source: draw.random() for source in dict(pairs)}
    pairs.sort(key=lambda pair: places[pair.source])
    write_pairs(pairs[:size], path)
    return path


def row(name: str, size: int | None, options: Sequence[str], bench: Bench) -> list[str]:
    """A cut corpus holds out its own dev names, as for a user who has no more."""
    corpus = bench.corpora / name
    if size is None:
        usage = bench.train(corpus, [ALL_CORES, *options])
    else:
        pairs = cut(corpus, size, bench.work)
        usage = measure([*NAMERANK, "train", pairs, "-o", bench.model, *options])
    references = bench.references(corpus)
    generator = evaluate(bench.transliterate(corpus, ALL_CORES, "--no-rerank", "-n1"), references)
    results = bench.transliterate(corpus, ALL_CORES, "--format=jsonl")
    scores = evaluate(results.replace(results.with_suffix(".jsonl")), references)
    (sure,) = scores.acceptance([THRESHOLD])
    figures = scores.acc, scores.mean_f, scores.mrr, scores.top10, scores.recall, scores.ece
    cells = [generator.acc, *figures, sure.share, sure.acc]
    return [*("" if each is None else f"{each:.4f}" for each in cells), f"{usage.cpu_seconds:.0f}"]


def main() -> None:
    def table(suffix: str, size: int | None, *options: str) -> Table:
        rows: dict[str, Row] = {
            name + suffix: partial(row, name, size, options) for name in CORPORA
        }
        return Table(COLUMNS, rows)

    tables = {"normal": table("", None), "best": table("+best", None, "--effort=best")}
    with_names = table("+names", None, "--lexicon=names:en").rows
    tables["names"] = Table(COLUMNS, {a: b for a, b in with_names.items() if "-en+" in a})
    run(__doc__, tables | {f"cut-{size}": table(f"@{size}", size) for size in SIZES})


if __name__ == "__main__":
    main()
