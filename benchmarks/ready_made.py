"""The ready-made models: `python -m benchmarks.ready_made CORPORA [NAME...]`.

Each row of the table `held-out` needs no corpora, and rewrites its model's figures, which
`namerank models` shows.
"""

import gzip
import hashlib
import json
import random
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from anyascii import anyascii

import namerank
from benchmarks.runner import Bench, Table, run
from namerank import Pair, evaluate, read_pairs
from namerank.data.records import Result, confidence_of
from namerank.ready_made import catalogue

HELD_OUT = Path(__file__).with_name("held_out.tsv.gz")

_SURE = 0.9
_STYLE_TEST_NAMES = 2000
# Each model with a corpus that it did not learn from; a name that differs is read in reverse.
_OTHER_CORPORA = [
    *((name, name) for name in ("en-zh", "zh-en", "ar-en")),
    *((name, name) for name in ("en-he", "en-ru", "en-ko", "en-ja", "ja-en", "en-ar")),
    *(("he-en", "en-he"), ("ru-en", "en-ru"), ("ko-en", "en-ko")),
    *(("en-he", "en-he-full"), ("en-ko", "en-ko-full")),
]
_GERMAN = {
    "shch": "schtsch",
    "zh": "sch",
    "kh": "ch",
    "sh": "sch",
    "ch": "tsch",
    "v": "w",
    "y": "j",
}
# Russian in passports: ICAO Doc 9303, part 3.
_PASSPORT = dict(zip("абвгдеёзийклмнопрстуфыэ", "abvgdeeziiklmnoprstufye", strict=True)) | {
    **{"ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch"},
    **{"ъ": "ie", "ь": "", "ю": "iu", "я": "ia"},
}


def checksum(name: str) -> str:
    """With it, a test finds outdated figures."""
    return hashlib.sha256(catalogue.packed_file(name).read_bytes()).hexdigest()[:16]


def held_out(name: str) -> list[Pair]:
    rows = (
        line.split("\t") for line in gzip.decompress(HELD_OUT.read_bytes()).decode().splitlines()
    )
    return [Pair(source, target) for model, source, target in rows if model == name]


def unseen(name: str, pairs: Sequence[Pair]) -> list[Pair]:
    """Those whose source has no word that training had, whatever its case and accents."""

    def words(text: str) -> list[str]:
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
        return re.split("[ ·・]", plain)

    seen = {word for pair in catalogue.ready_made_pairs(name) for word in words(pair.source)}
    return [pair for pair in pairs if seen.isdisjoint(words(pair.source))]


def _results(model: "namerank.Transliterator", pairs: Sequence[Pair]) -> list[Result]:
    return list(model.results(dict.fromkeys(pair.source for pair in pairs), 10))


def _rule_table(name: str, pairs: Sequence[Pair]) -> str:
    if not name.endswith("-en"):
        return ""
    answers = {pair.source: [anyascii(pair.source)] for pair in pairs}
    return f"{evaluate(answers, pairs).acc:.3f}"


def _on_held_out(name: str, _: Bench) -> list[str]:
    pairs = unseen(name, held_out(name))
    found = evaluate(results := _results(namerank.Transliterator.load(name), pairs), pairs)
    size = len(corpus := catalogue.ready_made_pairs(name))
    record(name, {"origins": catalogue.origins_of(corpus)})
    counts = {"pairs": size, "held_out": len(results), "checksum": checksum(name)}
    record(name, counts | {"acc": round(found.acc, 3), "top10": round(found.top10, 3)})
    scores = f"{found.acc:.3f}", f"{found.top10:.3f}", _rule_table(name, pairs)
    return [f"{size:,}", f"{len(results):,}", *scores]


def record(name: str, figures: Mapping[str, object]) -> None:
    known = json.loads(catalogue.FIGURES.read_bytes())
    known[name] = known.get(name, {}) | dict(figures)
    lines = ",\n".join(f'  "{model}": {json.dumps(each)}' for model, each in known.items())
    catalogue.FIGURES.write_text(f"{{\n{lines}\n}}\n")


