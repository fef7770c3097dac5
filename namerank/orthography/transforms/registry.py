"""Every transform, under the name that model files have for it.

A saved model finds its weights by the letters that these give. So a transform never changes, and a
new rule gets a new name.
"""

from collections.abc import Callable
from typing import NamedTuple

from namerank.orthography.transforms import folding, kana, leading_vowels, variants

Change = Callable[[str], str]

FOLDING: dict[str, Change] = {
    "variants": variants.unified,
    "dotless i": variants.with_small_i,
    "evident dotless i": variants.with_evident_small_i,
    "fold source": folding.fold_source,
    "fold target": folding.fold_target,
    "fold keeping case": folding.fold_keeping_case,
    "dotted i": variants.without_second_dot,
    "long vowels": variants.with_long_vowels,
    "simplified": variants.simplified,
}
"""These read several ways to type a name alike. They come first, and cannot be undone."""

# Two more fold, and take an argument: the marks to keep, and each letter's symbol.
OPTIONAL_MARKS, SYMBOLS = "optional marks", "symbols"


class Reversible(NamedTuple):
    apply: Change
    undo: Change
    splits: bool = False  # whether it cuts letters in parts, or else moves them


SPOKEN_ORDER = "spoken order"
REVERSIBLE = {
    SPOKEN_ORDER: Reversible(leading_vowels.in_spoken_order, leading_vowels.in_written_order),
    "split kana": Reversible(kana.split_kana, kana.joined_kana, splits=True),
    # Symbols are never split, but a source word that is copied among them has been.
    "join kana": Reversible(str, kana.joined_kana, splits=True),
}
"""These put folded letters in a form that is easier to learn. None may be applied twice."""
