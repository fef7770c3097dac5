"""What each feature group is worth on en-zh: `python -m benchmarks.ablation CORPORA_DIR`."""

import csv
from collections.abc import Iterator

from benchmarks.measure import NAMERANK, measure
from benchmarks.runner import Bench, Study, run

_COLUMNS = ["ACC without it", "p against all groups", "ACC with only it and the generator's score"]


def _groups(bench: Bench) -> Iterator[list[str]]:
    corpus, study = bench.corpora / "en-zh", bench.work / "study"
    sets = [f"--dev={corpus / 'dev.tsv'}", f"--test={bench.references(corpus)}"]
    measure([*NAMERANK, "ablate", corpus / "train.tsv", *sets, "-o", study])
    with (study / "ablation.csv").open(encoding="utf-8", newline="") as lines:
        rows = {row["setting"]: row for row in csv.DictReader(lines)}
    acc = {setting: f"{float(row['acc']):.3f}" for setting, row in rows.items()}
    for setting, row in rows.items():
        kind, _, group = setting.partition(":")
        if kind == "without":
            yield [group, acc[setting], f"{float(row['acc_p']):.4f}", acc[f"only:{group}"]]
    yield [f"(all groups: {acc['all']}; not reranked: {acc['generator']})", "", "", ""]


if __name__ == "__main__":
    run(__doc__, {"groups": Study(_COLUMNS, _groups)})
