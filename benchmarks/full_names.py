"""Names of several words: `python -m benchmarks.full_names CORPORA [TABLE...]`."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import peer
from benchmarks.accuracy import ALL_CORES, peer_lists, peer_model
from benchmarks.measure import NAMERANK, measure
from benchmarks.runner import SCORED, Bench, Row, Study, Table, run
from benchmarks.speed import medians
from namerank import Matcher, evaluate, read_nbest, read_pairs, write_pairs

CORPORA = ("en-ko-full", "en-he-full")
_TIMED_PAIRS, _TIMED_WORDS, _ROUNDS = 10_000, 2000, 3
_LONGEST_WORD = 9  # twenty such words fit the limit on a name
_MATCHER_PAIRS, _QUERIES = 3000, 1000


def accuracy_row(name: str, words: str, bench: Bench) -> list[str]:
    corpus = bench.corpora / name
    bench.train(corpus, [ALL_CORES, f"--words={words}"])
    results = bench.transliterate(corpus, ALL_CORES)
    firsts = {source: entries[0].text for source, entries in read_nbest(results, "tsv")}
    return _cells(bench, corpus, results, firsts)


def peer_row(name: str, bench: Bench) -> list[str]:
    """The peer takes a name as one string, with a sign for its spaces."""
    corpus = bench.corpora / name
    signed = _with_signed_spaces(bench, corpus)
    lists = read_nbest(peer_lists(bench, signed, bench.split, 50), "phonetisaurus")
    found = {_spaced(source): [_spaced(e.text) for e in entries] for source, entries in lists}
    references = {pair.source.lower(): pair.source for pair in read_pairs(bench.references(corpus))}
    results = {references[source]: texts for source, texts in found.items() if source in references}
    return _cells(bench, corpus, results, {s: texts[0] for s, texts in results.items() if texts})


def _cells(
    bench: Bench, corpus: Path, results: Path | dict[str, list[str]], firsts: dict[str, str]
) -> list[str]:
    pairs = read_pairs(bench.references(corpus))
    sizes = {source: len(source.split()) for source, _ in pairs}
    alike = {source for source, target in pairs if len(target.split()) == sizes[source]}
    short = sum(len(firsts.get(source, "").split()) < sizes[source] for source in alike)
    return [*bench.scores(results, corpus), f"{short / len(alike):.1%}"]


def _with_signed_spaces(bench: Bench, corpus: Path) -> Path:
    folder = bench.work / f"{corpus.name}-signed"
    folder.mkdir(exist_ok=True)
    for split in ("train", bench.split):
        peer.write_signed(read_pairs(corpus / f"{split}.tsv"), folder / f"{split}.tsv")
    return folder


def _spaced(text: str) -> str:
    return text.replace(peer.SPACE_SIGN, " ").strip()


def _time_by_words(bench: Bench) -> Iterator[list[str]]:
    """The same distinct words in names of each length, less the time of a single word."""
    corpus, lists = bench.work / "sample", bench.work / "lists"
    corpus.mkdir()
    for split in ("train", "dev", "test"):
        pairs = read_pairs(bench.corpora / CORPORA[0] / f"{split}.tsv")
        write_pairs(pairs[:_TIMED_PAIRS], corpus / f"{split}.tsv")
    bench.train(corpus, [ALL_CORES])
    fst = peer_model(bench, _with_signed_spaces(bench, corpus))
    sources = " ".join(pair.source for pair in read_pairs(corpus / "train.tsv")).lower()
    plain = {word for word in sources.split() if word.isascii() and word.isalpha()}
    short = sorted(word for word in plain if len(word) <= _LONGEST_WORD)
    words = random.Random(0).sample(short, _TIMED_WORDS)
    commands = []
    for size, count in ((1, 1), (2, _TIMED_WORDS), (20, _TIMED_WORDS)):
        names = "".join(f"{' '.join(words[at : at + size])}\n" for at in range(0, count, size))
        ours, theirs = bench.work / f"{size}.names", bench.work / f"{size}.peer"
        ours.write_text(names, "utf-8")
        theirs.write_text(names.replace(" ", "▯"), "utf-8")
        command = [*NAMERANK, "transliterate", str(bench.model), f"--input={ours}", "--jobs=1"]
        commands += [
            partial(measure, [*command, "-n50"], stdout=lists),
            partial(peer.decode, fst, theirs, lists, nbest=50, beam=500),
        ]
    our_start, their_start, *seconds = medians(_ROUNDS, *commands)
    for size, own, of_peer in zip((2, 20), seconds[::2], seconds[1::2], strict=True):
        each = [1000 * spent / _TIMED_WORDS for spent in (of_peer - their_start, own - our_start)]
        yield [str(size), *(f"{ms:.2f}" for ms in each), f"{each[1] / each[0]:.2f}"]


def _matching(bench: Bench) -> Iterator[list[str]]:
    corpus = bench.corpora / CORPORA[0]
    tested = read_pairs(bench.references(corpus))
    matcher = Matcher().fit(
        random.Random(0).sample(read_pairs(corpus / "train.tsv"), _MATCHER_PAIRS)
    )
    queries = list(dict(tested))[:_QUERIES]
    found = matcher.match_many(queries, [pair.target for pair in tested])
    scores = evaluate(found, [pair for pair in tested if pair.source in set(queries)])
    yield [corpus.name, f"{scores.acc:.3f}", f"{scores.top10:.3f}"]


def main() -> None:
    rows: dict[str, Row] = {f"{CORPORA[0]}-peer": partial(peer_row, CORPORA[0])}
    for name in CORPORA:
        for words in ("whole", "auto"):
            rows[f"{name}-{words}"] = partial(accuracy_row, name, words)
    tables: dict[str, Table | Study] = {
        "accuracy": Table([*SCORED, "fewer words"], rows),
        "words": Study(["the peer's ms a word", "namerank's", "ratio"], _time_by_words),
        "matching": Study(["ACC", "top 10"], _matching),
    }
    run(__doc__, tables)


if __name__ == "__main__":
    main()
