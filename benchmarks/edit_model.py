"""The edit model as a generator: `python -m benchmarks.edit_model CORPORA_DIR [ROW...]`.

Only `training-time` is timed. Dev sets pick epochs and weights; `--split` is what is scored.
"""

from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path

from benchmarks.runner import TIMED, Bench, Table, run
from namerank import compare, evaluate

Options = tuple[str, ...]

_ARABIC = "ar-en"
_EDIT, _PHRASE, _ALONE = "--generator=edit", "--generator=phrase", "--no-rerank"
_PERCEPTRON = _EDIT, _ALONE, "--update=perceptron"
_MIRA = _EDIT, _ALONE  # the default update, with C = 1
_SCORED = {"ACC": "acc", "top 5": "top5", "top 10": "top10", "top 50": "recall"}


@cache
def _results(bench: Bench, corpus: Path, options: Options) -> Path:
    """Kept in a file of their own, since several rows may need them."""
    bench.train(corpus, options)
    return bench.transliterate(corpus).replace(bench.work / f"{corpus.name}{''.join(options)}.tsv")


def _row(name: str, options: Options, baseline: Options, bench: Bench) -> list[str]:
    corpus = bench.corpora / name
    results, references = _results(bench, corpus, options), bench.references(corpus)
    scores = evaluate(results, references).as_dict()
    cells = [f"{scores[measure]:.3f}" for measure in _SCORED.values()]
    if options == baseline:
        return [*cells, ""]
    p = compare(results, _results(bench, corpus, baseline), references)["acc"].p
    return [*cells, f"{p:.4f}"]


def _against_first(corpus: str, systems: Mapping[str, Options]) -> Table:
    first, baseline = next(iter(systems.items()))
    rows = {name: partial(_row, corpus, options, baseline) for name, options in systems.items()}
    return Table([*_SCORED, f"p of ACC against {first}"], rows)


def _updates(corpus: str) -> Table:
    return _against_first(corpus, {f"{corpus}+perceptron": _PERCEPTRON, f"{corpus}+mira": _MIRA})


def _combination(suffix: str, *options: str) -> Table:
    generators = {"both": (_PHRASE, _EDIT), "phrase": (_PHRASE,), "edit": (_EDIT,)}
    systems = {name + suffix: (*chosen, *options) for name, chosen in generators.items()}
    return _against_first(_ARABIC, systems)


TABLES = {
    "ar-en": _updates(_ARABIC),
    "en-zh": _updates("en-zh"),
    "slack": _against_first(
        _ARABIC, {"c=1": _MIRA, **{f"c={c}": (*_MIRA, f"--mira-c={c}") for c in (0.01, 0.0001)}}
    ),
    "combination": _combination("", _ALONE),
    "reranked": _combination("+reranked"),
    "training-time": Table(
        TIMED,
        {
            "timed-peer": lambda bench: bench.peer_alone(bench.corpora / _ARABIC),
            "timed-perceptron": lambda bench: bench.against_peer(
                bench.corpora / _ARABIC, [*_PERCEPTRON, "--generator-epochs=10"]
            ),
        },
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
