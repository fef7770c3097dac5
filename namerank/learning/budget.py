"""How much work a learner is to do. Training's plan decides it, and the learners only read it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Budget:
    jobs: int = 1  # threads; results must not depend on it
    beam: int | None = None  # the phrase decoder's, in place of its quick pruning
    composed_count: int = 30  # the phrase decoder keeps a run of operations seen so often
    large_networks: bool = False  # and several of them, for the transducer
    reads_all: bool = False  # whether the transducer reads past the generator's shortlist
    half_epochs: bool = False  # for a context network that only describes one fold
