"""What a lexicon gains and costs: `python -m benchmarks.lexicon CORPORA_DIR [ROW...]`.

The choice among candidates is made on ar-en, from the lists of the MEMM with fixed points.
"""

import random
import sys
from pathlib import Path

from benchmarks.measure import Usage, measure
from benchmarks.runner import NAMERANK, SCORED, Bench, Row, Table, in_child, run
from namerank import read_nbest
from namerank.data.word_lists import read_lexicon

_CORPUS = "ar-en"
_MEMM = ["--generator=memm", "--aligner=fixed-point"]
_CHOSEN_AMONG = 10
_LARGE = 5_000_000
_LOAD = "import sys, namerank.training.lexicons as p; p.load_lexicons(sys.argv[1:])"


def _generator(bench: Bench) -> list[str]:
    return bench.generator_alone(bench.corpora / _CORPUS, _MEMM)[: len(SCORED)]


def _by_frequency(bench: Bench) -> list[str]:
    corpus = bench.corpora / _CORPUS
    bench.train(corpus, [*_MEMM, "--no-rerank"])
    results = in_child(_commonest_first, bench.transliterate(corpus), bench.lexicons())
    return bench.scores(results, corpus)


def _commonest_first(results: Path, lexicons: list[str]) -> dict[str, list[str]]:
    """Order the ten best by their share of the lexicons, as Mousavi Nejad and Khadivi do."""
    shares: dict[str, float] = {}
    for _, text, counts, _ in map(read_lexicon, lexicons):
        for word, share in zip(text.lower().split("\n"), counts / counts.sum(), strict=True):
            shares[word] = shares.get(word, 0.0) + share
    ordered = {}
    for source, entries in read_nbest(results, "tsv"):
        texts = [entry.text for entry in entries]
        best = sorted(texts[:_CHOSEN_AMONG], key=lambda text: -shares.get(text.lower(), 0.0))
        ordered[source] = best + texts[_CHOSEN_AMONG:]
    return ordered


def _reranked(*options: str, lexicon: bool) -> Row:
    def row(bench: Bench) -> list[str]:
        corpus = bench.corpora / _CORPUS
        bench.train(corpus, [*_MEMM, *options, *(bench.lexicon_options() if lexicon else ())])
        return bench.scores(bench.transliterate(corpus), corpus)

    return row


def _write_large(names: str, path: Path) -> None:
    """Distinct words spliced from two names each. Half have a count of one, as in the paper."""
    known, draw = read_lexicon(names).text.lower().split("\n"), random.Random(0)
    words: dict[str, None] = {}
    while len(words) < _LARGE:
        first, second = draw.choices(known, k=2)
        words[first[: draw.randint(3, 7)] + second[-draw.randint(3, 6) :]] = None
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{word}\t{_LARGE // rank}\n" for rank, word in enumerate(words, 1))


def _large(bench: Bench) -> Path:
    path = bench.work / "large.tsv"
    if not path.exists():
        in_child(_write_large, bench.lexicons()[0], path)
    return path


def _read_large(bench: Bench) -> list[str]:
    load = [sys.executable, "-c", _LOAD]
    measure([*load, bench.lexicons()[0]])  # compiles the kernels
    return _cells(measure([*load, _large(bench)]))


def _load_model(bench: Bench) -> list[str]:
    options = ["--tuning=hybrid", "--no-rerank", f"--lexicon={_large(bench)}"]
    bench.train(bench.corpora / _CORPUS, options)
    command = [*NAMERANK, "transliterate", str(bench.model), "محمد"]
    measure(command)  # compiles the kernels
    return _cells(measure(command))


def _cells(usage: Usage) -> list[str]:
    return [f"{usage.seconds:.1f}", f"{usage.cpu_seconds:.1f}", f"{usage.peak_mb:.0f}"]


TABLES = {
    "choice": Table(
        SCORED,
        {
            "generator": _generator,
            "frequency": _by_frequency,
            "lexicon-group": _reranked("--features=generator-score,lexicon", lexicon=True),
            "other-groups": _reranked(lexicon=False),
            "all-groups": _reranked(lexicon=True),
        },
    ),
    "timed": Table(
        ["wall seconds", "CPU seconds", "peak MB"],
        {"read-5m-words": _read_large, "load-model-with-5m-words": _load_model},
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
