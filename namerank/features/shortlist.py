"""The candidates that could win, which alone get the features that take long."""

import numpy as np

from namerank.arrays.lists import SCORE, Lists

# Saved rerankers depend on these. Few candidates win from further down, or from further behind.
_DEPTH, _MARGIN = 15, 4.5
_FULL_NAME_MARGIN = 6.5  # the distances of its words add up


def in_shortlist(lists: Lists) -> np.ndarray:
    return lists.leading(lists.scores[SCORE], _DEPTH, _FULL_NAME_MARGIN if lists.links else _MARGIN)
