"""Target graphemes at the start, middle or end of a name: f(t_i, p)."""

from namerank.features.base import Group
from namerank.features.columns import (
    CHARACTER,
    CHARACTER_PLACE,
    SOURCE,
    TARGET,
    operations,
    place_in,
)
from namerank.features.templates import Column

_PLACE = Column("place", operations, lambda batch: place_in(operations(batch)))


class Position(Group):
    name = "position"
    templates = ((CHARACTER, CHARACTER_PLACE), (SOURCE, TARGET, _PLACE))
