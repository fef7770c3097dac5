"""The MEMM and the aligners: `python -m benchmarks.memm CORPORA_DIR [ROW...]`."""

from benchmarks import persian
from benchmarks.runner import ALONE, TIMED, Bench, Row, Table, in_child, run

_CORPUS = "en-ar"
_FIXED, _STRAIGHT = "--aligner=fixed-point", "--aligner=straight-line"
_MEMM = "--generator=memm"
_PAPERS_BEST = "--memm-templates=f1,f2,f3,f7"


def _arabic(*options: str) -> Row:
    return lambda bench: bench.generator_alone(bench.corpora / _CORPUS, options)


def _persian(corpus: str, aligner: str) -> Row:
    def row(bench: Bench) -> list[str]:
        if not (bench.work / corpus).exists():
            in_child(persian.write_corpora, bench.work)
        return bench.generator_alone(bench.work / corpus, [_MEMM, aligner])

    return row


TABLES = {
    "aligners": Table(
        ALONE,
        {
            "memm+straight-line": _arabic(_MEMM, _STRAIGHT),
            "memm+fixed-point": _arabic(_MEMM, _FIXED),
            "memm+em": _arabic(_MEMM),
            "phrase+straight-line": _arabic(_STRAIGHT),
            "phrase+fixed-point": _arabic(_FIXED),
            "phrase+em": _arabic(),
        },
    ),
    "features": Table(
        ALONE,
        {
            **{f"cv-type-{n}": _arabic(_MEMM, _FIXED, f"--cv-type={n}") for n in range(3)},
            "f1,f2,f3,f7": _arabic(_MEMM, _FIXED, _PAPERS_BEST),
            "f1,f2,f3,f7+straight-line": _arabic(_MEMM, _STRAIGHT, _PAPERS_BEST),
        },
    ),
    "persian": Table(
        ALONE,
        {
            f"{direction}{variant}": _persian(f"{direction}{forms}", aligner)
            for direction in ("en-fa", "fa-en")
            for variant, forms, aligner in (
                ("+straight-line", "", _STRAIGHT),
                ("+fixed-point", "", _FIXED),
                ("+fixed-point+forms", "-forms", _FIXED),
            )
        },
    ),
    "timed": Table(
        TIMED,
        {
            "timed-peer": lambda bench: bench.peer_alone(bench.corpora / _CORPUS),
            "timed-memm": lambda bench: bench.against_peer(
                bench.corpora / _CORPUS, [_MEMM, _FIXED]
            ),
        },
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
