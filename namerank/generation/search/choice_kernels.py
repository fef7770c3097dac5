"""Which operations of a source stretch are worth trying after a hypothesis."""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, RecordArray
from namerank.arrays.strings import Strings
from namerank.arrays.trie import first_from
from namerank.generation.search.buffers import SearchBuffers
from namerank.generation.search.indicator_kernels import HISTORY, context_key
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.scorer import JointModel
from namerank.learning.softmax_kernels import log_softmax
from namerank.learning.weight_table import add_row
from namerank.runtime.compiling import inline

Step = tuple[Int32Array, int, int, int, int]
"""A name, the start and end of a stretch of it, and the range of that stretch's operations."""


@inline
def add_indicators(
    indicators: Indicators | None,
    label: Int32Array,
    by_label: Float32Array,
    step: Step,
    history: int,
    with_history: bool,
    scores: Float32Array,
) -> None:
    """Add the templates that do, or do not, look at the target, to each operation's score."""
    if indicators is None:
        return
    source, start, end, low, high = step
    for operation in range(low, high):
        by_label[label[operation]] = 0
    for number in range(len(indicators.templates)):
        if (indicators.templates[number, HISTORY] > 0) == with_history:
            key = context_key(indicators, number, source, start, end, history)
            add_row(indicators.rows, key, by_label)
    for operation in range(low, high):
        scores[operation] += by_label[label[operation]]
    if with_history and indicators.normalised:
        log_softmax(scores[low:high], np.float64)


@inline
def keep_to_reference(
    targets: Strings, step: Step, rest: Int32Array, closing: bool, scores: Float32Array
) -> None:
    """Forced search: keep the operations that go on spelling the reference."""
    _, _, _, low, high = step
    for operation in range(low, high):
        first = targets.offsets[operation]
        length = targets.offsets[operation + 1] - first
        fits = length == len(rest) if closing else length <= len(rest)
        for at in range(length if fits else 0):
            fits &= targets.symbols[first + at] == rest[at]
        if not fits:
            scores[operation] = -np.inf


@inline
def keep_best(step: Step, wanted: int, scores: Float32Array) -> None:
    """Keep the operations that have the `wanted` highest scores."""
    _, _, _, low, high = step
    least = np.inf
    for _ in range(wanted):
        best = -np.inf
        for operation in range(low, high):
            if best < scores[operation] < least:
                best = scores[operation]
        least = best
    for operation in range(low, high):
        if scores[operation] < least:
            scores[operation] = -np.inf


@inline
def _sort(choices: RecordArray, count: int) -> None:
    """Into the table's order, on which it depends what a saved model's pruning keeps."""
    spare = choices[count]
    for number in range(1, count):
        choices[count], at = choices[number], number
        while at > 0 and choices[at - 1].operation > spare.operation:
            choices[at] = choices[at - 1]
            at -= 1
        choices[at] = spare


@inline
def list_choices(
    joint: JointModel,
    bounds: RecordArray,
    buffers: SearchBuffers,
    step: Step,
    parent: int,
    scores: Float32Array,
    needed: float,
) -> int:
    """List the operations that may gain more than is `needed`, and count them.

    Few operations have an n-gram in the parent's context. The others all back off alike, so their
    bounds tell where to stop. The joint model's score of a composed operation is left for later.
    """
    _, _, _, low, high = step
    model, choices, seen = joint.model, buffers.choices, buffers.seen_after
    simple_end, weight, symbols = bounds[low].simple_end, joint.weight, model.trie.symbol
    count, penalty, state = 0, 0.0, buffers.archive[parent].joint_state
    while state > 0 and simple_end > low:
        context = model.nodes[state]
        child = first_from(symbols, context.first_child, context.end, low + 1)
        while child < context.end and low < symbols[child] <= simple_end:
            operation, choice = symbols[child] - 1, choices[count]
            own = penalty + model.nodes[child].log_probability
            gain = scores[operation] + weight * own
            choice.operation, choice.node, choice.joint, choice.gain = operation, child, own, gain
            count += (seen[operation] != parent) & (gain > needed)
            seen[operation] = parent
            child += 1
        penalty += context.backoff
        state = context.suffix
    for operation in range(low, simple_end):
        if bounds[operation].rest + weight * penalty <= needed:
            break
        node, choice = bounds[operation].unigram, choices[count]
        own = penalty + model.nodes[node].log_probability
        gain = scores[operation] + weight * own
        choice.operation, choice.node, choice.joint, choice.gain = operation, node, own, gain
        count += (seen[operation] != parent) & (gain > needed)
    _sort(choices, count)
    for operation in range(simple_end, high):
        if bounds[operation].rest <= needed:
            break
        choice, gain = choices[count], scores[operation]
        choice.operation, choice.node, choice.joint, choice.gain = operation, -1, 0, gain
        count += gain + bounds[operation].joint > needed
    return count
