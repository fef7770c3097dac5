"""Train and run Phonetisaurus, the peer: `python -m benchmarks.peer CORPORA_DIR [CORPUS...]`."""

import argparse
import importlib.util
import platform
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Usage, in_sequence, measure, print_table


class Alignment(NamedTuple):
    """The options of phonetisaurus-align. The defaults suit two alphabets."""

    seq1_max: int = 2
    seq2_max: int = 2
    seq1_del: bool = False
    seq2_del: bool = True


SPACE_SIGN = "▯"

# The best on each corpus's dev set.
ALIGNMENTS = {
    "en-zh": Alignment(),
    "ar-en": Alignment(),
    "en-ar": Alignment(),
    "ja-en": Alignment(1, 4, False, True),
    "zh-en": Alignment(1, 4, True, False),
}


def train(pairs: Path, model: Path, alignment: Alignment, *, spaced: bool = False) -> Usage:
    """Train a joint 8-gram on a `source<TAB>target` file. Work files go beside the model.

    The targets' symbols are their characters, unless they are already `spaced`.
    """
    lexicon, aligned, arpa = (model.with_suffix(end) for end in (".lexicon", ".aligned", ".arpa"))
    rows = ([source, target if spaced else " ".join(target)] for source, target in read_rows(pairs))
    _write_lines(lexicon, map("\t".join, rows))
    options = [f"--{name}={str(value).lower()}" for name, value in alignment._asdict().items()]
    return in_sequence(
        [
            _run("phonetisaurus-align", [f"--input={lexicon}", f"--ofile={aligned}", *options]),
            _run("estimate-ngram", ["-o", "8", "-t", str(aligned), "-wl", str(arpa)]),
            _run("phonetisaurus-arpa2wfst", [f"--lm={arpa}", f"--ofile={model}"]),
        ]
    )


def decode(
    model: Path, names: Path, lists: Path, *, nbest: int = 50, beam: int | None = None
) -> Usage:
    """Write `name<TAB>cost<TAB>tokens` lines for a file that has one name a line."""
    options = [f"--model={model}", f"--wordlist={names}", f"--nbest={nbest}"]
    if beam is not None:
        options.append(f"--beam={beam}")
    return _run("phonetisaurus-g2pfst", options, stdout=lists)


def write_names(pairs: Path, names: Path) -> int:
    """Write the distinct sources of a pairs file, and count them."""
    sources = dict.fromkeys(source for source, _ in read_rows(pairs))
    _write_lines(names, sources)
    return len(sources)


def write_signed(pairs: Iterable[Sequence[str]], path: Path) -> None:
    """Write full names as the peer can take them: in small letters, with a sign for a space."""
    rows = ("\t".join(pair).lower().replace(" ", SPACE_SIGN) for pair in pairs)
    _write_lines(path, (row for row in rows if not re.search("[_|}]", row)))  # its own signs


def accuracy(lists: Path, pairs: Path) -> float:
    """The share of names whose first candidate is one of their references."""
    best: dict[str, str] = {}
    for source, _, tokens in read_rows(lists):
        best.setdefault(source, tokens.replace(" ", ""))
    references = read_rows(pairs)
    right = {source for source, target in references if best.get(source) == target}
    return len(right) / len({source for source, _ in references})


def _run(program: str, options: Sequence[str], stdout: Path | None = None) -> Usage:
    package = importlib.util.find_spec("phonetisaurus")
    if package is None or package.origin is None:
        raise SystemExit('Phonetisaurus is not installed: run pip install ".[benchmarks]".')
    root, machine = Path(package.origin).parent, platform.machine()
    libraries = {"LD_LIBRARY_PATH": str(root / "lib" / machine)}
    return measure([root / "bin" / machine / program, *options], stdout=stdout, env=libraries)


def read_rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8") as lines:
        return [line.rstrip("\n").split("\t") for line in lines]


def _write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def _figures(corpus: Path, work: Path) -> Iterator[list[str]]:
    def row(step: str, usage: Usage, acc: str = "") -> list[str]:
        times = [f"{usage.seconds:.1f}", f"{usage.cpu_seconds:.1f}"]
        return [corpus.name, step, *times, f"{usage.peak_mb:.0f}", acc]

    model, names, lists = (work / f"{corpus.name}.{end}" for end in ("fst", "names", "lists"))
    alignment = ALIGNMENTS.get(corpus.name, Alignment())
    yield row("training", train(corpus / "train.tsv", model, alignment))
    count = write_names(corpus / "test.tsv", names)
    for label, nbest, beam in (("50-best, beam 500", 50, 500), ("1-best", 1, None)):
        usage = decode(model, names, lists, nbest=nbest, beam=beam)
        acc = accuracy(lists, corpus / "test.tsv")
        yield row(f"{count} names, {label}", usage, f"{acc:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="folders that hold train.tsv and test.tsv")
    parser.add_argument("corpus", nargs="*", default=list(ALIGNMENTS))
    parser.add_argument("--keep", type=Path, help="an existing folder to keep the models in")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = options.keep or Path(scratch)
        print_table(
            ["corpus", "step", "wall seconds", "CPU seconds", "peak MB", "test ACC"],
            (row for name in options.corpus for row in _figures(options.corpora / name, work)),
        )


if __name__ == "__main__":
    main()
