"""Time, memory and size beside Phonetisaurus: `python -m benchmarks.speed CORPUS`.

Every figure is of a whole command. This process imports no namerank, since its own size would put
a floor under the commands' peak memory.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import peer
from benchmarks.measure import NAMERANK, Usage, measure, print_table

Row = tuple[str, str, str, str]


def medians(rounds: int, *commands: Callable[[], Usage]) -> list[float]:
    """Wall seconds. The commands take turns, so that a slow spell of the machine hits them all."""
    runs = [[command().seconds for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*runs, strict=True)]


def row(label: str, theirs: float, ours: float, digits: int = 1) -> Row:
    return label, f"{theirs:,.{digits}f}", f"{ours:,.{digits}f}", f"{ours / theirs:.2f}"


def figures(corpus: Path, work: Path, rounds: int, ablation: Path | None) -> Iterator[Row]:
    model, fst, names, lists = (work / name for name in ("model", "peer.fst", "names", "lists"))
    data = [str(corpus / "train.tsv"), f"--dev={corpus / 'dev.tsv'}", "--jobs=2"]
    count = peer.write_names(corpus / "test.tsv", names)
    measure([*NAMERANK, "train", corpus / "dev.tsv", "-o", model])  # so that kernels are cached

    alignment = peer.ALIGNMENTS.get(corpus.name, peer.Alignment())
    theirs = peer.train(corpus / "train.tsv", fst, alignment)
    training = measure([*NAMERANK, "train", *data, "-o", model])
    yield row("training on two cores, seconds", theirs.seconds, training.seconds)
    yield row("training, CPU seconds", theirs.cpu_seconds, training.cpu_seconds)
    yield row("training, peak MB", theirs.peak_mb, training.peak_mb, 0)
    yield row("model file, MB", fst.stat().st_size / 1e6, model.stat().st_size / 1e6)

    command = [*NAMERANK, "transliterate", str(model), "--jobs=1"]
    for depth, beam in ((50, 500), (1, None)):
        whole = [*command, f"--input={names}", f"-n{depth}"]
        of_peer, own = medians(
            rounds,
            partial(peer.decode, fst, names, lists, nbest=depth, beam=beam),
            partial(measure, whole, stdout=lists),
        )
        yield row(f"names a second, {depth}-best, one thread", count / of_peer, count / own, 0)

    one_name = [*command, names.read_text("utf-8").partition("\n")[0]]
    importing = [sys.executable, "-c", "import numpy, numba"]
    floor, ours = medians(3 * rounds, partial(measure, importing), partial(measure, one_name))
    yield row("one name, seconds, against importing numpy and numba", floor, ours, 2)
    first = measure(one_name, env={"NUMBA_CACHE_DIR": str(work / "no kernels yet")})
    yield row("the same on the first run ever", floor, first.seconds, 2)

    if ablation:
        test = f"--test={corpus / 'test.tsv'}"
        study = measure([*NAMERANK, "ablate", *data, test, "-o", ablation])
        yield row("ablation, seconds, against one training", training.seconds, study.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="holds train.tsv, dev.tsv and test.tsv")
    parser.add_argument("--rounds", type=int, default=5, help="of the short commands")
    parser.add_argument("--ablation", type=Path, help="time `ablate` too, and write it here")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        rows = figures(options.corpus, Path(scratch), options.rounds, options.ablation)
        print_table([options.corpus.name, "peer", "namerank", "ratio"], rows)
    print()


if __name__ == "__main__":
    main()
