"""`auto-en` against the right model: `python -m benchmarks.auto PEOPLE [NAME...]`.

PEOPLE is a folder of lists with lines of `native⇥latin`.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from statistics import mean

from benchmarks.loose import rank_of_answer
from benchmarks.people_lists import FOREIGN, OWN, SURE, People, loaded, people_of
from benchmarks.runner import Bench, Study, run
from namerank import Result

_COLUMNS = ["names", "its own ACC", "auto-en's ACC", "sent to it"]


def _answered(name: str, people: People) -> tuple[list[Result], float]:
    list(loaded(name).results(list(people)[:50], jobs=1))  # so that loading is not timed
    start = time.process_time()
    return list(loaded(name).results(people, jobs=1)), time.process_time() - start


def _rows(lists: Mapping[str, Sequence[str]], bench: Bench) -> Iterator[list[str]]:
    figures, sure = [], []
    for code, titles in lists.items():
        name = f"{code}-en"
        people = people_of(name, bench.corpora, titles)
        (own, own_seconds), (auto, seconds) = _answered(name, people), _answered("auto-en", people)
        right = [
            [rank_of_answer([r.candidates[0].text], people[r.source], code) == 0 for r in results]
            for results in (own, auto)
        ]
        sent = mean(each.model == name for each in auto)
        figures.append([*map(mean, right), sent, own_seconds / seconds])
        sure += [ok for ok, r in zip(right[1], auto, strict=True) if (r.confidence or 0) >= SURE]
        yield [name, f"{len(people):,}", *(f"{each:.3f}" for each in figures[-1])]
    yield ["mean", "", *(f"{mean(each):.3f}" for each in zip(*figures, strict=True))]
    yield ["at .8 or more", f"{len(sure):,}", "", f"{mean(sure):.3f}", "", ""]


TABLES = {
    "own-people": Study([*_COLUMNS, "speed ratio"], lambda bench: _rows(OWN, bench)),
    "foreigners": Study([*_COLUMNS, "speed ratio"], lambda bench: _rows(FOREIGN, bench)),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
