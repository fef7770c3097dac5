"""Measures, significance tests and reports."""

from namerank.eval.bootstrap import Comparison, paired_bootstrap
from namerank.eval.evaluation import compare, evaluate
from namerank.eval.measures import MEASURES
from namerank.eval.scores import Scores

__all__ = ["MEASURES", "Comparison", "Scores", "compare", "evaluate", "paired_bootstrap"]
