"""Moses n-best lists and phrase tables."""

import math
import sys
from collections.abc import Iterable, Iterator

from namerank.data.lists import RankedList
from namerank.data.text.tokens import SPACE_MARK
from namerank.data.writers.lines import checked

_ESCAPES = {
    "&": "&amp;",
    "|": "&#124;",
    "<": "&lt;",
    ">": "&gt;",
    "'": "&apos;",
    '"': "&quot;",
    "[": "&#91;",
    "]": "&#93;",
    SPACE_MARK: "&#9601;",
}
_WORD_ESCAPES = str.maketrans(_ESCAPES)
_TOKENS = {**_ESCAPES, " ": SPACE_MARK}


def nbest_lists(results: Iterable[RankedList], symbols: bool) -> Iterator[str]:
    for number, (source, texts, probabilities, *_) in enumerate(results):
        lines = []
        for text, probability in zip(texts, probabilities, strict=True):
            tokens = (
                text.translate(_WORD_ESCAPES) if symbols else " ".join(map(_TOKENS.get, text, text))
            )
            # A probability can underflow to zero.
            score = f"{math.log(probability or sys.float_info.min):.6g}"
            lines.append(f"{number} ||| {tokens} ||| namerank= {score} ||| {score}\n")
        yield checked("".join(lines), source, lines=len(lines))


def phrase_lines(ranked: RankedList) -> str:
    source, texts, probabilities, *_ = ranked
    phrase = source.translate(_WORD_ESCAPES)
    lines = [
        f"{phrase} ||| {text.translate(_WORD_ESCAPES)} ||| {probability:.6g}\n"
        for text, probability in zip(texts, probabilities, strict=True)
    ]
    return checked("".join(lines), source, lines=len(lines))
