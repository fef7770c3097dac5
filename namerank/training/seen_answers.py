"""Noticing training lists that were decoded by a model that had seen their answers."""

import logging

import numpy as np

from namerank.arrays.lists import SCORE
from namerank.arrays.strings import Strings
from namerank.learning.corpus import correct
from namerank.reranking.training_set import TrainingSet
from namerank.training.preparation import TrainingNames

_GOOD, _TOO_GOOD = 0.7, 0.9  # ACC
_TOO_MUCH_BETTER = 0.15  # in ACC, than namerank's own decoder
_NEAR, _TOO_FEW_FAR, _MIN_MISTAKES = 10, 0.08, 20
_OWN_SCORE = ("generator-score", f"phrase: {SCORE}")


def warn_if_seen(names: TrainingNames, data: TrainingSet | None, known: set[str]) -> None:
    """`known` holds the folded sources of the pairs that namerank's own decoder learned from."""
    references, folded, lists = names
    assert lists is not None
    right = correct(lists, references)
    first, near = (len(set(lists.owners[right & (lists.ranks < top)])) for top in (1, _NEAR))
    acc, mistakes = first / lists.size, lists.size - first
    # Some unseen names defeat any system, whereas a remembered answer is never far down.
    never_far = mistakes >= _MIN_MISTAKES and lists.size - near < _TOO_FEW_FAR * mistakes
    if acc >= _TOO_GOOD or (acc >= _GOOD and never_far) or _beats_ours(acc, folded, data, known):
        logging.getLogger("namerank").warning(
            "The first candidate is right in %.0f%% of the training lists: they look decoded by a "
            "model that had seen their answers, and will teach the reranker little. Use lists of "
            "held-out names.",
            100 * acc,
        )


def _beats_ours(acc: float, names: Strings, data: TrainingSet | None, known: set[str]) -> bool:
    """Whether the names are training names, on which a cross-fitted decoder does much worse."""
    if data is None or _OWN_SCORE not in data.numeric:
        return False
    shared = np.mean([name in known for name in names.texts()])
    column = data.numeric.index(_OWN_SCORE)
    firsts = [
        gains[batch.order_by(matrix.dense[:, column])[batch.ranks == 0]]
        for batch, gains, matrix in data.train
    ]
    return bool(shared > 0.5 and acc - np.mean(np.concatenate(firsts) == 1) > _TOO_MUCH_BETTER)
