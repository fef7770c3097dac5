"""The rest of a full name as context: Peter sounds one way before Rösel, another before Smith."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from namerank.arrays.keys import distinct
from namerank.arrays.links import SPELLED_OUT
from namerank.arrays.lists import Lists
from namerank.arrays.origins import keyed_by_origin
from namerank.arrays.strings import offsets_of
from namerank.learning.corpus import pairs_at, text_keys
from namerank.learning.word_inputs import WordKeys, gathered
from namerank.orthography.words import Words


def words_in_names(names: Lists, *, by_origin: bool = False) -> tuple[Lists, WordKeys]:
    """Each distinct derivation of a word, with the `other_words` of the first name that has it."""
    links = names.word_links
    rows = np.flatnonzero(links.spellings.scores[SPELLED_OUT][links.chosen])
    keys, origins = text_keys(links.spellings)[links.chosen[rows]], None
    if by_origin and names.origins is not None:
        origins = names.origins[links.owners[rows]]
    _, first = distinct(keyed_by_origin(keys, origins))
    derivations = pairs_at(links.spellings, links.chosen[rows[first]])
    derivations = replace(derivations, origins=None if origins is None else origins[first])
    return derivations, other_words(Words.of(names.sources), rows[first])


def scored_by_word(
    lists: Lists, score: Callable[[Lists, WordKeys | None], dict[str, np.ndarray]]
) -> dict[str, np.ndarray]:
    """The columns of `score`. A full name gets the sum of its words', each among the others."""
    if lists.links is None:
        return score(lists, None)
    words = Words.of(lists.sources)
    spellings = replace(lists.links.spellings, origins=lists.origins_of(words.owners))
    columns = score(spellings, other_words(words, np.arange(spellings.size)))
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
