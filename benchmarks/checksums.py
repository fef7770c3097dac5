"""Are these the corpora of the published figures? `python -m benchmarks.checksums CORPORA`"""

import argparse
import csv
import hashlib
from pathlib import Path

from benchmarks.measure import print_table
from benchmarks.recipes import RECIPES, files

EXPECTED = Path(__file__).with_suffix(".tsv")
COLUMNS = ["corpus", "lines (train; dev; test)", "against the published figures' corpus"]


def differences(corpora: Path, name: str) -> list[str]:
    """How a corpus's files differ from those that the figures were measured on."""
    with EXPECTED.open(encoding="utf-8", newline="") as lines:
        expected = {row["file"]: row for row in csv.DictReader(lines, delimiter="\t")}
    found = []
    for file in files(name):
        content, size = (corpora / file).read_bytes(), int(expected[file]["bytes"])
        if len(content) != size:
            found.append(f"{file} has {len(content):,} bytes, not {size:,}")
        elif hashlib.sha256(content).hexdigest() != expected[file]["sha256"]:
            found.append(f"{file} has another SHA-256")
    return found


def is_built(corpora: Path, name: str) -> bool:
    return all((corpora / file).is_file() for file in files(name))


def row(corpora: Path, name: str) -> list[str]:
    """The cells under `COLUMNS`."""
    if not is_built(corpora, name):
        return [name, "", "not built"]
    lines = ((corpora / file).read_bytes().count(b"\n") for file in files(name))
    found = differences(corpora, name)
    verdict = f"DIFFERENT: {'; '.join(found)}" if found else "identical"
    return [name, "; ".join(f"{count:,}" for count in lines), verdict]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="holds a folder for each corpus")
    corpora = parser.parse_args().corpora
    print_table(COLUMNS, (row(corpora, name) for name in RECIPES))
    print()


if __name__ == "__main__":
    main()
