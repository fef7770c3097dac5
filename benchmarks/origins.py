"""What a country adds, and how far confidence holds: `python -m benchmarks.origins PEOPLE`.

PEOPLE is the folder that `benchmarks.people` reads.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from benchmarks import people_lists as lists
from benchmarks.people_lists import TAIWAN, answers, countries_of, people_of
from benchmarks.runner import Bench, Study, Table, run
from namerank.orthography.words import WORD_SEPARATORS
from namerank.ready_made import catalogue
from scripts.ready_made.english import without_accents
from scripts.ready_made.origin_names import origin_names

_MORE_LISTS = {"zh": ["zh-cedict-foreign", TAIWAN], "ja": ["ja-jmnedict-katakana"]}
_BINS = 5
_AS_SPACES = str.maketrans(dict.fromkeys(WORD_SEPARATORS, " "))


@cache
def _labelled_names() -> set[str]:
    return {without_accents(row.name) for row in origin_names()}


def _is_unlisted(latin: str) -> bool:
    """The model-labelled tables have well-known bearers' surnames, and so some politicians'."""
    return without_accents(latin.lower()).translate(_AS_SPACES).split()[-1] not in _labelled_names()


def _given_countries(name: str, bench: Bench) -> list[str]:
    code, into_english = catalogue.language_of(name)
    (title,) = lists.WORLD[code]
    people = people_of(name, bench.corpora, [title])
    unlisted = {a: b for a, b in people.items() if _is_unlisted(b[0] if into_english else a)}
    countries, cells = countries_of(name, bench.corpora, title), []
    for some in (people, unlisted):
        scores = (answers(name, some, given).score for given in (None, countries))
        cells += [f"{len(some):,}", *(f"{each.acc:.3f}" for each in scores)]
    return cells


def _given_taiwan(bench: Bench) -> list[str]:
    people = people_of("zh-en", bench.corpora, [TAIWAN])
    scores = (answers("zh-en", people, each).score for each in (None, dict.fromkeys(people, "TW")))
    return [f"{len(people):,}", *(f"{each.acc:.3f}" for each in scores), "", "", ""]


def _confidence(bench: Bench) -> Iterator[Sequence[str]]:
    """With no hint. Each list counts once for each direction."""
    errors, sure, names = [], [], 0
    for name in catalogue.NAMES:
        code, _ = catalogue.language_of(name)
        own = [] if name in lists.WITHOUT_OWN else lists.OWN.get(code, [])
        for title in [*own, *lists.FOREIGN.get(code, []), *_MORE_LISTS.get(code, [])]:
            found = answers(name, people_of(name, bench.corpora, [title]))
            errors.append(found.predictions.calibration_error(_BINS))
            sure += found.sure.tolist()
            names += found.score.names
            figures = found.score.acc, found.predictions.chances.mean(), errors[-1]
            counts = f"{found.score.names:,}", f"{found.sure.sum():,} of {len(found.sure):,}"
            yield [f"{name} on {title}", counts[0], *(f"{a:.3f}" for a in figures), counts[1]]
    yield ["all", f"{names:,}", "", "", f"{np.mean(errors):.3f}", f"{sum(sure):,} of {len(sure):,}"]


_HINTS = ["ACC with no hint", "given the country"]
TABLES: dict[str, Table | Study] = {
    "countries": Table(
        ["names", *_HINTS, "names with an unlisted last word", *_HINTS],
        {
            name: partial(_given_countries, name)
            for name in catalogue.NAMES
            if catalogue.language_of(name)[0] in lists.WORLD
        }
        | {"zh-en on Taiwan": _given_taiwan},
    ),
    "confidence": Study(
        ["names", "ACC", "mean confidence", "calibration error", "right at .8 or more"], _confidence
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
