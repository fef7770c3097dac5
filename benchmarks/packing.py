"""What packing the ready-made models costs: `python -m benchmarks.packing PEOPLE [NAME...]`.

The table `rounding` needs the unrounded models, which the script that trains them leaves behind.
"""

import json
import os
import shutil
import sys
from collections.abc import Iterable, Mapping
from functools import partial
from statistics import median

from benchmarks.loose import rank_of_answer
from benchmarks.measure import NAMERANK, Usage, measure
from benchmarks.people_lists import FOREIGN, OWN, WITHOUT_OWN, People, people_of
from benchmarks.ready_made import held_out
from benchmarks.runner import Bench, Table, in_child, run
from namerank import Transliterator
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import unpacked_file
from namerank.storage.state import Saved
from scripts.train_ready_made_models import UNROUNDED

_TIMED, _RUNS = ("en-ru", "zh-en", "ja-en", "th-en"), 3
_GENERIC = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}


def _names(name: str, bench: Bench) -> People:
    """The real people and the held-out words together, since a small difference needs many."""
    code, _ = catalogue.language_of(name)
    own = [] if name in WITHOUT_OWN else OWN.get(code, [])
    names = dict(people_of(name, bench.corpora, [*own, *FOREIGN.get(code, [])]))
    for source, target in held_out(name):
        names[source] = [*names.get(source, []), target]
    return names


def _rounding(name: str, bench: Bench) -> list[str]:
    if not (path := UNROUNDED / catalogue.packed_file(name).name).exists():
        sys.exit(f"First run: python -m scripts.train_ready_made_models {name} --again")
    names, (code, _) = _names(name, bench), catalogue.language_of(name)
    unrounded = Transliterator._holding(Model.restore(Saved(unpacked_file(path))))
    firsts = [
        [each.candidates[0].text for each in model.results(names, 1)]
        for model in (unrounded, Transliterator.load(name))
    ]
    before, after = (
        [rank_of_answer([a], b, code) for a, b in zip(each, names.values(), strict=True)].count(0)
        / len(names)
        for each in firsts
    )
    size = catalogue.packed_file(name).stat().st_size
    cells = f"{before:.3f}", f"{after:.3f}", f"{100 * (before - after):.2f}"
    return [f"{size / 1e6:.2f}", f"{len(names):,}", *cells, f"{_differing(*firsts):,}"]


def _processors(name: str, bench: Bench) -> list[str]:
    """Each side unpacks the model for itself."""
    names, source, results = _names(name, bench), bench.work / "names.txt", bench.work / "results"
    source.write_text("".join(f"{each}\n" for each in names), "utf-8")

    def firsts(label: str, variables: Mapping[str, str]) -> list[str]:
        env = {"NAMERANK_CACHE": os.fspath(bench.work / label), **variables}
        command = [*NAMERANK, "transliterate", name, f"--input={source}", "--format=jsonl", "-n1"]
        measure(command, stdout=results, env=env)
        lines = results.read_bytes().splitlines()
        return [json.loads(line)["candidates"][0]["text"] for line in lines]

    native, generic = firsts("native", {}), firsts("generic", _GENERIC)
    return [f"{len(native):,}", f"{_differing(native, generic):,}"]


def _differing(some: Iterable[str], others: Iterable[str]) -> int:
    return sum(a != b for a, b in zip(some, others, strict=True))


def _first_use(name: str, bench: Bench) -> list[str]:
    folders = {"NUMBA_CACHE_DIR": "kernels", "NAMERANK_CACHE": "models", "XDG_CACHE_HOME": "cache"}
    env = {variable: os.fspath(bench.work / folder) for variable, folder in folders.items()}
    command = [*NAMERANK, "transliterate", name, in_child(_full_name, name)]

    def without(*emptied: str) -> Usage:
        for folder in emptied:
            shutil.rmtree(bench.work / folder, ignore_errors=True)
        return measure(command, env=env)

    runs = [(without(*folders.values()), without("models"), without()) for _ in range(_RUNS)]
    installed, first, later = (median(u.seconds for u in each) for each in zip(*runs, strict=True))
    (kept,) = (bench.work / "models").iterdir()
    return [
        *(f"{later:.2f}", f"{first / later:.1f}", f"{installed / later:.1f}"),
        *(f"{runs[0][1].peak_mb:.0f}", f"{kept.stat().st_size / 1e6:.0f}"),
    ]


def _full_name(name: str) -> str:
    code, into_english = catalogue.language_of(name)
    return next(catalogue.rows_of(catalogue.people_file(code)))[into_english]


TABLES = {
    # First, while this process is still small.
    "first-use": Table(
        ["a later use, seconds", "the first use", "just after installing", "peak MB", "kept MB"],
        {f"timed {name}": partial(_first_use, name) for name in _TIMED},
    ),
    "rounding": Table(
        ["MB", "names", "ACC unrounded", "ACC as bundled", "points lost", "first answers changed"],
        {name: partial(_rounding, name) for name in catalogue.NAMES},
    ),
    "processors": Table(
        ["names", "first answers that differ"],
        {f"generic {name}": partial(_processors, name) for name in catalogue.NAMES},
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
