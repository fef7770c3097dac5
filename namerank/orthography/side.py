"""How the sources, or the targets, become a model's letters and come back."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from string import ascii_letters
from typing import Any, NamedTuple

from namerank.orthography.transforms.registry import (
    FOLDING,
    OPTIONAL_MARKS,
    REVERSIBLE,
    SYMBOLS,
    Change,
    Reversible,
)
from namerank.orthography.transforms.symbols import Symbols
from namerank.orthography.transforms.variants import without_optional_marks
from namerank.storage.state import Saved, State


class Transform(NamedTuple):
    name: str
    argument: Any = None


@dataclass(frozen=True)
class Side:
    """Text is folded, and then the reversible transforms give the model's letters.

    >>> side = Side.of("fold source", "split kana")
    >>> side.fold("ｶ X"), side.encode("ｶ X"), side.text("ⓚⓐ x")
    ('カ x', 'ⓚⓐ x', 'カ x')
    """

    transforms: tuple[Transform, ...]

    @classmethod
    def of(cls, *transforms: str | Transform) -> "Side":
        return cls(tuple(Transform(each) if isinstance(each, str) else each for each in transforms))

    def __contains__(self, name: str) -> bool:
        return any(each.name == name for each in self.transforms)

    def encode(self, text: str) -> str:
        """From text as people write it to the model's letters."""
        return self.apply(self.fold(text))

    def fold(self, text: str) -> str:
        if text.isascii() and text.isalpha() and not self.symbols:  # the usual name
            return text.translate(self._folded_ascii)
        return _in_turn(self._folding, text)

    def apply(self, folded: str) -> str:
        for each in self._reversible:
            folded = each.apply(folded)
        return folded

    def undo(self, letters: str) -> str:
        for each in reversed(self._reversible):
            letters = each.undo(letters)
        return letters

    def text(self, letters: str) -> str:
        """What people and plugins are shown of a whole name or word: folded, and in its order."""
        return self.with_symbols(self.undo(letters))

    def with_symbols(self, letters: str) -> str:
        return self.symbols.text(letters) if self.symbols else letters

    def joined(self, letters: str) -> str:
        """With split letters whole again, but nothing moved. It serves for pieces of words."""
        return _in_turn((each.undo for each in reversed(self._reversible) if each.splits), letters)

    def split(self, letters: str) -> str:
        """The reverse of `joined`."""
        return _in_turn((each.apply for each in self._reversible if each.splits), letters)

    @property
    def is_transformed(self) -> bool:
        """Whether `apply` and `undo` have anything to do."""
        return bool(self._reversible)

    @cached_property
    def symbols(self) -> Symbols | None:
        """None unless the side is symbols with spaces between them."""
        return next((Symbols(given) for name, given in self.transforms if name == SYMBOLS), None)

    @cached_property
    def _folding(self) -> list[Change]:
        return [_fold_of(each) for each in self.transforms if each.name not in REVERSIBLE]

    @cached_property
    def _reversible(self) -> list[Reversible]:
        return [REVERSIBLE[name] for name, _ in self.transforms if name in REVERSIBLE]

    @cached_property
    def _folded_ascii(self) -> dict[int, str]:
        return {ord(letter): _in_turn(self._folding, letter) for letter in ascii_letters}

    def state(self) -> list[State]:
        return [each._asdict() for each in self.transforms]

    @classmethod
    def restore(cls, transforms: Iterable[Saved]) -> "Side":
        return cls(tuple(map(_restored, transforms)))


def _in_turn(changes: Iterable[Change], text: str) -> str:
    for change in changes:
        text = change(text)
    return text


def _fold_of(transform: Transform) -> Change:
    if transform.name == SYMBOLS:
        return Symbols(transform.argument).letters
    if transform.name == OPTIONAL_MARKS:
        return partial(without_optional_marks, kept=transform.argument)
    return FOLDING[transform.name]


def _restored(saved: Saved) -> Transform:
    name = saved.value("name", str)
    if name == SYMBOLS:
        saved.require(all(len(letter) == 1 for letter in saved.table("argument")), "a symbol")
        return Transform(name, saved.table("argument"))
    if name == OPTIONAL_MARKS:
        return Transform(name, saved.value("argument", str))
    saved.require(name in FOLDING or name in REVERSIBLE, "name")
    return Transform(name)
