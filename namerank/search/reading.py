"""From names to their forms. Each distinct piece is read once, however many names have it."""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from namerank.arrays.strings import Strings, offsets_of, ranges
from namerank.runtime.parallel import chunks
from namerank.runtime.progress import track
from namerank.runtime.workers import Workers
from namerank.search.cutting import versions_of
from namerank.search.forms import Forms, SpelledWord, SpelledWords
from namerank.search.spelling import PieceCut, read_pieces

_PIECES_A_TASK = 512


def read_forms(names: Iterable[str], workers: Workers | None = None) -> tuple[Forms, np.ndarray]:
    """The forms in the order of their names, and each one's name. One without letters has none."""
    numbers: dict[str, int] = {}
    pieces, lengths, owners = array("i"), array("i"), array("i")
    for owner, name in enumerate(names):
        for version in versions_of(name):
            pieces.extend([numbers.setdefault(piece, len(numbers)) for piece in version])
            lengths.append(len(version))
            owners.append(owner)
    versions = Strings(np.array(pieces, np.int32), offsets_of(np.array(lengths, np.int64)))
    tasks = chunks(list(numbers), _PIECES_A_TASK)
    if workers:
        read = track(workers.map(_read_task, None, tasks), "Reading the words", len(tasks))
    else:
        read = map(read_pieces, tasks)
    forms, of_version = _combined(versions, (cuts for task in read for cuts in task))
    return forms, np.array(owners, np.int64)[of_version]


def _read_task(_: None, pieces: Sequence[str]) -> list[list[PieceCut]]:
    return read_pieces(pieces)


def _combined(versions: Strings, pieces: Iterable[Sequence[PieceCut]]) -> tuple[Forms, np.ndarray]:
    """A version's forms take the first cut of each piece, then the second, and so on."""
    numbers: dict[SpelledWord, int] = {}
    words, lengths, costs, counts = (array("i") for _ in range(4))
    for cuts in pieces:
        counts.append(len(cuts))
        for cut in cuts:
            words.extend([numbers.setdefault(word, len(numbers)) for word in cut.words])
            lengths.append(len(cut.words))
            costs.append(cut.cost)
    cut_words = Strings(np.array(words, np.int32), offsets_of(np.array(lengths, np.int64)))
    first_cuts, of_piece = offsets_of(np.array(counts, np.int64)), np.array(counts, np.int64)
    sizes = np.maximum.reduceat(of_piece[versions.symbols], versions.offsets[:-1])
    of_version = np.repeat(np.arange(versions.size), sizes)
    repeated, ranks = versions.take(of_version), ranges(np.zeros_like(sizes), sizes)
    taken = np.minimum(ranks.repeat(repeated.lengths), of_piece[repeated.symbols] - 1)
    taken += first_cuts[repeated.symbols]
    sequences = cut_words.take(taken).merged(repeated.offsets)
    totals = np.add.reduceat(np.array(costs, np.int32)[taken], repeated.offsets[:-1])
    filled = np.flatnonzero(sequences.lengths)
    forms = Forms(SpelledWords.of(list(numbers)), sequences, totals.clip(max=255).astype(np.int32))
    return forms.take(filled), of_version[filled]
