"""Finding real people in a long list: `python -m benchmarks.search PEOPLE [TABLE...]`.

PEOPLE is a folder of lists with lines of `native⇥latin`. The peer is anyascii, and then rapidfuzz
on sorted words, in its fastest form: the list is prepared once, and `cdist` takes many queries.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from anyascii import anyascii
from rapidfuzz import fuzz, process, utils

from benchmarks.measure import NAMERANK, measure
from benchmarks.runner import Bench, Study, in_child, run
from benchmarks.search_lists import LANGUAGES, Sought, latin_list, native_list, sought_people
from namerank import Hit, NameIndex
from namerank.arrays.strings import Strings
from namerank.runtime.parallel import available_cores, chunks, in_threads
from namerank.search.finding import scored
from namerank.search.reading import read_forms
from namerank.settings import THRESHOLD
from scripts.search_scorer import made_names

_SHORT, _LONG = 100_000, 1_000_000
_THRESHOLDS = (0.1, 0.3, 0.5, 0.7, 0.9)
_PEER_FALSE_HITS = 0.05  # that its threshold for each language lets through
_PEER_BATCH, _ROUNDS = 128, 3
_QUERIES_AT_ONCE, _FORMS_AT_ONCE = 8, 25_000  # when every name is scored

Rows = Iterator[list[str]]


class Outcome(NamedTuple):
    """Of each search. Its scores are on the scale of whatever searched."""

    is_listed: np.ndarray
    is_first: np.ndarray
    of_right: np.ndarray  # 0 if the right name is not among the hits
    of_best: np.ndarray
    of_best_other: np.ndarray  # that is not a namesake either

    @classmethod
    def of(cls, people: Sequence[Sought], hits: Sequence[Sequence[Hit]]) -> "Outcome":
        rows = [
            (
                person.is_listed,
                bool(own) and person.is_named(own[0].text),
                _best([hit for hit in own if person.is_named(hit.text)]),
                _best(own),
                _best([hit for hit in own if not person.is_namesake(hit.text)]),
            )
            for person, own in zip(people, hits, strict=True)
        ]
        return cls(*map(np.array, zip(*rows, strict=True)))

    def take(self, rows: np.ndarray) -> "Outcome":
        return Outcome(*(each[rows] for each in self))

    @property
    def first(self) -> float:
        return float(self.is_first[self.is_listed].mean())

    def at(self, threshold: float) -> list[float]:
        """The share of the listed that is found, and of the others with a hit, and a false one."""
        return [
            float((scores >= threshold)[rows].mean())
            for scores, rows in (
                (self.of_right, self.is_listed),
                (self.of_best, ~self.is_listed),
                (self.of_best_other, ~self.is_listed),
            )
        ]


def _best(hits: Sequence[Hit]) -> float:
    return hits[0].probability if hits else 0.0


class Peer:
    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._prepared = names, list(map(_sorted_words, names))

    def search(self, queries: Sequence[str], n: int) -> list[list[Hit]]:
        found = []
        for batch in chunks(list(map(_sorted_words, queries)), _PEER_BATCH):
            for row in process.cdist(batch, self._prepared, scorer=fuzz.ratio, dtype=np.uint8):
                best = np.argpartition(row, -n)[-n:] if n > 1 else row.argmax(keepdims=True)
                best = best[np.argsort(~row[best], kind="stable")]
                found.append([Hit(self._names[at], at, float(row[at])) for at in best.tolist()])
        return found


def _sorted_words(name: str) -> str:
    return " ".join(sorted(utils.default_process(anyascii(name)).split()))


@cache
def _people(bench: Bench) -> list[Sought]:
    return sought_people(bench.corpora, bench.split)


def _names(bench: Bench, size: int) -> list[str]:
    people = _people(bench)
    return latin_list(people, [each.latin for each in people if each.is_listed], size)


def _hits(index: NameIndex, queries: Sequence[str]) -> list[Sequence[Hit]]:
    return [each.candidates for each in index.search_many(queries, threshold=0)]


@cache
def _outcome(bench: Bench, size: int) -> Outcome:
    people = _people(bench)
    index = NameIndex.build(_names(bench, size))
    return Outcome.of(people, _hits(index, [each.native for each in people]))


def _cells(figures: Sequence[float]) -> list[str]:
    return [f"{each:.3f}" for each in figures]


def _by_language(bench: Bench) -> Rows:
    people, ours = _people(bench), _outcome(bench, _LONG)
    of_peer = Peer(_names(bench, _LONG)).search([each.native for each in people], 10)
    theirs, rows = Outcome.of(people, of_peer), []
    for code in LANGUAGES:
        own, peer = (
            each.take(np.array([person.language == code for person in people]))
            for each in (ours, theirs)
        )
        threshold = next(t for t in range(1, 102) if peer.at(t)[1] <= _PEER_FALSE_HITS)
        rows.append([own.first, *own.at(THRESHOLD), peer.first, *peer.at(threshold)[:2]])
        yield [code, *_cells(rows[-1])]
    yield ["mean", *_cells(np.mean(rows, axis=0))]


def _by_threshold(bench: Bench) -> Rows:
    for threshold in _THRESHOLDS:
        (found, *hits), (_, in_short, _) = (
            _outcome(bench, size).at(threshold) for size in (_LONG, _SHORT)
        )
        yield [str(threshold), *_cells([1 - found, *hits, in_short])]


def _calibration(bench: Bench) -> Rows:
    outcome = _outcome(bench, _LONG)
    is_same = outcome.is_first | (outcome.of_best_other < outcome.of_best)
    for low, high in zip((0.0, *_THRESHOLDS), (*_THRESHOLDS, 1.0), strict=True):
        rows = (outcome.of_best > low) & (outcome.of_best <= high)
        figures = (each[rows].mean() for each in (outcome.of_best, outcome.is_first, is_same))
        yield [f"{low} to {high}", str(rows.sum()), *_cells(list(figures))]


_Change = Callable[[Sequence[str], Random], Sequence[str]]
_CHANGES: dict[str, _Change] = {
    "as it is": lambda words, _: words,
    "words in another order": lambda words, _: [words[-1], *words[:-1]],
    "a middle name more or less": lambda words, random: made_names.with_other_middle(
        words, random.choice(["James", "Maria", "Ivanovich", "Ali", "Kumar"])
    ),
    "initials": made_names.with_initials,
    "a title": made_names.with_title,
    "words joined or split": made_names.joined_or_split,
    "a typing error": made_names.with_typing_error,
}


def _by_change(bench: Bench) -> Rows:
    """Everyone is listed. The right hit is the row that was made from that person's name."""
    people, random = _people(bench), Random(0)
    others = latin_list(people, [], _SHORT - len(people))
    native, latin = [each.native for each in people], [each.latin for each in people]

    def figures(index: NameIndex, queries: Sequence[str]) -> list[str]:
        rows = [
            (bool(own) and own[0].id == name, _best([h for h in own if h.id == name]) >= THRESHOLD)
            for name, own in zip(latin, _hits(index, queries), strict=True)
        ]
        return _cells(np.mean(rows, axis=0))

    def indexed(names: list[str]) -> NameIndex:
        return NameIndex.build([*others, *names], [*map(str, range(len(others))), *latin])

    for label, change in _CHANGES.items():
        index = indexed([" ".join(change(each.split(), random)) for each in latin])
        yield [label, *figures(index, native), *figures(index, latin)]
    yield ["in its own script", "", "", *figures(indexed(native), latin)]


