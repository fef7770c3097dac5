"""Groups of indicators on an operation and its neighbours (Song, Kit and Zhao 2010)."""

from namerank.features.base import Group
from namerank.features.columns import (
    CHARACTER,
    CHARACTER_PLACE,
    NEXT_LETTER,
    OPERATION_PLACE,
    SOURCE,
    TARGET,
)


class Correspondence(Group):
    """Which source graphemes give which target graphemes: f(s_i, t_i)."""

    name = "correspondence"
    templates = ((SOURCE, TARGET),)


class Transition(Group):
    """Paired transitions from one operation to the next: f(<s, t>_{i-1}, <s, t>_i)."""

    name = "transition"
    templates = (
        (SOURCE.at(-1), TARGET.at(-1), SOURCE, TARGET),
        (TARGET.at(-1), SOURCE, TARGET),
    )


class Hmm(Group):
    """HMM-style features: an operation with the syllable before or after, or the next letter."""

    name = "hmm"
    templates = (
        (SOURCE.at(-1), SOURCE, TARGET),
        (SOURCE, SOURCE.at(1), TARGET),
        (SOURCE, NEXT_LETTER, TARGET),
    )


class Position(Group):
    """Target graphemes at the start, middle or end of a name: f(t_i, p)."""

    name = "position"
    templates = ((CHARACTER, CHARACTER_PLACE), (SOURCE, TARGET, OPERATION_PLACE))
