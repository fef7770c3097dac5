"""Decide from a file's text whether a space in it is real, or only parts two tokens."""

import logging
import unicodedata
from functools import lru_cache
from itertools import pairwise

from namerank.data.errors import NamerankError
from namerank.data.nbest.joining import JOINS, JOINT, join_bpe, join_characters
from namerank.data.nbest.markup import unescape, without_control_tokens, without_tags
from namerank.data.text.tokens import SPACE_MARK

AUTO = "auto"
SHAPES = (AUTO, *JOINS)

_log = logging.getLogger("namerank")
_SPACED_SHARE = 0.6  # `sh a r o n` is above it, and `J R R Tolkien` far below
_ENOUGH_TEXTS = 1000
_FEW_TEXTS = 5
_LONGEST_SYMBOL = 3
_VIRAMA, _TIE_BARS = 9, (233, 234)  # combining classes


class Shape:
    """How one side of a file is tokenised. `note` takes evidence, and `decide` sets `join`."""

    def __init__(self, name: str = AUTO, option: str = "--tokens") -> None:
        if name not in SHAPES:
            raise NamerankError(f"unknown tokens {name!r}; {option} takes {', '.join(SHAPES)}")
        self.name, self._option = name, option
        self.join = JOINS.get(name, join_bpe)  # text with no joints comes through that unchanged
        self._texts = self._with_spaces = self._with_joints = self._whole_words = 0
        self._marked_first = self._marked_later = 0
        self._characters = self._lone_characters = self._tokens = 0
        self._example = ""
        self._has_mattered = self._has_changed = False

    @property
    def is_settled(self) -> bool:
        """Plain text never is, since a mark further on could show it to be pieces."""
        if self._texts < _ENOUGH_TEXTS:
            return False
        return self.name != AUTO or self._is_marked() or self._is_spaced_out()

    def note(self, text: str) -> None:
        text = without_control_tokens(text)
        tokens = without_tags(unescape(text)).split()
        if not tokens:
            return
        self._texts += 1
        sizes = list(map(length_of, tokens))
        self._characters += sum(sizes) if sizes != [1] else 0
        self._marked_first += tokens[0].startswith(SPACE_MARK)
        if len(tokens) == 1:
            self._whole_words += sizes[0] > _LONGEST_SYMBOL
            return
        self._with_spaces += 1
        self._tokens += len(tokens)
        self._lone_characters += sizes.count(1)
        self._with_joints += JOINT.search(text) is not None
        self._marked_later += f" {SPACE_MARK}" in text or f"{SPACE_MARK} " in text
        if not self._example and max(sizes) > 1:
            self._example = " ".join(tokens)[:60]

    def decide(self, label: str, *, symbols: bool = False, wary: bool = False) -> None:
        """`symbols`: the tool only writes spaced symbols. `wary`: a lone `J K` proves nothing."""
        if self.name != AUTO:
            return
        if self._is_marked():
            is_spaced = True
        elif self._with_joints:
            is_spaced = False
        elif symbols:
            is_spaced = self._whole_words <= self._with_spaces or self._is_spaced_out()
        else:
            is_spaced = self._is_spaced_out() and not (wary and self._tokens <= 2)
        join = join_characters if is_spaced else join_bpe
        if join is not self.join and self._has_mattered and not self._has_changed:
            self._has_changed = True
            message = "%s: the first lines were read as %s, but later ones are not. Pass %s."
            _log.warning(message, label, "plain text" if is_spaced else "tokens", self._option)
        self.join, self._has_mattered = join, self._with_spaces > 0

    def report_doubt(self, label: str) -> None:
        """Short tokens with no marks may be phones, syllables or pieces. Say what was assumed."""
        if self.name != AUTO or self._with_spaces < _FEW_TEXTS or self._is_marked():
            return
        if self._with_joints or self._is_spaced_out():
            return
        if self.join is join_characters:
            message = "%s: joined tokens such as %r. To keep their spaces, pass %s plain."
            _log.warning(message, label, self._example, self._option)
        elif self._characters < 2.5 * self._tokens:
            message = "%s: took the spaces in %r for real ones. Pass %s characters, or plain."
            _log.warning(message, label, self._example, self._option)

    def _is_marked(self) -> bool:
        """One stray mark in a large file is part of a name."""
        return 2 * self._marked_first > self._texts or 200 * self._marked_later > self._texts

    def _is_spaced_out(self) -> bool:
        return not self._with_joints and self._lone_characters > _SPACED_SHARE * self._characters


@lru_cache(maxsize=4096)
def length_of(token: str) -> int:
    """In characters as a reader counts them.

    >>> [length_of(token) for token in ("sh", "श्री", "aː", "t͡ʃ", "<unk>")]
    [2, 1, 1, 1, 1]
    """
    if token.startswith("<") and token.endswith(">"):
        return 1
    return 1 + sum(
        unicodedata.category(character) not in {"Mn", "Mc", "Me", "Lm", "Cf"}
        and unicodedata.combining(before) not in (_VIRAMA, *_TIE_BARS)
        for before, character in pairwise(token)
    )
