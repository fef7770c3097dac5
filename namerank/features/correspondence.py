"""Which source graphemes give which target graphemes: f(s_i, t_i)."""

from namerank.features.base import Group
from namerank.features.columns import SOURCE, TARGET


class Correspondence(Group):
    name = "correspondence"
    templates = ((SOURCE, TARGET),)
