"""Names written as spaced characters, as translation and pronunciation tools want them."""

import re
from collections.abc import Iterable

SPACE_MARK = "▁"

_SPACE_TOKENS = {"<space>", "<sp>"}
_SPACED_CHARACTERS = re.compile(r"(?:\S|<\w+>)(?: +(?:\S|<\w+>))+")
_USUAL_SHARE = 0.9


def is_tokenised(names: Iterable[str]) -> bool:
    """Whether a whole column is spaced out. A single `J K` or `▁` proves nothing."""
    spaced = other = longest = 0
    for name in map(str.strip, names):
        if _SPACED_CHARACTERS.fullmatch(name) or (name.startswith(SPACE_MARK) and " " in name):
            spaced += 1
            longest = max(longest, name.count(" ") + 1)
        elif len(name) > 1 and not name.startswith(SPACE_MARK):
            other += 1
    return (spaced > 1 or longest > 2) and spaced >= _USUAL_SHARE * (spaced + other)


def join_tokens(tokens: str) -> str:
    """One string from spaced characters or subword pieces, with space marks made spaces."""
    if "<" in tokens or "@@" in tokens:
        tokens = "".join(map(_spelling, tokens.split(" ")))
    return tokens.replace(" ", "").replace(SPACE_MARK, " ").strip()


def join_spaced(name: str) -> str:
    """Undo spacing. A real space that was spaced out like any character is three wide."""
    return " ".join(map(join_tokens, name.strip().split("   ")))


def _spelling(token: str) -> str:
    if len(token) <= 2:
        return token
    return SPACE_MARK if token in _SPACE_TOKENS else token.removesuffix("@@")
