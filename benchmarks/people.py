"""Real people's full names: `python -m benchmarks.people PEOPLE [NAME...]`.

PEOPLE is a folder of lists with lines of `native⇥latin`. Each row of the table `people` rewrites
its model's figures, which `namerank models` shows.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import iuliia
from anyascii import anyascii
from pypinyin import lazy_pinyin

from benchmarks.loose import Score, score
from benchmarks.people_lists import FOREIGN, OWN, WITHOUT_OWN, answers, loaded, people_of
from benchmarks.ready_made import record
from benchmarks.runner import Bench, Table, run
from namerank import Transliterator
from namerank.ready_made import catalogue

_TIMED, _RUNS = ("ru-en", "ar-en", "he-en", "zh-en", "ko-en", "en-ru", "en-ar", "en-ko"), 5

_Tool = Callable[[str], Sequence[str]]


def _other_tools(name: str) -> Iterator[tuple[str, _Tool]]:
    """A tool with several settings is tried with each, and gets its best."""
    code, into_english = catalogue.language_of(name)
    if not into_english:
        return
    yield "anyascii", lambda text: [anyascii(text)]
    if code == "zh":
        yield "pypinyin", lambda text: [" ".join(lazy_pinyin(text, v_to_u=True))]
    if code == "ru":
        for _, schema in iuliia.schemas.items():
            yield "iuliia", partial(_by_schema, schema)
    if code in ("uk", "el", "ka"):
        yield (
            "passport table",
            lambda text: [loaded(name).transliterate(text, standard="passport")[0].text],
        )
    if code in ("ar", "fa"):
        from arabic_name_romanizer import transliterate

        def romanized(country: str | None, text: str) -> list[str]:
            return [each.text for each in transliterate(text, top_k=10, country=country)]

        for country in (None, "IR"):
            yield "arabic-name-romanizer", partial(romanized, country)


def _by_schema(schema: iuliia.Schema, text: str) -> list[str]:
    return [schema.translate(text)]


def _row(name: str, bench: Bench) -> list[str]:
    code, _ = catalogue.language_of(name)
    own, foreign = ["", "", "", "", ""], ["", "", ""]
    if code in OWN and name not in WITHOUT_OWN:
        people = people_of(name, bench.corpora, OWN[code])
        given = answers(name, people)
        found, sure = given.score, given.sure
        figures = _rounded(found)
        own = [*_cells(found), f"{sum(sure):,} of {len(sure):,}", ""]
        others = [
            (score({each: tool(each) for each in people}, people, code), title)
            for title, tool in _other_tools(name)
        ]
        if others:
            best, title = max(others)
            figures |= {"other_tool": title, "other_acc": round(best.acc, 3)}
            own[-1] = f"{best.acc:.3f} {title}"
        record(name, {"people": figures})
    if code in FOREIGN:
        found = answers(name, people_of(name, bench.corpora, FOREIGN[code])).score
        foreign = _cells(found)
        record(name, {"foreigners": _rounded(found)})
    return own + foreign


def _speed(name: str, bench: Bench) -> list[str]:
    """On one thread, against the same model without its parser, which goes word by word."""
    code, _ = catalogue.language_of(name)
    models = loaded(name), Transliterator._holding(replace(loaded(name)._trained, parser=None))
    cells = []
    for lists in (OWN[code], FOREIGN[code]):
        names = list(people_of(name, bench.corpora, lists))
        runs = [[_seconds(model, names) for model in models] for _ in range(_RUNS)]
        whole, plain = map(min, zip(*runs, strict=True))
        cells += [f"{len(names) / whole:,.0f}", f"{plain / whole:.2f}"]
    return cells


def _seconds(model: Transliterator, names: Sequence[str]) -> float:
    start = time.process_time()
    list(model.results(names, 10, jobs=1))
    return time.process_time() - start


def _rounded(found: Score) -> dict[str, object]:
    return {key: round(value, 3) for key, value in found._asdict().items()}


def _cells(found: Score) -> list[str]:
    return [f"{found.names:,}", f"{found.acc:.3f}", f"{found.top10:.3f}"]


_COLUMNS = ["own people", "ACC", "top 10", "right at .8 or more", "the best other tool"]
TABLES = {
    "people": Table(
        [*_COLUMNS, "foreigners", "ACC", "top 10"],
        {
            name: partial(_row, name)
            for name in catalogue.NAMES
            if catalogue.language_of(name)[0] in OWN
        },
    ),
    "speed": Table(
        ["own people a second", "ratio", "foreigners a second", "ratio"],
        {f"timed {name}": partial(_speed, name) for name in _TIMED},
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
