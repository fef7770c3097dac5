"""The matcher: `python -m benchmarks.matching CORPORA_DIR [TABLE...]`."""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein, Postfix

from benchmarks import word_affinities as problems
from benchmarks.measure import NAMERANK, Usage, measure
from benchmarks.runner import Bench, Study, run
from namerank import Matcher, Pair, evaluate, read_pairs

_NAMES, _LARGE_POOL = 1000, 100_000
_QUERIES_PER_FOLD = 1000
_TIMED_QUERIES = 50

Rows = Iterator[list[str]]


def _transcriptions(orders: Sequence[int], seed: int, bench: Bench) -> Rows:
    folder = bench.corpora / "ar-en"
    pairs = read_pairs(bench.references(folder))[:_NAMES]
    for order in orders:
        matcher = Matcher(order=order, seed=seed).fit(folder / "train.tsv")
        for pool in ([pair.target for pair in pairs], _large_pool(bench.corpora, pairs)):
            scores = evaluate(matcher.match_many(dict(pairs), pool), pairs)
            figures = (f"{each:.3f}" for each in (scores.acc, scores.mrr, scores.top10))
            yield [f"{len(pool):,} names, order {order}", *figures]


def _large_pool(corpora: Path, pairs: list[Pair]) -> list[str]:
    """The targets of these pairs among other English names, in alphabetical order."""
    others = [read_pairs(corpora / name / "train.tsv") for name in ("zh-en", "ja-en")]
    names = dict.fromkeys(pair.target.lower() for each in (pairs, *others) for pair in each)
    return sorted(list(names)[:_LARGE_POOL])


def _consonants(seed: int) -> Rows:
    random, counts = np.random.default_rng(seed), defaultdict(list)
    for train, test in problems.folds(problems.common_words(), random):
        matcher = Matcher(mode="ranking", order=0, seed=seed)
        matcher.fit(problems.consonant_ratings(train, random))
        for label, scorer in {"order 0": _scorer(matcher), "Levenshtein": _levenshtein}.items():
            for word in test[:_QUERIES_PER_FOLD]:
                counts[label].append(problems.ranking_counts(scorer, word, test, random))
    yield from _shares(counts)
    (heaviest,) = matcher.inspect(6)["weights"].values()
    yield from ([f"last fold's weight of {name}", f"{weight:.1f}"] for name, weight in heaviest)


def _rhymes(seed: int) -> Rows:
    random, counts = np.random.default_rng(seed), defaultdict(list)
    rhyme_of = problems.rhymes(problems.common_words())
    yield ["words, groups", f"{len(rhyme_of):,}, {len(set(rhyme_of.values())):,}"]
    for train, test in problems.folds(list(rhyme_of), random):
        scorers: dict[str, problems.Scorer] = {"Levenshtein": _levenshtein}
        scorers["longest common suffix"] = _common_suffix
        for order in (0, 3):
            matcher = Matcher(mode="classes", order=order, seed=seed)
            scorers[f"order {order}"] = _scorer(matcher.fit({w: rhyme_of[w] for w in train}))
        held_out = {word: rhyme_of[word] for word in test}
        for label, scorer in scorers.items():
            for word in test[:_QUERIES_PER_FOLD]:
                counts[label].append(problems.break_even_counts(scorer, word, held_out, random))
    yield from _shares(counts)


def _pool_time(orders: Sequence[int], bench: Bench) -> Rows:
    """The whole `match` command for one name, and what each further name adds."""
    folder = bench.corpora / "ar-en"
    pairs = read_pairs(bench.references(folder))[:_NAMES]
    pool = _large_pool(bench.corpora, pairs)
    pool_file = bench.work / "pool.txt"
    pool_file.write_text("\n".join(pool), encoding="utf-8")

    def match(count: int) -> Usage:
        command = [*NAMERANK, "match", str(bench.model), str(pool_file)]
        return measure([*command, *(pair.source for pair in pairs[:: _NAMES // count])])

    for order in orders:
        Matcher(order=order, epochs=1).fit(folder / "train.tsv").save(bench.model)
        match(1)  # so that compiling is not timed
        one, many = match(1), match(_TIMED_QUERIES)
        each = (many.seconds - one.seconds) / (_TIMED_QUERIES - 1)
        yield [f"{len(pool):,} names, order {order}", f"{one.seconds:.2f}", f"{each:.3f}"]


def _scorer(matcher: Matcher) -> problems.Scorer:
    def scores(word: str, others: list[str]) -> np.ndarray:
        found = {entry.text: entry.score for entry in matcher.match(word, others, len(others))}
        return np.array([found[other] for other in others])

    return scores


def _levenshtein(word: str, others: list[str]) -> np.ndarray:
    return -np.array([Levenshtein.distance(word, other) for other in others])


def _common_suffix(word: str, others: list[str]) -> np.ndarray:
    return np.array([Postfix.similarity(word, other) for other in others])


def _shares(counts: dict[str, list[tuple[float, float]]]) -> Rows:
    for label, rows in counts.items():
        right, total = np.sum(rows, axis=0)
        yield [label, f"{right / total:.4f}"]


def main() -> None:
    own = argparse.ArgumentParser(add_help=False)
    own.add_argument("--orders", type=int, nargs="+", default=[1], help="of ar-en's models")
    own.add_argument("--seed", type=int, default=0)
    options, _ = own.parse_known_args()
    orders, seed = options.orders, options.seed
    times = ["seconds to the first answer", "seconds a further query"]
    tables = {
        "transcriptions": Study(
            ["matched", "MRR", "top 10"], partial(_transcriptions, orders, seed)
        ),
        "consonants": Study(["ranking accuracy"], lambda _: _consonants(seed)),
        "rhymes": Study(["break-even precision"], lambda _: _rhymes(seed)),
        "pool-time": Study(times, partial(_pool_time, orders)),
    }
    run(__doc__, tables, own)


if __name__ == "__main__":
    main()