def _other_corpus(name: str, corpus: str, bench: Bench) -> list[str]:
    given = read_pairs(bench.references(bench.corpora / corpus), reverse=name not in corpus)
    pairs = unseen(name, given)
    results = _results(namerank.Transliterator.load(name), pairs)
    found = evaluate(results, pairs)
    sure = [each for each in results if (confidence_of(each) or 0) >= _SURE]
    sources = {each.source for each in sure}
    right = evaluate(sure, [p for p in pairs if p.source in sources]).acc if sure else None
    return [
        *(f"{len(results):,}", f"{found.acc:.3f}", f"{found.top10:.3f}", _rule_table(name, pairs)),
        f"{sum(confidence_of(each) or 0 for each in results) / len(results):.3f}",
        f"{len(sure):,}" + ("" if right is None else f" ({right:.2f})"),
    ]


def _in_passports(pair: Pair) -> Pair:
    """From the English-Russian corpus, of which only the Russian is used."""
    return Pair(pair.target, "".join(_PASSPORT.get(c, c) for c in pair.target).upper())


def _simplified(pair: Pair) -> Pair:
    """An invented style for Russian: е for э and ё, and no doubled consonants."""
    letters = pair.target.translate(str.maketrans("эё", "ее"))
    return Pair(pair.source, re.sub(r"([бвгдзклмнпрстф])\1", r"\1", letters))


def _in_german(pair: Pair) -> Pair:
    """An invented style: the Latin spelling, with German letters for Russian sounds."""
    return Pair(
        pair.target, re.sub("|".join(_GERMAN), lambda found: _GERMAN[found[0]], pair.source)
    )


def _with_short_vowels(pair: Pair) -> Pair:
    """An invented style for Japanese: no mark of length, and バ and ビ for ヴァ and ヴィ."""
    return Pair(
        pair.source, pair.target.replace("ー", "").replace("ヴァ", "バ").replace("ヴィ", "ビ")
    )


def _as_it_is(pair: Pair) -> Pair:
    return pair


def _house_style(
    name: str, corpus: str, styled: Callable[[Pair], Pair], size: int, bench: Bench
) -> list[str]:
    draw, folder = random.Random(0), bench.corpora / corpus
    own = draw.sample(list(map(styled, read_pairs(folder / "train.tsv"))), size)
    given = {pair.source for pair in own}
    test = unseen(name, list(map(styled, read_pairs(bench.references(folder)))))
    sources = sorted({pair.source for pair in test} - given)
    chosen = set(draw.sample(sources, min(len(sources), _STYLE_TEST_NAMES)))
    test = [pair for pair in test if pair.source in chosen]
    models = [
        namerank.Transliterator().fit(own),
        namerank.Transliterator.load(name),
        namerank.Transliterator(start_from=name).fit(own),
    ]
    theirs, ours, both = (_results(model, test) for model in models)
    scores = [evaluate(each, test).acc for each in (theirs, ours, both)]
    rival = theirs if scores[0] > scores[1] else ours
    p = namerank.compare(rival, both, test)["acc"].p
    return [*(f"{score:.3f}" for score in scores), f"{p:.3f}"]


_STYLES = {
    "plain Russian": ("en-ru", "en-ru", _simplified, 200),
    "short vowels": ("en-ja", "en-ja", _with_short_vowels, 200),
    "German letters": ("ru-en", "en-ru", _in_german, 200),
    "passports": ("ru-en", "en-ru", _in_passports, 200),
    "en-zh as it is": ("en-zh", "en-zh", _as_it_is, 200),
    "en-he as it is": ("en-he", "en-he", _as_it_is, 200),
    "many in en-he": ("en-he", "en-he", _as_it_is, 10_000),
    "many full names": ("en-he", "en-he-full", _as_it_is, 10_000),
}
TABLES = {
    "held-out": Table(
        ["pairs", "names", "ACC", "top 10", "anyascii's ACC"],
        {name: partial(_on_held_out, name) for name in catalogue.NAMES},
    ),
    "other-corpora": Table(
        ["names", "ACC", "top 10", "anyascii's ACC", "mean confidence", "at .9 or more (ACC)"],
        {f"{a} on {b}": partial(_other_corpus, a, b) for a, b in _OTHER_CORPORA},
    ),
    "house-style": Table(
        ["their pairs alone", "ours alone", "`--with`", "p"],
        {title: partial(_house_style, *style) for title, style in _STYLES.items()},
    ),
}

if __name__ == "__main__":
    run(__doc__, TABLES)
