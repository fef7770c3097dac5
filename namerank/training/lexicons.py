"""From the word lists that a user names to one lexicon."""

import logging
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.strings import Spans, Strings, code_points
from namerank.data.bundled import ENGLISH_NAMES
from namerank.data.records import FilePath, TrainingPair
from namerank.data.word_lists import read_lexicon
from namerank.learning.lexicon import Lexicon
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.transforms.variants import has_dotless_i, with_small_i
from namerank.settings import listed
from namerank.training.wordfreq_spellings import TargetLetters, dropped_marks, with_spellings

_COMMON_WORDS = 400_000  # of a word list, for its character model
_FEWEST_WORDS, _SAMPLE = 30, 2000
_ENGLISH_SHARE, _ACCENTED_SHARE = 0.3, 0.2  # of the targets' words: known names, and others


class LoadedLexicons(NamedTuple):
    lexicon: Lexicon
    common: tuple[Strings, ...]
    summary: list[dict[str, Any]]


def load_lexicons(
    specs: Sequence[FilePath] | FilePath,
    encoding: str | None = None,
    targets: Collection[str] = (),
    notation: Notation = PLAIN,
) -> LoadedLexicons:
    """`targets`, as training writes them, say which spellings of wordfreq's words can occur."""
    if not specs:
        return LoadedLexicons(Lexicon.empty(), (), [])
    lists = [read_lexicon(spec, encoding=encoding) for spec in listed(specs)]
    summary = [{"name": each.name, "words": len(each.counts)} for each in lists]
    marks = max((dropped_marks(each.folded_as) for each in lists if each.folded_as), default="")
    if any(each.folded_as for each in lists):
        if has_dotless_i(list(targets)):  # it folds the Turkish capitals as wordfreq does
            targets = list(map(with_small_i, targets))
        letters = TargetLetters.of(targets) if targets else TargetLetters.usual()
        lists = [with_spellings(each, letters) if each.folded_as else each for each in lists]
    symbols = code_points("".join(notation.target_lines(each.text) + "\n" for each in lists))
    if marks:  # the lists share one trie, so what one ignores, all do
        symbols = symbols[~np.isin(symbols, code_points(marks))]
    ends = np.flatnonzero(symbols == ord("\n"))
    words = Spans(symbols, np.append(0, ends[:-1] + 1), ends)
    common, start = [], 0
    for each in lists:
        commonest = np.argsort(-each.counts, kind="stable")[:_COMMON_WORDS]
        common.append(words.take(start + commonest).strings())
        start += len(each.counts)
    counts = [each.counts for each in lists]
    # Building the trie is the peak of memory, and most alphabets need only a byte or two.
    words = words._replace(symbols=symbols.astype(np.min_scalar_type(symbols.max())))
    del lists, symbols
    return LoadedLexicons(Lexicon.of(words, counts, marks), tuple(common), summary)


def suggest_lexicon(pairs: Sequence[TrainingPair]) -> None:
    """Where the targets are names as English writes them. It adds more than any other option."""
    some = pairs[:: 1 + len(pairs) // _SAMPLE]
    words = [word for pair in some for word in pair.target.lower().split() if len(word) > 2]
    if len(words) < _FEWEST_WORDS or sum(pair.source.isascii() for pair in some) > len(some) / 2:
        return
    if sum(not word.isascii() for word in words) > _ACCENTED_SHARE * len(words):
        return
    known = set(read_lexicon(ENGLISH_NAMES).text.split())
    if sum(word in known for word in words) >= _ENGLISH_SHARE * len(words):
        message = "The targets look like names in English. --lexicon %s would make more right."
        logging.getLogger("namerank").info(message, ENGLISH_NAMES)
