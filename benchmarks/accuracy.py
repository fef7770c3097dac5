"""Accuracy beside Phonetisaurus, with default settings: `python -m benchmarks.accuracy CORPORA`."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from benchmarks import peer
from benchmarks.geonames import ALPHABETS
from benchmarks.measure import NAMERANK, measure
from benchmarks.runner import Bench, Row, Table, run
from namerank import Transliterator, compare, evaluate, read_nbest, read_pairs
from namerank.data.pairs import training_pairs
from namerank.reranking.training import train_ranker
from namerank.settings import Settings, TrainingOptions
from namerank.training.steps import train

ALL_CORES = f"--jobs={os.cpu_count()}"
COLUMNS = ["Phonetisaurus", "generator", "reranked", "p", "Mean F", "MRR", "recall at 50"]
# How many of `Bench.lexicons` a row uses.
LEXICONS = {"": 0, "+census": 1, "+census+wordfreq": 2}
RULES = {
    "plain": Settings(margin=0, warm_start=False),
    "margin": Settings(warm_start=False),
    "warm start": Settings(margin=0),
    "both": Settings(),
}


@cache
def peer_model(bench: Bench, corpus: Path) -> Path:
    model = bench.work / f"{corpus.name}.fst"
    peer.train(corpus / "train.tsv", model, peer.ALIGNMENTS.get(corpus.name, peer.Alignment()))
    return model


@cache
def peer_lists(bench: Bench, corpus: Path, split: str, nbest: int) -> Path:
    """The peer's lists for the names of one set, with its default beam."""
    names, lists = bench.work / "peer.names", bench.work / f"{corpus.name}.{split}.{nbest}-best"
    peer.write_names(corpus / f"{split}.tsv", names)
    peer.decode(peer_model(bench, corpus), names, lists, nbest=nbest)
    return lists


def side_by_side(bench: Bench, corpus: Path, lexicons: int = 0) -> list[str]:
    references = bench.references(corpus)
    theirs = list(read_nbest(peer_lists(bench, corpus, bench.split, 1), "phonetisaurus"))
    bench.train(corpus, [ALL_CORES, *bench.lexicon_options()[:lexicons]])
    generator = evaluate(bench.transliterate(corpus, ALL_CORES, "--no-rerank"), references)
    results = bench.transliterate(corpus, ALL_CORES)
    ours, versus = evaluate(results, references), compare(theirs, results, references)["acc"]
    figures = versus.a, generator.acc, ours.acc, versus.p, ours.mean_f, ours.mrr, ours.recall
    return _cells(figures)


def corpus_row(name: str, lexicons: int, bench: Bench) -> list[str]:
    return side_by_side(bench, bench.corpora / name, lexicons)


def script_row(name: str, bench: Bench) -> list[str]:
    folder = bench.work / "geonames"
    if not folder.exists():
        measure([sys.executable, "-m", "benchmarks.geonames", folder])
    return side_by_side(bench, folder / name)


def lists_row(name: str, lexicons: int, bench: Bench) -> list[str]:
    """Learn from the peer's dev lists and rerank its test lists."""
    corpus, results = bench.corpora / name, bench.work / "results.tsv"
    dev, test = (peer_lists(bench, corpus, split, 50) for split in ("dev", "test"))
    figures = [evaluate(read_nbest(test, "phonetisaurus"), corpus / "test.tsv").acc]
    training = [*NAMERANK, "train-reranker", str(dev), str(corpus / "dev.tsv")]
    training += ["--from=phonetisaurus", f"-o{bench.model}", *bench.lexicon_options()[:lexicons]]
    for pairs in ([], [f"--pairs={corpus / 'train.tsv'}"]):
        measure([*training, *pairs])
        measure([*NAMERANK, "rerank", bench.model, test, "--from=phonetisaurus"], stdout=results)
        figures.append(evaluate(results, corpus / "test.tsv").acc)
    return _cells(figures)


def rule_row(name: str, bench: Bench) -> list[str]:
    """Always on dev, since this is how the default was chosen. The rules share one set of lists."""
    corpus, figures = bench.corpora / name, []
    dev = read_pairs(corpus / "dev.tsv")
    model, training_set = train(
        TrainingOptions(), *map(training_pairs, (corpus / "train.tsv", dev))
    )
    assert training_set is not None
    for settings in RULES.values():
        ranker = train_ranker(training_set, [group.name for group in model.groups], settings)
        results = Transliterator._holding(replace(model, ranker=ranker)).results(dict(dev))
        figures.append(evaluate(results, dev).acc)
    return _cells(figures)


def _cells(figures: Sequence[float]) -> list[str]:
    return [f"{figure:.4f}" for figure in figures]


def main() -> None:
    corpora: dict[str, Row] = {
        name + suffix: partial(corpus_row, name, count)
        for name in ("en-zh", "en-ar", "zh-en", "ar-en", "ja-en")
        for suffix, count in LEXICONS.items()
        if name.endswith("-en") or not count
    }
    lists: dict[str, Row] = {
        "en-zh-lists": partial(lists_row, "en-zh", 0),
        "zh-en-lists+census": partial(lists_row, "zh-en", 1),
    }
    rules: dict[str, Row] = {
        f"{name}-rules": partial(rule_row, name) for name in ("en-zh", "ar-en")
    }
    tables = {
        "corpora": Table(COLUMNS, corpora),
        "scripts": Table(COLUMNS, {name: partial(script_row, name) for name in ALPHABETS}),
        "lists": Table(["as given", "reranked", "reranked with --pairs"], lists),
        "rules": Table(list(RULES), rules),
    }
    run(__doc__, tables)


if __name__ == "__main__":
    main()
