"""The substring decoder on ja-en: `python -m benchmarks.substring_decoder CORPORA_DIR [ROW...]`."""

from benchmarks import noisy_channel
from benchmarks.runner import ALONE, TIMED, Bench, Row, Table, in_child, run

_CORPUS = "ja-en"


def _options(bench: Bench, tuning: str, lexicon: bool) -> list[str]:
    return [f"--tuning={tuning}", *(bench.lexicon_options() if lexicon else ())]


def _baseline(*, lexicon: bool) -> Row:
    def row(bench: Bench) -> list[str]:
        corpus = bench.corpora / _CORPUS
        files = corpus / "train.tsv", bench.references(corpus)
        results = in_child(noisy_channel.transliterate, *files, bench.lexicons() if lexicon else ())
        return [*bench.scores(results, corpus), "", ""]

    return row


def _alone(tuning: str, *options: str, lexicon: bool = False) -> Row:
    return lambda bench: bench.generator_alone(
        bench.corpora / _CORPUS, [*_options(bench, tuning, lexicon), *options]
    )


def _timed(tuning: str, *, lexicon: bool = False) -> Row:
    return lambda bench: bench.against_peer(
        bench.corpora / _CORPUS, _options(bench, tuning, lexicon)
    )


TABLES = {
    "accuracy": Table(
        ALONE,
        {
            "noisy-channel": _baseline(lexicon=False),
            "mert": _alone("mert"),
            "hybrid": _alone("hybrid"),
            "indicator": _alone("indicator"),
            "noisy-channel+lexicon": _baseline(lexicon=True),
            "mert+lexicon": _alone("mert", lexicon=True),
            "hybrid+lexicon": _alone("hybrid", lexicon=True),
            "indicator+lexicon": _alone("indicator", lexicon=True),
            "hybrid+lexicon+pruning": _alone("hybrid", "--min-operation-count=3", lexicon=True),
            "indicator+lexicon+pruning": _alone(
                "indicator", "--min-operation-count=3", lexicon=True
            ),
        },
    ),
    "timed": Table(
        TIMED,
        {
            "timed-peer": lambda bench: bench.peer_alone(bench.corpora / _CORPUS),
            "timed-hybrid": _timed("hybrid"),
            "timed-indicator": _timed("indicator"),
            "timed-hybrid+lexicon": _timed("hybrid", lexicon=True),
            "timed-indicator+lexicon": _timed("indicator", lexicon=True),
        },
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
