"""How each corpus is made from its source files."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks import census
from benchmarks.checkouts import HE_AND_COHEN, MERHAV_AND_ASH, ROSCA_AND_BREUEL, SourceFile

Pairs = list[tuple[str, str]]

SPLITS = "train", "dev", "test"
LEXICON = "lexicon-en.tsv"
# Sources, in the order of their hashes. The rest are for training.
SET_ASIDE, TEST, DEV = 3000, 3000, 2000
_DICT_HEADER = ["SRC", "TRG", "PINYIN_STR", "PINYIN_CHAR"]


class Corpus(NamedTuple):
    parts: Sequence[Pairs]  # the rows of each of its `files`
    left_out: str = ""


Recipe = Callable[[Path], Corpus]


def files(name: str) -> list[str]:
    """A corpus's files, from the folder of all corpora."""
    return [name] if name == LEXICON else [f"{name}/{split}.tsv" for split in SPLITS]


def split_by_source(pairs: Pairs) -> Corpus:
    """Keep all of a source's references in one set, in the order in which they came."""
    distinct = dict.fromkeys(pairs)
    of_source: dict[str, Pairs] = {}
    for pair in distinct:
        of_source.setdefault(pair[0], []).append(pair)
    sources = sorted(of_source, key=lambda source: hashlib.sha256(source.encode()).digest())
    cuts = 0, SET_ASIDE, SET_ASIDE + TEST, SET_ASIDE + TEST + DEV, None
    aside, test, dev, train = (
        [pair for source in sources[start:end] for pair in of_source[source]]
        for start, end in pairwise(cuts)
    )
    left_out = f"{len(aside):,} set aside, {len(pairs) - len(distinct):,} repeated"
    return Corpus([train, dev, test], left_out)


def _he_and_cohen(checkouts: Path) -> Corpus:
    """Both sides have spaces between their characters, and pinyin follows them."""
    parts = []
    for split in ("train", "valid", "test"):
        file = SourceFile(checkouts, HE_AND_COHEN, f"mnmt/datasets/dict_data/{split}.tsv")
        header, *rows = (fields for _, fields in file.rows(len(_DICT_HEADER)))
        if header != _DICT_HEADER:
            raise file.error(1, f"expected the header {' '.join(_DICT_HEADER)}")
        parts.append([(_joined(source), _joined(target)) for source, target, _, _ in rows])
    return Corpus(parts)


def _rosca_and_breuel(checkouts: Path) -> Corpus:
    names = "ar2en-train.txt", "ar2en-eval.txt", "ar2en-test.txt"
    return Corpus([_pairs(SourceFile(checkouts, ROSCA_AND_BREUEL, name)) for name in names])


def _wikidata_words(script: str, checkouts: Path) -> Corpus:
    """A file is named for its percentage of the pairs. Targets are spaced, and a count follows."""
    parts = []
    for percent in (64, 16, 20):
        rows = SourceFile(checkouts, MERHAV_AND_ASH, f"data/wd_{script}_{percent}").rows(3)
        parts.append([(source, _joined(target)) for _, (source, target, _) in rows])
    return Corpus(parts)


def _wikidata_full_names(script: str, checkouts: Path) -> Corpus:
    return split_by_source(_pairs(SourceFile(checkouts, MERHAV_AND_ASH, f"data/wd_{script}")))


def _reversed(name: str, checkouts: Path) -> Corpus:
    """Split anew, since one target of the original can be in several of its sets."""
    parts = RECIPES[name](checkouts).parts
    return split_by_source([(target, source) for part in parts for source, target in part])


def _lexicon(checkouts: Path) -> Corpus:
    return Corpus([[(name, str(count)) for name, count in census.bearers(checkouts)]])


def _pairs(file: SourceFile) -> Pairs:
    return [(source, target) for _, (source, target) in file.rows(2)]


def _joined(characters: str) -> str:
    return characters.replace(" ", "")


RECIPES: Mapping[str, Recipe] = {
    "en-zh": _he_and_cohen,
    "zh-en": partial(_reversed, "en-zh"),
    "ar-en": _rosca_and_breuel,
    "ja-en": partial(_reversed, "en-ja"),
    "en-ar": partial(_wikidata_words, "arabic"),
    "en-he": partial(_wikidata_words, "hebrew"),
    "en-ko": partial(_wikidata_words, "korean"),
    "en-ja": partial(_wikidata_words, "katakana"),
    "en-ru": partial(_wikidata_words, "russian"),
    "en-zh-wikidata": partial(_wikidata_words, "chinese"),
    "en-he-full": partial(_wikidata_full_names, "hebrew"),
    "en-ko-full": partial(_wikidata_full_names, "korean"),
    LEXICON: _lexicon,
}
