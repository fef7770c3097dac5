"""How far confidences can be trusted, and what a threshold on them accepts."""

from typing import NamedTuple

import numpy as np

THRESHOLDS = (0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.0)


class Acceptance(NamedTuple):
    """The names at or above a threshold. `acc` is None if there are none."""

    threshold: float
    names: int
    share: float
    acc: float | None


class Predictions(NamedTuple):
    """The chances that results gave their first candidates, and which of those were right."""

    kind: str  # confidence or probability
    chances: np.ndarray
    right: np.ndarray
    names: int  # of the references; those that were given no chance are never accepted

    def calibration_error(self, bins: int = 10) -> float:
        """The gap between each bin's mean chance and its accuracy, weighted by its names."""
        binned = np.digitize(self.chances, np.arange(1, bins) / bins)
        return float(np.abs(np.bincount(binned, self.chances - self.right)).sum() / len(binned))

    def accepting(self, threshold: float) -> Acceptance:
        right = self.right[self.chances >= threshold]
        acc = float(right.mean()) if len(right) else None
        return Acceptance(threshold, len(right), len(right) / self.names, acc)

    def curve(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """As the threshold falls: the share accepted, its accuracy and its mean chance.

        Names that tie come in together, since no threshold parts them.
        """
        order = np.argsort(-self.chances)
        chances, right = self.chances[order], self.right[order]
        last = np.flatnonzero(np.diff(chances, append=-1))
        count = last + 1
        return count / self.names, right.cumsum()[last] / count, chances.cumsum()[last] / count
