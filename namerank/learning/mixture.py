"""A mixture model of full names, by EM. Each class has its own letters, and its own operations."""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import softmax

from namerank.arrays.keys import KeyIndex, pair_keys
from namerank.arrays.links import SPELLED_OUT
from namerank.arrays.lists import Lists
from namerank.arrays.strings import owners_of

_ROUNDS = 60
_POOLED_COUNT = 5  # what the operations of all classes count for in each
_TRIGRAM_COUNT = 0.5  # added to each
_TRIGRAM_WEIGHT = 1 / 3  # since each letter is in three


def likeliest_classes(names: Lists, classes: int, seed: int) -> np.ndarray:
    """A number for each of these pairs, which have links."""
    links = names.word_links
    spellings = links.spellings
    operations, pieces = operations_in_context(spellings)
    rows = np.flatnonzero(spellings.scores[SPELLED_OUT][links.chosen])
    words = _counts(links.owners[rows], links.chosen[rows], names.size, spellings.targets.size)
    used = words @ _counts(spellings.segment_owners, operations, spellings.targets.size)
    piece_of = np.zeros(used.shape[1], np.int64)
    piece_of[operations] = pieces
    in_piece = _counts(np.arange(len(piece_of)), piece_of, len(piece_of))

    def piece_totals(counts: np.ndarray) -> np.ndarray:
        totals: np.ndarray = (in_piece.T @ counts)[piece_of]
        return totals

    pooled = used.sum(axis=0)[:, None] + 1e-9
    pooled /= piece_totals(pooled)
    trigrams = _trigrams(names)
    chances = np.random.default_rng(seed).dirichlet(np.ones(classes), names.size)
    for _ in range(_ROUNDS):
        counts, letters = used.T @ chances, trigrams.T @ chances + _TRIGRAM_COUNT
        given_piece = (counts + _POOLED_COUNT * pooled) / (piece_totals(counts) + _POOLED_COUNT)
        scores = used @ np.log(given_piece) + np.log(chances.mean(axis=0) + 1e-12)
        scores += _TRIGRAM_WEIGHT * (trigrams @ np.log(letters / letters.sum(axis=0)))
        chances = softmax(scores, axis=1)
    likeliest: np.ndarray = chances.argmax(axis=1)
    return likeliest


def operations_in_context(lists: Lists) -> tuple[np.ndarray, np.ndarray]:
    """A number for each operation and for its source side, telling a word's end from the rest."""
    owners = lists.segment_owners
    is_last = np.arange(1, len(owners) + 1) == lists.segments.offsets[owners + 1]
    operations, pieces = (
        KeyIndex().add(pair_keys(keys, is_last.astype(np.int64)))
        for keys in (lists.operation_keys, lists.source_segments.keys())
    )
    return operations, pieces


def _trigrams(names: Lists) -> csr_array:
    """How often each name has each, with a space before and after it."""
    offsets = names.sources.offsets
    letters = np.insert(names.sources.symbols.astype(np.int64), offsets, ord(" "))
    middles = np.arange(offsets[-1]) + (owners := owners_of(offsets)) + 1
    keys = pair_keys(pair_keys(letters[middles - 1], letters[middles]), letters[middles + 1])
    return _counts(owners, KeyIndex().add(keys), names.size)


def _counts(rows: np.ndarray, columns: np.ndarray, height: int, width: int = 0) -> csr_array:
    shape = height, width or columns.max(initial=0) + 1
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=shape)
