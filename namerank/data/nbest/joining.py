"""Make a name from a tool's tokens, for each shape that they come in."""

import re
from collections.abc import Callable

from namerank.data.nbest.markup import unescape, without_control_tokens, without_tags
from namerank.data.text.tokens import join_spaced

# subword-nmt's `@@`, WordPiece's `##`, OpenNMT's joiner, and the hyphen that Moses sets apart.
JOINT = re.compile(r"(?<=\S)@@(?: |$)| ##(?=\w)| ?￭ ?| @(?=-@ )|(?<= @-)@ ")

# Moses also parts `O'Neil` and `d'Arc` at the apostrophe. `van 't Hoff` has a real space.
_ELISION = re.compile(r"(?<![^\s-])([^\W\d]) ?&apos; ?(?=\w\w)")
_BYTES = re.compile(r"<0x[0-9A-F]{2}>(?: ?<0x[0-9A-F]{2}>)*")
# In plain text these could be part of a name, but among characters they can only be tags.
_SHORT_TAG = r"(?:\[[a-z]{2,3}\]|<(?!unk|sp)[a-z]{2,3}>)"
_SHORT_TAGS = re.compile(rf"^{_SHORT_TAG} | {_SHORT_TAG}$")


def join_characters(tokens: str) -> str:
    """
    >>> join_characters("v a n ▁ D y k e"), join_characters("▁O &apos; Neil </s>")
    ('van Dyke', "O'Neil")
    """
    tokens = without_control_tokens(tokens)
    if "<" in tokens or "[" in tokens:
        tokens = _BYTES.sub(_decoded, _SHORT_TAGS.sub("", tokens.strip()))
    return without_tags(unescape(join_spaced(tokens.replace("￭", ""))))


def join_bpe(tokens: str) -> str:
    """
    >>> join_bpe("van Dy@@ ke"), join_bpe("Jean @-@ Luc O &apos;Neil")
    ('van Dyke', "Jean-Luc O'Neil")
    """
    text = without_control_tokens(tokens).strip()
    if "@" in text or "#" in text or "￭" in text:
        text = JOINT.sub("", text)
    return join_plain(_ELISION.sub(r"\1&apos;", text) if "&" in text else text)


def join_plain(tokens: str) -> str:
    """
    >>> join_plain(">>en<< AH0  B </s>")
    'AH0 B'
    """
    text = without_tags(unescape(without_control_tokens(tokens))).strip()
    return re.sub(" +", " ", text) if "  " in text else text


def _decoded(pieces: re.Match[str]) -> str:
    """SentencePiece spells a character that it lacks in bytes."""
    return bytes.fromhex(re.sub("<0x|>", "", pieces[0])).decode(errors="replace")


JOINS: dict[str, Callable[[str], str]] = {
    "characters": join_characters,
    "sentencepiece": join_characters,
    "bpe": join_bpe,
    "plain": join_plain,
}
