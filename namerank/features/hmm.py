"""HMM-style features: an operation with the syllable before or after, or the next letter."""

from namerank.features.base import Group
from namerank.features.columns import NEXT_LETTER, SOURCE, TARGET


class Hmm(Group):
    name = "hmm"
    templates = (
        (SOURCE.at(-1), SOURCE, TARGET),
        (SOURCE, SOURCE.at(1), TARGET),
        (SOURCE, NEXT_LETTER, TARGET),
    )
