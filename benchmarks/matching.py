"""The matcher: `python -m benchmarks.matching CORPORA_DIR [PART...]`. Only `pool-time` is timed."""

import argparse
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein, Postfix

from benchmarks import word_affinities as problems
from benchmarks.measure import NAMERANK, Usage, measure, print_table
from namerank import Matcher, Pair, evaluate, read_pairs

_NAMES, _LARGE_POOL = 1000, 100_000
_QUERIES_PER_FOLD = 1000
_TIMED_QUERIES = 50

Rows = Iterator[list[str]]


def _transcriptions(options: argparse.Namespace) -> Rows:
    folder = options.corpora / "ar-en"
    pairs = read_pairs(folder / f"{options.split}.tsv")[:_NAMES]
    for order in options.orders:
        matcher = Matcher(order=order, seed=options.seed).fit(folder / "train.tsv")
        for pool in ([pair.target for pair in pairs], _large_pool(options.corpora, pairs)):
            scores = evaluate(matcher.match_many(dict(pairs), pool), pairs)
            figures = (f"{each:.3f}" for each in (scores.acc, scores.mrr, scores.top10))
            yield [f"{len(pool):,} names, order {order}", *figures]


def _large_pool(corpora: Path, pairs: list[Pair]) -> list[str]:
    """The targets of these pairs among other English names, in alphabetical order."""
    others = [read_pairs(corpora / name / "train.tsv") for name in ("zh-en", "ja-en")]
    names = dict.fromkeys(pair.target.lower() for each in (pairs, *others) for pair in each)
    return sorted(list(names)[:_LARGE_POOL])


def _consonants(options: argparse.Namespace) -> Rows:
    random, counts = np.random.default_rng(options.seed), defaultdict(list)
    for train, test in problems.folds(problems.common_words(), random):
        matcher = Matcher(mode="ranking", order=0, seed=options.seed)
        matcher.fit(problems.consonant_ratings(train, random))
        for label, scorer in {"order 0": _scorer(matcher), "Levenshtein": _levenshtein}.items():
            for word in test[:_QUERIES_PER_FOLD]:
                counts[label].append(problems.ranking_counts(scorer, word, test, random))
    yield from _shares(counts)
    (heaviest,) = matcher.inspect(6)["weights"].values()
    yield from ([f"last fold's weight of {name}", f"{weight:.1f}"] for name, weight in heaviest)


def _rhymes(options: argparse.Namespace) -> Rows:
    random, counts = np.random.default_rng(options.seed), defaultdict(list)
    rhyme_of = problems.rhymes(problems.common_words())
    yield ["words, groups", f"{len(rhyme_of):,}, {len(set(rhyme_of.values())):,}"]
    for train, test in problems.folds(list(rhyme_of), random):
        scorers: dict[str, problems.Scorer] = {"Levenshtein": _levenshtein}
        scorers["longest common suffix"] = _common_suffix
        for order in (0, 3):
            matcher = Matcher(mode="classes", order=order, seed=options.seed)
            scorers[f"order {order}"] = _scorer(matcher.fit({w: rhyme_of[w] for w in train}))
        held_out = {word: rhyme_of[word] for word in test}
        for label, scorer in scorers.items():
            for word in test[:_QUERIES_PER_FOLD]:
                counts[label].append(problems.break_even_counts(scorer, word, held_out, random))
    yield from _shares(counts)


def _pool_time(options: argparse.Namespace) -> Rows:
    """The whole `match` command for one name, and what each further name adds."""
    folder = options.corpora / "ar-en"
    pairs = read_pairs(folder / f"{options.split}.tsv")[:_NAMES]
    pool = _large_pool(options.corpora, pairs)
    with tempfile.TemporaryDirectory() as scratch:
        model, pool_file = Path(scratch, "model"), Path(scratch, "pool.txt")
        pool_file.write_text("\n".join(pool), encoding="utf-8")

        def match(count: int) -> Usage:
            command = [*NAMERANK, "match", str(model), str(pool_file)]
            return measure([*command, *(pair.source for pair in pairs[:: _NAMES // count])])

        for order in options.orders:
            Matcher(order=order, epochs=1).fit(folder / "train.tsv").save(model)
            match(1)  # so that compiling is not timed
            one, many = match(1), match(_TIMED_QUERIES)
            each = (many.seconds - one.seconds) / (_TIMED_QUERIES - 1)
            label = f"{len(pool):,} names, order {order}"
            yield [label, f"{one.seconds:.2f}", f"{each:.3f}"]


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


_PARTS: dict[str, tuple[list[str], Callable[[argparse.Namespace], Rows]]] = {
    "transcriptions": (["ar-en pool", "matched", "MRR", "top 10"], _transcriptions),
    "consonants": (["consonant affinity", "ranking accuracy"], _consonants),
    "rhymes": (["rhymes", "break-even precision"], _rhymes),
    "pool-time": (["pool", "seconds to the first answer", "seconds a further query"], _pool_time),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="holds the folders ar-en, zh-en and ja-en")
    parser.add_argument("part", nargs="*", default=list(_PARTS), help=f"of {', '.join(_PARTS)}")
    parser.add_argument("--split", choices=["dev", "test"], default="test", help="of ar-en")
    parser.add_argument("--orders", type=int, nargs="+", default=[1], help="of ar-en's models")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := set(options.part) - set(_PARTS):
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(_PARTS)}")
    for part in options.part:
        header, rows = _PARTS[part]
        print_table(header, rows(options))
        print()


if __name__ == "__main__":
    main()
