"""What a name or a list costs to answer. An ordinary full name weighs 1, and one word a half.

Batches are cut by these weights, whether from a file, a pipe or a request.
"""

from namerank.data.lists import CandidateList, Entries
from namerank.orthography.words import WORD_SEPARATORS

_LETTERS, _FEWEST_LETTERS = 16, 8
_SEARCH, _HITS = 2, 10
_LETTER_PAIRS, _WORD_PAIRS, _BARE_LIST = 5000, 250, 0.05


def weight_of_name(name: str) -> float:
    """By characters: a gap between words costs about as much as a letter."""
    return max(len(name), _FEWEST_LETTERS) / _LETTERS


def weight_of_query(name: str, n: int) -> float:
    """Its short list grows with the number of hits that are asked for."""
    return weight_of_name(name) * max(_SEARCH, n / _HITS)


def weight_of_list(candidates: CandidateList) -> float:
    """Aligning a candidate tries each of its letters and words against each of the name's."""
    name, texts = candidates.source, Entries.of(candidates.entries).texts
    whole = "".join(texts)
    letter_pairs = (len(name) + 2) * (len(whole) + 2 * len(texts))
    word_pairs = (_gaps(name) + 1) * _gaps(whole)
    return _BARE_LIST + letter_pairs / _LETTER_PAIRS + word_pairs / _WORD_PAIRS


def _gaps(text: str) -> int:
    return sum(map(text.count, WORD_SEPARATORS))
