"""Measure the published tables again: `python -m benchmarks.tables CORPORA [NAME...]`.

Each benchmark runs as a process of its own, and this one imports no namerank, since its size would
put a floor under every peak memory. Timed tables need an otherwise idle machine.
"""

import argparse
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks import checksums, speed
from benchmarks.measure import print_table
from benchmarks.recipes import LEXICON, RECIPES


class Published(NamedTuple):
    title: str
    needs: Sequence[str]  # corpora
    commands: Sequence[str]  # a module of this package, and its arguments


_ALL = [name for name in RECIPES if name != LEXICON]
_FIGURES = {
    "corpora": Published("Corpora", [], ["checksums {corpora}"]),
    "accuracy": Published(
        "Accuracy",
        ["en-zh", "en-ar", "zh-en", "ar-en", "ja-en", LEXICON],
        ["accuracy {corpora} corpora"],
    ),
    "every-corpus": Published("Every corpus", _ALL, ["efforts {corpora} normal"]),
    "bundled-lexicon": Published(
        "The bundled lexicon", ["zh-en", "ar-en", "ja-en"], ["efforts {corpora} names"]
    ),
    "efforts": Published(
        "Effort", ["en-zh", "ar-en"], ["efforts {corpora} en-zh ar-en en-zh+best ar-en+best"]
    ),
    "cuts": Published("Less data", _ALL, ["efforts {corpora} cut-3000 cut-12000 --split=dev"]),
    "recall": Published("Answers not in the list", _ALL, ["recall {corpora} --split=dev"]),
    "scripts": Published("Other scripts", [], ["accuracy {corpora} scripts"]),
    "full-names": Published(
        "Full names", ["en-ko-full", "en-he-full"], ["full_names {corpora} accuracy matching"]
    ),
    "long-names": Published("Long names", ["en-ko-full"], ["full_names {corpora} words"]),
    "pronunciation": Published("Pronunciation", [], ["pronunciation {corpora}"]),
    "lists": Published(
        "Another system's lists", ["en-zh", "zh-en", LEXICON], ["accuracy {corpora} lists"]
    ),
    "rules": Published("The perceptron's rule", ["en-zh", "ar-en"], ["accuracy {corpora} rules"]),
    "ablation": Published("Feature groups", ["en-zh"], ["ablation {corpora}"]),
    "speed": Published("Speed and size", speed.CORPORA, ["speed {corpora}"]),
    "training-costs": Published(
        "Training the other generators",
        ["ar-en", "ja-en", "en-ar", LEXICON],
        [
            "edit_model {corpora} training-time",
            "substring_decoder {corpora} timed-peer timed-indicator+lexicon",
            "memm {corpora} timed",
        ],
    ),
    "task-costs": Published(
        "A large pool and a large lexicon",
        ["ar-en", "zh-en", "ja-en", LEXICON],
        ["matching {corpora} pool-time", "lexicon {corpora} timed"],
    ),
    "held-out": Published("Ready-made models", [], ["ready_made {corpora} held-out"]),
    "other-corpora": Published(
        "Ready-made models on other corpora",
        [name for name in _ALL if name != "en-zh-wikidata"],
        ["ready_made {corpora} other-corpora"],
    ),
    "house-style": Published(
        "A house style",
        ["en-zh", "en-ru", "en-ja", "en-he", "en-he-full"],
        ["ready_made {corpora} house-style"],
    ),
    "server": Published("The server", ["en-ru"], ["server {corpora}"]),
    "page": Published("The page", ["en-ru"], ["page {corpora}"]),
    "scale": Published("Scale", ["en-zh"], ["scale {corpora}/en-zh/train.tsv"]),
}
_PAPERS = {
    "combination": Published(
        "Combining generators", ["ar-en"], ["edit_model {corpora} combination reranked"]
    ),
    "matching": Published(
        "Matching", ["ar-en", "zh-en", "ja-en"], ["matching {corpora} transcriptions"]
    ),
    "consonants": Published("Consonant affinity", [], ["matching {corpora} consonants"]),
    "rhymes": Published("Rhymes", [], ["matching {corpora} rhymes"]),
    "mira": Published("MIRA", ["ar-en", "en-zh"], ["edit_model {corpora} ar-en en-zh slack"]),
    "substring-decoder": Published(
        "Substring decoding", ["ja-en", LEXICON], ["substring_decoder {corpora} accuracy"]
    ),
    "aligners": Published(
        "Fixed points and other aligners", ["en-ar"], ["memm {corpora} aligners"]
    ),
    "memm-features": Published("The MEMM's features", ["en-ar"], ["memm {corpora} features"]),
    "persian": Published("The MEMM on Persian", [], ["memm {corpora} persian"]),
    "choice": Published(
        "The choice among candidates", ["ar-en", LEXICON], ["lexicon {corpora} choice"]
    ),
}
TABLES: Mapping[str, Published] = _FIGURES | _PAPERS


def reprint(name: str, corpora: Path) -> bool:
    """Print a table under its heading, and say whether all its commands succeeded."""
    table, statuses = TABLES[name], []
    print(f"## {table.title} (`{name}`)\n", flush=True)
    for command in table.commands:
        module, *words = (word.format(corpora=corpora) for word in command.split())
        line = [sys.executable, "-m", f"benchmarks.{module}", *words]
        statuses.append(subprocess.run(line, check=False).returncode)
    return not any(statuses)


def main(arguments: Sequence[str] | None = None) -> int:
    known = ", ".join(TABLES)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, nargs="?", help="as benchmarks.corpora writes them")
    parser.add_argument("names", nargs="*", default=list(TABLES), help=f"of {known}")
    parser.add_argument("--list", action="store_true", help="show what each name stands for")
    options = parser.parse_args(arguments)
    if options.list:
        rows = ([name, table.title, ", ".join(table.needs)] for name, table in TABLES.items())
        print_table(["name", "table", "corpora"], rows)
        return 0
    if options.corpora is None:
        parser.error("name the folder of corpora, or give --list.")
    for name in options.names:
        if name not in TABLES:
            parser.error(f"there is no table {name!r}. Choose from {known}.")

    # Checked first, since a run can take hours.
    needed = dict.fromkeys(corpus for name in options.names for corpus in TABLES[name].needs)
    if missing := [corpus for corpus in needed if not checksums.is_built(options.corpora, corpus)]:
        remedy = shlex.join(["benchmarks.corpora", "CHECKOUTS", str(options.corpora), *missing])
        parser.error(f"{options.corpora} lacks {', '.join(missing)}. Run:\n  python -m {remedy}")
    if changed := [corpus for corpus in needed if checksums.differences(options.corpora, corpus)]:
        print(f"Not as the published figures had them: {', '.join(changed)}.\n", file=sys.stderr)

    if failed := [name for name in options.names if not reprint(name, options.corpora)]:
        print(f"These tables failed, as said above: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