def _against_every_name(bench: Bench) -> Rows:
    people = [each for each in _people(bench) if each.is_listed]
    queries = [each.native for each in people]
    for size in (_SHORT, _LONG):
        names = _names(bench, size)
        index = NameIndex.build(names)
        hits = _hits(index, queries)
        outcome = Outcome.of(people, hits)
        yield [f"{size:,}, by the index", *_cells([outcome.first, _found(outcome)])]
        # Every name of the long list is scored only for those who could gain by it.
        lost = np.flatnonzero((outcome.of_right == 0) | (size == _SHORT))
        batches = chunks(lost.tolist(), _QUERIES_AT_ONCE)
        score = partial(_best_of_every_name, index, queries)
        for rows, found in zip(batches, in_threads(score, batches, available_cores()), strict=True):
            for row, own in zip(rows, found, strict=True):
                hits[row] = own
        outcome = Outcome.of(people, hits)
        yield [f"{size:,}, scoring every name", *_cells([outcome.first, _found(outcome)])]


def _found(outcome: Outcome) -> float:
    return float((outcome.of_right >= THRESHOLD).mean())


def _best_of_every_name(
    index: NameIndex, queries: Sequence[str], rows: Sequence[int]
) -> list[list[Hit]]:
    listed, (forms, owners) = index._listed, read_forms([queries[row] for row in rows])
    best = np.zeros((len(rows), listed.forms.size))
    for part in chunks(np.arange(listed.forms.size, dtype=np.int32), _FORMS_AT_ONCE):
        lists = Strings(np.tile(part, forms.size), np.arange(forms.size + 1) * len(part))
        scores = scored(listed, forms, lists)[1].reshape(forms.size, -1)
        np.maximum.at(best[:, part[0] : part[-1] + 1], owners, scores)
    entries = listed.entries.symbols[listed.entries.offsets[:-1]].tolist()
    return [
        [
            Hit(listed.names.text(entries[form]), entries[form], own[form])
            for form in np.argsort(-own, kind="stable")[:10]
        ]
        for own in best
    ]


