"""`namerank table`: `python -m benchmarks.spreadsheets PEOPLE [NAME...]`.

PEOPLE is a folder of lists with lines of `native⇥latin`.
"""

import csv
import random
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from statistics import mean

import pandas as pd

from benchmarks.loose import rank_of_answer
from benchmarks.measure import NAMERANK, measure
from benchmarks.people_lists import FOREIGN, OWN, SURE, People, loaded, people_of
from benchmarks.runner import Bench, Row, Study, Table, run
from namerank.settings import REVIEW_BELOW

_MODEL = "ru-en"
_FEWEST_PEOPLE = 20
_PARTS = ["first", "second"]  # labels that do not say which is the family name


def _write_customers(path: Path, bench: Bench, rows: int, distinct: int) -> None:
    """Real people's given names and family names, paired anew."""
    people = people_of(_MODEL, bench.corpora, [*OWN["ru"], *FOREIGN["ru"]])
    words = [name.split() for name in people if " " in name]
    given, family = (sorted({each[at] for each in words}) for at in (0, -1))
    draw = random.Random(0)
    pairings = draw.sample(range(len(given) * len(family)), distinct)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "name", "address"])
        for row in range(rows):
            first, last = divmod(
                pairings[row] if row < distinct else draw.choice(pairings), len(family)
            )
            writer.writerow([f"{row:08}", f"{given[first]} {family[last]}", f"{row % 97}, High St"])


def _speed(rows: int, distinct: int) -> Row:
    def figures(bench: Bench) -> list[str]:
        path, output = bench.work / "customers.csv", bench.work / "done.csv"
        _write_customers(path, bench, rows, distinct)
        measure([*NAMERANK, "transliterate", _MODEL, "Анна Петрова"], stdout=output)
        ours = measure([*NAMERANK, "table", _MODEL, path, "--column=name"], stdout=output)
        # It answers every row anew, at a steady rate, so a million would only take longer.
        _write_customers(path, bench, distinct, distinct)
        plain = [*NAMERANK, "transliterate", _MODEL, f"--input={path}", "--column=name", "-n", "1"]
        theirs = measure(plain, stdout=output)
        ratio = (rows / ours.seconds) / (distinct / theirs.seconds)
        return [f"{ratio:.2f}", f"{ours.peak_mb:.0f}", f"{theirs.peak_mb:.0f}"]

    return figures


def _in_two(name: str, code: str) -> list[str]:
    is_unspaced = code in ("zh", "ko") and name.isalpha() and not name.isascii()
    return [name[0], name[1:]] if is_unspaced and len(name) <= 3 else re.split("[ ·・]+", name)


def _in_either_order(done: pd.DataFrame) -> list[list[str]]:
    cells = zip(*(done[f"{part}_transliterated"] for part in _PARTS), strict=True)
    return [[f"{first} {second}", f"{second} {first}"] for first, second in cells]


def _parts_row(
    name: str, people: People, code: str
) -> tuple[list[float], list[tuple[float, bool]]]:
    """For names of two parts: their ACC in three ways, and each cell's confidence and outcome."""
    split = {
        each: parts
        for each, answers in people.items()
        if len(parts := _in_two(each, code)) == len(_in_two(answers[0], code)) == 2
    }
    if len(split) < _FEWEST_PEOPLE:
        return [], []
    frame, model = pd.DataFrame(list(split.values()), columns=_PARTS), loaded(name)
    apart, together = (model.table(frame, _PARTS, one_person=each) for each in (False, True))
    wholes = model.table(pd.Series(list(split)))["name_transliterated"]
    answers = [*map(_in_either_order, (apart, together)), ([each] for each in wholes)]
    accuracies = [
        mean(
            rank_of_answer(a, people[b], code) is not None for a, b in zip(each, split, strict=True)
        )
        for each in answers
    ]
    cells = []
    for source, (_, row) in zip(split, together.iterrows(), strict=True):
        words = [word for answer in people[source] for word in _in_two(answer, code)]
        for part in _PARTS:
            is_right = rank_of_answer([row[f"{part}_transliterated"]], words, code) == 0
            cells.append((row[f"{part}_confidence"], is_right))
    return [len(split), *accuracies], cells


def _parts(lists: Mapping[str, Sequence[str]], pattern: str, bench: Bench) -> Iterator[list[str]]:
    rows, cells = [], []
    for code, titles in lists.items():
        name = pattern.format(code)
        figures, own = _parts_row(name, people_of(name, bench.corpora, titles), code)
        if figures:
            rows.append(figures[1:])
            cells += own
            yield [name, f"{figures[0]:,}", *(f"{each:.3f}" for each in figures[1:])]
    yield ["mean", "", *(f"{mean(each):.3f}" for each in zip(*rows, strict=True))]
    for label, some in (
        (f"cells at {SURE} or more", [ok for chance, ok in cells if chance >= SURE]),
        ("cells not marked", [ok for chance, ok in cells if chance >= REVIEW_BELOW]),
        ("cells marked", [ok for chance, ok in cells if chance < REVIEW_BELOW]),
    ):
        yield [label, f"{len(some):,}", "", f"{mean(some):.3f}", ""]


_ACC = ["people", "columns apart", "as one person", "in one cell"]
TABLES: dict[str, Table | Study] = {
    "speed": Table(
        ["rows a second, against transliterate", "peak MB", "transliterate's peak MB"],
        {
            "no-repeats": _speed(50_000, 50_000),
            "million": _speed(1_000_000, 50_000),
        },
    ),
    "own-people": Study(_ACC, lambda bench: _parts(OWN, "{}-en", bench)),
    "foreigners": Study(_ACC, lambda bench: _parts(FOREIGN, "{}-en", bench)),
    "from-english": Study(_ACC, lambda bench: _parts(FOREIGN, "en-{}", bench)),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
