"""The rest of a full name as context: Peter sounds one way before Rösel, another before Smith."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from namerank.arrays.keys import distinct
from namerank.arrays.links import SPELLED_OUT
from namerank.arrays.lists import Lists
from namerank.arrays.strings import offsets_of
from namerank.learning.corpus import distinct_pairs, text_keys
from namerank.learning.word_inputs import WordKeys, gathered
from namerank.orthography.words import Words


def words_in_names(names: Lists) -> tuple[Lists, WordKeys]:
    """Each distinct derivation of a word, with the `other_words` of the first name that has it."""
    links = names.word_links
    rows = np.flatnonzero(links.spellings.scores[SPELLED_OUT][links.chosen])
    _, first = distinct(text_keys(links.spellings)[links.chosen[rows]])
    rows = rows[first]
    derivations = distinct_pairs(links.spellings, links.chosen[rows])
    return derivations, other_words(Words.of(names.sources), rows)


def scored_by_word(
    lists: Lists, score: Callable[[Lists, WordKeys | None], dict[str, np.ndarray]]
) -> dict[str, np.ndarray]:
    """The columns of `score`. A full name gets the sum of its words', each among the others."""
    if lists.links is None:
        return score(lists, None)
    spellings = replace(lists.links.spellings)
    columns = score(spellings, other_words(Words.of(lists.sources), np.arange(spellings.size)))
    return {name: lists.links.total_spelled_out(column) for name, column in columns.items()}


def other_words(words: Words, rows: np.ndarray) -> WordKeys:
    """For each of these words, its place, and the other words that begin and end its name."""
    keys, every = WordKeys.of(words.spans), np.arange(len(rows))
    names = words.owners[rows]
    first, last = words.offsets[names], words.offsets[names + 1] - 1
    examples = np.append(every[rows != first], every[rows != last])
    examples, found = gathered(
        (every, (rows == first) + 2 * (rows == last)),
        keys.for_examples(examples, np.append(first[rows != first], last[rows != last])),
    )
    return WordKeys(offsets_of(np.bincount(examples, minlength=len(rows))), found)
