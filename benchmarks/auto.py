"""`auto-en` against the right model: `python -m benchmarks.auto PEOPLE [NAME...]`.

PEOPLE is a folder of lists with lines of `native⇥latin`.
"""

from collections.abc import Iterator, Mapping, Sequence
from statistics import mean

from benchmarks.loose import rank_of_answer
from benchmarks.people_lists import FOREIGN, OWN, SURE, loaded, people_of
from benchmarks.runner import Bench, Study, run

_COLUMNS = ["names", "its own ACC", "auto-en's ACC", "sent to it"]


def _rows(lists: Mapping[str, Sequence[str]], bench: Bench) -> Iterator[list[str]]:
    figures, sure = [], []
    for code, titles in lists.items():
        name = f"{code}-en"
        people = people_of(name, bench.corpora, titles)
        own, auto = (list(loaded(each).results(people)) for each in (name, "auto-en"))
        right = [
            [rank_of_answer([r.candidates[0].text], people[r.source], code) == 0 for r in results]
            for results in (own, auto)
        ]
        sent = mean(each.model == name for each in auto)
        figures.append([*(sum(each) / len(each) for each in right), sent])
        sure += [ok for ok, r in zip(right[1], auto, strict=True) if (r.confidence or 0) >= SURE]
        yield [name, f"{len(people):,}", *(f"{each:.3f}" for each in figures[-1])]
    yield ["mean", "", *(f"{mean(each):.3f}" for each in zip(*figures, strict=True))]
    yield ["at .8 or more", f"{len(sure):,}", "", f"{mean(sure):.3f}", ""]


TABLES = {
    "own-people": Study(_COLUMNS, lambda bench: _rows(OWN, bench)),
    "foreigners": Study(_COLUMNS, lambda bench: _rows(FOREIGN, bench)),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
