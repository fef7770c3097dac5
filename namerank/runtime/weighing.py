"""What a name or a list costs to answer. An ordinary full name weighs 1, and one word a half.

Batches are cut by these weights, whether from a file, a pipe or a request.
"""

from namerank.data.lists import CandidateList, Entries

_LETTERS, _FEWEST_LETTERS = 16, 8
_CELLS, _BARE_LIST = 5000, 0.05


def weight_of_name(name: str) -> float:
    """By characters: a gap between words costs about as much as a letter."""
    return max(len(name), _FEWEST_LETTERS) / _LETTERS


def weight_of_list(candidates: CandidateList) -> float:
    """Each candidate is aligned with the name, in a lattice with a cell for each two letters."""
    texts = Entries.of(candidates.entries).texts
    cells = (len(candidates.source) + 2) * (len("".join(texts)) + 2 * len(texts))
    return _BARE_LIST + cells / _CELLS
