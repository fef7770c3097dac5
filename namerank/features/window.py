"""An operation with the source letters around it, wherever the other operations fall."""

from namerank.features.base import Group
from namerank.features.columns import (
    NEXT_LETTER,
    NEXT_TWO,
    PREVIOUS_LETTER,
    PREVIOUS_TWO,
    SOURCE,
    TARGET,
)


class Window(Group):
    name = "window"
    templates = (
        (PREVIOUS_LETTER, SOURCE, TARGET),
        (PREVIOUS_TWO, SOURCE, TARGET),
        (SOURCE, NEXT_TWO, TARGET),
        (PREVIOUS_LETTER, SOURCE, NEXT_LETTER, TARGET),
    )
