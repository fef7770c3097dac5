"""The keys of indicator features, shared by the search and by training."""

from __future__ import annotations

from typing import TYPE_CHECKING

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.key_kernels import SEED, mix
from namerank.arrays.strings import Spans, Strings
from namerank.generation.search.operations import OperationTable
from namerank.runtime.compiling import inline, kernel

if TYPE_CHECKING:
    from namerank.generation.search.indicators import Indicators


FIRST, LAST, CONJOINED, HISTORY, CLASSES = range(5)
"""The columns of a template array."""

MAX_HISTORY = 4
"""Target letters that a history holds, at 16 bits each, the latest lowest."""


@inline
def remember(history: int, letter: int) -> int:
    return history << 16 | (letter & 0xFFFF)


@inline
def _seen_as(indicators: Indicators, classes: int, letter: int) -> int:
    if not classes:
        return letter
    return indicators.letter_class[letter] if letter < len(indicators.letter_class) else 255


@inline
def context_key(
    indicators: Indicators, number: int, source: Int32Array, start: int, end: int, history: int
) -> int:
    """The key of a template, for an operation that takes source[start:end] after this history."""
    template = indicators.templates[number]
    key = mix(SEED, number)
    for unit in range(template[FIRST], template[LAST] + 1):
        low = start + unit if unit <= 0 else end + unit - 1
        for at in range(low, end if unit == 0 else low + 1):
            letter = source[at] if 0 <= at < len(source) else 0
            key = mix(key, _seen_as(indicators, template[CLASSES], letter))
    if template[CONJOINED]:
        for at in range(start, end):
            key = mix(key, source[at])
    for back in range(template[HISTORY]):
        key = mix(key, _seen_as(indicators, template[CLASSES], history >> 16 * back & 0xFFFF))
    return key


@inline
def gram_key(history: int, length: int, letter: int) -> int:
    """The key of a target n-gram: `length` letters of history, then a letter (0 at the end)."""
    kept = history if length == MAX_HISTORY else history & (1 << 16 * length) - 1
    return mix(mix(mix(SEED, -1 - length), kept), letter)


@kernel
def list_indicators(
    indicators: Indicators,
    operations: OperationTable,
    sources: Spans,
    paths: Strings,
    contexts: Int64Array,
    labels: Int32Array,
) -> None:
    """Each path's features: per operation its templates then its n-grams; last, the end's."""
    taken, given, filled = operations.sources, operations.targets, 0
    for path in range(len(sources.starts)):
        source = sources.symbols[sources.starts[path] : sources.ends[path]]
        start = history = 0
        for step in range(paths.offsets[path], paths.offsets[path + 1]):
            operation = paths.symbols[step]
            end = start + taken.offsets[operation + 1] - taken.offsets[operation]
            for number in range(len(indicators.templates)):
                contexts[filled] = context_key(indicators, number, source, start, end, history)
                labels[filled] = operations.label[operation]
                filled += 1
            for at in range(given.offsets[operation], given.offsets[operation + 1]):
                letter = given.symbols[at]
                for length in range(indicators.target_order):
                    contexts[filled], labels[filled] = gram_key(history, length, letter), 0
                    filled += 1
                history = remember(history, letter)
            start = end
        for length in range(indicators.target_order):
            contexts[filled], labels[filled] = gram_key(history, length, 0), 0
            filled += 1
