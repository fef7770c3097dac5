"""From the word lists that a user names to one lexicon."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.strings import Spans, Strings, code_points
from namerank.data.records import FilePath
from namerank.data.word_lists import read_lexicon
from namerank.learning.lexicon import Lexicon
from namerank.orthography.folding import fold_target
from namerank.settings import listed

_COMMON_WORDS = 400_000  # of a word list, for its character model


class LoadedLexicons(NamedTuple):
    lexicon: Lexicon
    common: tuple[Strings, ...]
    summary: list[dict[str, Any]]


def load_lexicons(
    specs: Sequence[FilePath] | FilePath, encoding: str | None = None
) -> LoadedLexicons:
    if not specs:
        return LoadedLexicons(Lexicon.empty(), (), [])
    lists = [read_lexicon(spec, encoding=encoding) for spec in listed(specs)]
    symbols = code_points("".join(fold_target(each.text) + "\n" for each in lists))
    ends = np.flatnonzero(symbols == ord("\n"))
    words = Spans(symbols, np.append(0, ends[:-1] + 1), ends)
    common, start = [], 0
    for each in lists:
        commonest = np.argsort(-each.counts, kind="stable")[:_COMMON_WORDS]
        common.append(words.take(start + commonest).strings())
        start += len(each.counts)
    summary = [{"name": each.name, "words": len(each.counts)} for each in lists]
    counts = [each.counts for each in lists]
    # Building the trie is the peak of memory, and most alphabets need only a byte or two.
    words = words._replace(symbols=symbols.astype(np.min_scalar_type(symbols.max())))
    del lists, symbols
    return LoadedLexicons(Lexicon.of(words, counts), tuple(common), summary)