def _growth(bench: Bench) -> Rows:
    queries, names, index = (bench.work / each for each in ("queries.txt", "names.txt", "index"))
    _write(queries, [each.native for each in _people(bench)])
    measure([*NAMERANK, "index", queries, "-o", index])  # so that no first use is timed
    measure([*NAMERANK, "search", index, "-i", queries])
    lists: list[tuple[str, int, Callable[[Bench, int], list[str]]]] = [
        ("Latin", _SHORT, _names),
        ("Latin", _LONG, _names),
        ("Russian", _LONG, partial(_native_names, ["ru"])),
        ("nine languages", _SHORT, partial(_native_names, LANGUAGES)),
    ]
    for label, size, make in lists:
        in_child(_write_list, names, make, bench, size)
        indexing = measure([*NAMERANK, "index", names, "-o", index])
        one = measure([*NAMERANK, "search", index, "Anna Schmidt"])
        many = measure([*NAMERANK, "search", index, "-i", queries, "--jobs=1"])
        ours, peer = in_child(_query_seconds, index, names, queries)
        yield [
            f"{size:,}, {label}",
            *(f"{each:.0f}" for each in (indexing.seconds, indexing.peak_mb)),
            f"{index.stat().st_size / 2**20:.0f}",
            *(f"{one.seconds:.1f}", f"{one.peak_mb:.0f}", f"{many.peak_mb:.0f}"),
            *(f"{1000 * ours:.1f}", f"{1000 * peer:.1f}", f"{ours / peer:.2f}"),
        ]


def _native_names(codes: Sequence[str], _: Bench, size: int) -> list[str]:
    return native_list(codes, size)


def _write_list(
    path: Path, make: Callable[[Bench, int], list[str]], bench: Bench, size: int
) -> None:
    _write(path, make(bench, size))


def _write(path: Path, names: Sequence[str]) -> None:
    path.write_text("".join(f"{name}\n" for name in names), "utf-8")


def _query_seconds(saved: Path, names: Path, asked: Path) -> tuple[float, float]:
    """Ours and the peer's, on one thread: the best of some rounds, in which they take turns."""
    index, peer = NameIndex.load(saved), Peer(names.read_text("utf-8").splitlines())
    queries = asked.read_text("utf-8").splitlines()

    def seconds(search: Callable[[], object]) -> float:
        started = time.perf_counter()
        search()
        return (time.perf_counter() - started) / len(queries)

    searches = lambda: list(index.search_many(queries, jobs=1)), lambda: peer.search(queries, 1)
    ours, theirs = np.min([list(map(seconds, searches)) for _ in range(_ROUNDS)], axis=0)
    return ours, theirs


def main() -> None:
    hit = ["unlisted with a hit", "with one that is no namesake"]
    costs = ["indexing seconds", "peak MB", "file MB", "seconds to one answer", "peak MB"]
    costs += ["peak MB for all queries", "ms a query", "the peer's", "ratio"]
    tables = {
        # First, while this process is small, since its size is a floor on its children's peaks.
        "growth": Study(costs, _growth),
        "languages": Study(["first", "found", *hit, "peer: first", "found", hit[0]], _by_language),
        "thresholds": Study(["listed who are missed", *hit, "a hit in 100,000"], _by_threshold),
        "calibration": Study(
            ["first hits", "mean probability", "the listed name", "or a namesake"], _calibration
        ),
        "changes": Study(["own script: first", "found", "Latin: first", "found"], _by_change),
        "every-name": Study(["first", "found"], _against_every_name),
    }
    run(__doc__, tables)


if __name__ == "__main__":
    main()
