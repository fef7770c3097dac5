"""How much of the beam search is pruned, and each generator's defaults.

`choice_kernels` skips hopeless operations, and `stack_kernels` keeps each stack within its beam
and margin. A model saves its pruning, so a change here affects only models trained afterwards.
"""

from typing import NamedTuple

from namerank.storage.state import Saved, State

_NONE = 1e9  # as a margin


class Pruning(NamedTuple):
    beam: int = 50  # hypotheses kept for each source position (histogram pruning)
    margin: float = _NONE  # and none this far below the best (threshold pruning)
    branching: int = 0  # if positive, operations tried for a hypothesis and a source stretch
    insertions: int = 0  # in a row. Models that insert get no score for the name's end.
    # A hypothesis goes before its target letters are scored, if it would miss the stack's
    # threshold even when they add this much.
    slack: float = 0.0
    # A position's margin narrows by this times its cost gap: how far the best path through it is
    # estimated to fall below the best path of all.
    future_cost_weight: float = 0.0
    # Of an operation that breaks a Hangul syllable or a kana. Such candidates are dropped
    # afterwards, and would otherwise take half the beam.
    ill_formed_cost: float = 0.0
    inner_beam: int = 0  # if positive, of all stacks but the last; only saved models have one

    def with_beam(self, beam: int | None) -> "Pruning":
        """With the user's `--beam`, if there is one."""
        return self._replace(beam=beam or self.beam)

    def narrowed(self, beam: int, margin: float) -> "Pruning":
        narrow = self._replace(beam=min(beam, self.beam))
        if not margin < self.margin < _NONE:  # scores with no margin are no log probabilities
            return narrow
        weight = self.future_cost_weight * margin / self.margin
        return narrow._replace(margin=margin, future_cost_weight=weight)

    def state(self) -> State:
        state = self._asdict()
        state[_FUTURE_COST_KEY] = state.pop("future_cost_weight")
        return state

    @classmethod
    def restore(cls, saved: Saved) -> "Pruning":
        return cls(
            saved.integer("beam", 1, 10_000),
            saved.number("margin"),
            saved.integer("branching", 0, 10_000),
            saved.integer("insertions", 0, 16),
            saved.number("slack"),
            saved.number(_FUTURE_COST_KEY),
            saved.number("ill_formed_cost"),
            saved.integer("inner_beam", 0, 10_000),
        )


_FUTURE_COST_KEY = "foresight"  # as model files spell it
_ILL_FORMED_COST = 20.0

# Tuning sets its slack. A narrower margin cuts short the list of a name with a clear favourite.
PHRASE_PRUNING = Pruning(margin=16.0, future_cost_weight=1.4, ill_formed_cost=_ILL_FORMED_COST)
HYBRID_PRUNING = Pruning(margin=12.0, ill_formed_cost=_ILL_FORMED_COST)
INDICATOR_PRUNING = Pruning(branching=14, slack=15.0, ill_formed_cost=_ILL_FORMED_COST)
INDICATOR_TRAINING_PRUNING = Pruning(beam=8, branching=10, slack=20.0)
MEMM_PRUNING = Pruning(margin=16.0, ill_formed_cost=_ILL_FORMED_COST)
EDIT_PRUNING = Pruning(ill_formed_cost=_ILL_FORMED_COST)  # the training pairs set its insertions
# A narrower beam misses too many of the rivals that the full one will find. MIRA's K widens it.
EDIT_TRAINING_PRUNING = Pruning(beam=8)
FIXED_POINT_PRUNING = Pruning(beam=16, branching=3)  # Mousavi Nejad and Khadivi's N
