"""Time, memory and size beside Phonetisaurus: `python -m benchmarks.speed CORPORA [CORPUS...]`.

Every figure is of a whole command. This process imports no namerank, since its own size would put
a floor under the commands' peak memory.
"""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from benchmarks import peer
from benchmarks.measure import NAMERANK, Usage, in_turns, measure, print_table

Row = tuple[str, str, str, str]

CORPORA = ["en-zh", "en-he", "en-ko", "en-ru", "en-ko-full"]
_MAX_NAMES = 10_000


def medians(rounds: int, *commands: Callable[[], Usage]) -> list[float]:
    """Wall seconds."""
    return [statistics.median(run.seconds for run in runs) for runs in in_turns(rounds, *commands)]


def row(label: str, theirs: float, ours: float, digits: int = 1) -> Row:
    return label, f"{theirs:,.{digits}f}", f"{ours:,.{digits}f}", f"{ours / theirs:.2f}"


class Trial:
    """Both programs on one corpus."""

    def __init__(self, corpus: Path, work: Path, rounds: int) -> None:
        self.corpus, self.work, self.rounds = corpus, work, rounds
        self.model, self.fst = work / "model", work / "peer.fst"
        self.data = [str(corpus / "train.tsv"), f"--dev={corpus / 'dev.tsv'}", "--jobs=2"]
        self.transliterate = [*NAMERANK, "transliterate", str(self.model)]
        self.has_full_names = corpus.name.endswith("-full")

    def training(self, ablation: Path | None) -> Iterator[Row]:
        pairs = self.corpus / "train.tsv"
        if self.has_full_names:
            peer.write_signed(peer.read_rows(pairs), pairs := self.work / "signed.tsv")
        alignment = peer.ALIGNMENTS.get(self.corpus.name, peer.Alignment())
        theirs = peer.train(pairs, self.fst, alignment)
        ours = measure([*NAMERANK, "train", *self.data, "-o", self.model])
        yield row("training on two cores, seconds", theirs.seconds, ours.seconds)
        yield row("training, CPU seconds", theirs.cpu_seconds, ours.cpu_seconds)
        yield row("training, peak MB", theirs.peak_mb, ours.peak_mb, 0)
        yield row("model file, MB", self.fst.stat().st_size / 1e6, self.model.stat().st_size / 1e6)
        if ablation:
            test = f"--test={self.corpus / 'test.tsv'}"
            study = measure([*NAMERANK, "ablate", *self.data, test, "-o", ablation])
            yield row("ablation, seconds, against one training", ours.seconds, study.seconds)

    def decoding(self) -> Iterator[Row]:
        test, names, lists = (self.work / name for name in ("test.tsv", "names", "lists"))
        pairs = (self.corpus / "test.tsv").read_text("utf-8").splitlines(keepends=True)
        test.write_text("".join(pairs[:_MAX_NAMES]), "utf-8")
        count, accuracies = peer.write_names(test, names), []
        command = [*self.transliterate, f"--input={names}", "--jobs=1"]
        for options, depth, beam in ((["-n50"], 50, 500), (["--fast", "-n1"], 1, None)):
            of_peer, own = medians(
                self.rounds,
                partial(peer.decode, self.fst, names, lists, nbest=depth, beam=beam),
                partial(measure, [*command, *options], stdout=lists),
            )
            label = f"names a second on one thread, `{' '.join(options)}`"
            yield row(label, count / of_peer, count / own, 0)
            measure([*NAMERANK, "evaluate", lists, test, "--json"], stdout=self.work / "scores")
            accuracies.append(json.loads((self.work / "scores").read_text("utf-8"))["acc"])
        yield row("test ACC of `--fast`, against the default's", accuracies[0], accuracies[1], 4)

    def starting(self) -> Iterator[Row]:
        one_name = [*self.transliterate, peer.read_rows(self.corpus / "test.tsv")[0][0]]
        importing = [sys.executable, "-c", "import numpy, numba"]
        commands = partial(measure, importing), partial(measure, one_name)
        floor, warm = medians(3 * self.rounds, *commands)
        yield row("one name, seconds, against importing numpy and numba", floor, warm, 2)

        def with_no_kernels() -> Usage:
            empty = tempfile.mkdtemp(dir=self.work)
            return measure(one_name, env={"NUMBA_CACHE_DIR": empty, "XDG_CACHE_HOME": empty})

        (first,) = medians(self.rounds, with_no_kernels)
        yield row("the first answer ever, against a warm one", warm, first, 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="folders that hold train, dev and test.tsv")
    parser.add_argument("corpus", nargs="*", default=CORPORA)
    parser.add_argument("--rounds", type=int, default=3, help="of the short commands")
    parser.add_argument("--ablation", type=Path, help="time `ablate` too, and write it here")
    options = parser.parse_intermixed_args()
    measure([*NAMERANK, "warm-up"])
    for name in options.corpus:
        with tempfile.TemporaryDirectory() as scratch:
            trial = Trial(options.corpora / name, Path(scratch), options.rounds)
            rows = trial.training(options.ablation)
            if not trial.has_full_names:
                rows = chain(rows, trial.decoding(), trial.starting())
            print_table([name, "peer", "namerank", "ratio"], rows)
        print()


if __name__ == "__main__":
    main()
