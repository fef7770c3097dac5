"""Paired transitions from one operation to the next: f(<s, t>_{i-1}, <s, t>_i)."""

from namerank.features.base import Group
from namerank.features.columns import SOURCE, TARGET


class Transition(Group):
    name = "transition"
    templates = (
        (SOURCE.at(-1), TARGET.at(-1), SOURCE, TARGET),
        (TARGET.at(-1), SOURCE, TARGET),
    )
