"""Names for weights, as in the paper's tables. Keys are hashes, so training has to note them."""

import numpy as np

from namerank.generation.edit.alignment_kernels import NOTHING
from namerank.generation.edit.features import AFTER, BEFORE, EditFeatures
from namerank.generation.top_weights import TopWeights, top_columns
from namerank.learning.weights import grown
from namerank.storage.state import rounded


class FeatureNames:
    """For each column: its template, the two letters of its edit, and the letters of its gram."""

    def __init__(self, order: int) -> None:
        self._entries = np.empty((0, 3 + order), np.int32)
        self._noted = np.empty(0, np.bool_)

    def note(self, edits: EditFeatures, columns: np.ndarray) -> None:
        """Enter the new columns among those of these edits' features."""
        size = int(columns.max(initial=0)) + 1
        self._entries, self._noted = grown(self._entries, size), grown(self._noted, size)
        new = np.flatnonzero(~self._noted[columns])
        self._noted[columns[new]] = True
        edit, template = np.divmod(new, edits.contexts.shape[1])
        gram = edits.grams[edit, (template - 1) % 3]
        self._entries[columns[new]] = np.column_stack([template, edits.letters[edit], gram])

    def top_weights(self, weights: np.ndarray) -> TopWeights:
        weights = rounded(weights)
        columns = top_columns(weights)
        return TopWeights(
            [_name(*row) for row in self._entries[columns].tolist()], weights[columns]
        )


def _name(template: int, taken: int, given: int, *nearest_first: int) -> str:
    """Such as `⟨p, h⟩: t,a_`: p becomes h where the target so far ends in a."""
    edit = ", ".join("ε" if letter == NOTHING else chr(letter) for letter in (taken, given))
    if template == 0:
        return f"⟨{edit}⟩: ∅"
    longer, place = divmod(template - 1, 3)
    edge = "<e>" if place == AFTER else "<s>"
    gram = [edge if letter == NOTHING else chr(letter) for letter in nearest_first[: longer + 1]]
    if place == AFTER:
        return f"⟨{edit}⟩: s,_{''.join(gram)}"
    return f"⟨{edit}⟩: {'s' if place == BEFORE else 't'},{''.join(reversed(gram))}_"
