"""Monotone beam search (Cherry and Suzuki 2009, section 3.4).

Stack j holds the hypotheses that have taken j source letters. It is filled from the earlier
stacks, then extended by insertions, then archived.
"""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, RecordArray, UInt8Array
from namerank.arrays.key_kernels import SEED, mix
from namerank.arrays.strings import SPACE, Spans
from namerank.arrays.trie import find_child
from namerank.generation.search.buffers import FoundPaths, SearchBuffers
from namerank.generation.search.choice_kernels import (
    Step,
    add_indicators,
    keep_best,
    keep_to_reference,
    list_choices,
)
from namerank.generation.search.future_cost_kernels import find_cost_gaps
from namerank.generation.search.indicator_kernels import gram_key, remember
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import JointModel, Scorer, WordModel
from namerank.generation.search.stack_kernels import Stack, clear, commit, prune
from namerank.learning.lexicon import next_node
from namerank.learning.ngram_kernels import BOUNDARY, advance, start_state
from namerank.learning.weight_table import weight_of
from namerank.orthography.transforms.syllable_parts import breaks_syllable
from namerank.runtime.compiling import inline, kernel

_LEAST_MARGIN = 1.0


@inline
def _word_score(table: Float32Array, levels: UInt8Array, node: int) -> float:
    total = 0.0
    for words in range(len(table)):
        total += table[words, levels[max(node, 0), words] * (node >= 0)]
    return total


@inline
def _follow_lexicon(
    words: WordModel | None, new: np.record, letters: Int32Array, closing: bool
) -> None:
    if words is None:
        return
    lexicon = words.lexicon
    new.score -= _word_score(words.lookahead, lexicon.best_level, new.word)
    for letter in letters:
        if letter == SPACE:
            new.score += _word_score(words.score, lexicon.level, new.word)
            new.word = 0
        elif new.word >= 0:
            new.word = next_node(lexicon, new.word, letter)
    if closing:
        new.score += _word_score(words.score, lexicon.level, new.word)
    else:
        new.score += _word_score(words.lookahead, lexicon.best_level, new.word)


@inline
def _gram_score(indicators: Indicators | None, history: int, letter: int) -> float:
    total = 0.0
    if indicators is not None:
        for length in range(indicators.target_order):
            total += weight_of(indicators.rows, gram_key(history, length, letter), 0)
    return total


@inline
def _follow_joint(
    joint: JointModel,
    memo: RecordArray,
    new: np.record,
    choice: np.record,
    closing: bool,
    least: float,
) -> None:
    """It stops once the score is down to `least`, since the hypothesis then goes."""
    at, end = joint.parts.offsets[choice.operation], joint.parts.offsets[choice.operation + 1]
    if choice.node >= 0:  # its score is already counted
        at, new.joint_state = end, joint.model.nodes[choice.node].state
        new.joint_score += choice.joint
    for part in range(at, end + closing):
        symbol = joint.parts.symbols[part] if part < end else BOUNDARY
        score, new.joint_state = advance(joint.model, memo, new.joint_state, symbol)
        new.score += joint.weight * score
        new.joint_score += score
        if new.score <= least and joint.weight > 0:
            break
    if closing:
        new.joint_state = 0  # nothing follows, so all paths to one text now merge


@inline
def _follow_letters(
    scorer: Scorer, memo: RecordArray, new: np.record, letters: Int32Array, closing: bool
) -> None:
    target = scorer.target
    for at in range(len(letters) + closing):
        letter = letters[at] if at < len(letters) else BOUNDARY
        if target.weight != 0:
            score, new.target_state = advance(target.model, memo, new.target_state, letter)
            new.score += target.weight * score
            new.target_score += score
        new.score += _gram_score(scorer.indicators, new.history, letter)
        if at < len(letters):
            new.text, new.history = mix(new.text, letter), remember(new.history, letter)
    new.length += len(letters)


@inline
def _try(
    scorer: Scorer, pruning: Pruning, buffers: SearchBuffers, choice: np.record, closing: bool
) -> bool:
    """Apply an operation to the hypothesis in the stack's first free place. Whether it may stay."""
    status, targets = buffers.stack.status[0], scorer.operations.targets
    new = buffers.stack.pool[status.size]
    start, end = targets.offsets[choice.operation], targets.offsets[choice.operation + 1]
    letters = targets.symbols[start:end]
    new.score += choice.gain
    least = status.threshold - pruning.slack
    if pruning.ill_formed_cost > 0 and breaks_syllable(new.history & 0xFFFF, letters, closing):
        new.score -= pruning.ill_formed_cost
    if new.score <= least:
        return False
    if scorer.joint.weight != 0:
        _follow_joint(scorer.joint, buffers.joint_memo, new, choice, closing, least)
    _follow_lexicon(scorer.words, new, letters, closing)
    if new.score <= least:
        return False
    _follow_letters(scorer, buffers.target_memo, new, letters, closing)
    return new.score > status.threshold


@inline
def _expand(
    scorer: Scorer,
    pruning: Pruning,
    buffers: SearchBuffers,
    step: Step,
    reference: Int32Array,
    run: int,
) -> None:
    """Apply the operations of one source stretch to its parents. `run` numbers an insertion."""
    source, start, end, low, high = step
    stack, operations, indicators = buffers.stack, scorer.operations, scorer.indicators
    closing = end == len(source) and pruning.insertions == 0
    narrowed = 0 < pruning.branching < high - low
    varies = narrowed or len(reference) > 0 or _is_given(indicators)
    scores = buffers.scores if varies else buffers.fixed
    for operation in range(low, high):
        buffers.fixed[operation] = scorer.operation_score[operation]
        buffers.seen_after[operation] = -1
    add_indicators(indicators, operations.label, buffers.by_label, step, 0, False, buffers.fixed)

    for parent in range(buffers.bounds[start, 0], buffers.bounds[start, 1]):
        old = buffers.archive[parent]
        needed = stack.status[0].threshold - old.score - pruning.slack
        if scorer.bounds[low].best <= needed:  # and later parents need still more
            break
        if run > 0 and old.insertions != run - 1:
            continue
        if varies:
            for operation in range(low, high):
                scores[operation] = buffers.fixed[operation]
            add_indicators(
                indicators, operations.label, buffers.by_label, step, old.history, True, scores
            )
            if len(reference):
                keep_to_reference(
                    operations.targets, step, reference[old.length :], closing, scores
                )
            if narrowed:
                keep_best(step, pruning.branching, scores)
        count = list_choices(scorer.joint, scorer.bounds, buffers, step, parent, scores, needed)
        for number in range(count):
            choice, free = buffers.choices[number], stack.status[0].size
            stack.pool[free] = old
            if _try(scorer, pruning, buffers, choice, closing):
                new = stack.pool[free]
                new.parent, new.operation, new.insertions = parent, choice.operation, run
                commit(stack)


@inline
def _is_given(indicators: Indicators | None) -> bool:
    return indicators is not None


@inline
def _seed(scorer: Scorer, stack: Stack) -> None:
    new = stack.pool[0]
    new.text, new.history, new.score, new.paths = SEED, 0, scorer.start_score, 1.0
    new.joint_score = new.target_score = 0
    new.joint_state = start_state(scorer.joint.model)
    new.target_state = start_state(scorer.target.model)
    new.word = new.length = new.insertions = 0
    new.parent = new.operation = -1
    stack.status[0].size = 1


@inline
def _fill_stacks(
    scorer: Scorer,
    pruning: Pruning,
    buffers: SearchBuffers,
    source: Int32Array,
    reference: Int32Array,
) -> None:
    operations, bounds, filled = scorer.operations, buffers.bounds, 0
    if pruning.future_cost_weight > 0 and len(scorer.span_scores):
        find_cost_gaps(
            operations.trie, scorer.span_scores, source, buffers.future, buffers.cost_gaps
        )
    for end in range(len(source) + 1):
        margin = pruning.margin - pruning.future_cost_weight * buffers.cost_gaps[end]
        beam = pruning.inner_beam if pruning.inner_beam and end < len(source) else pruning.beam
        clear(
            buffers.stack, min(beam, pruning.beam), max(margin, min(pruning.margin, _LEAST_MARGIN))
        )
        if end == 0:
            _seed(scorer, buffers.stack)
        buffers.reached[end] = 0  # the trie's node for the letters from each start to `end`
        # Each stretch that ends here has a turn, then nothing, then each run of insertions.
        for turn in range(end + 1 + pruning.insertions):
            start, run = min(turn, end), max(turn - end, 0)
            node = buffers.reached[start]
            if turn < end and node >= 0:
                node = buffers.reached[start] = find_child(operations.trie, node, source[end - 1])
            if turn != end and node >= 0 and operations.first[node] < operations.first[node + 1]:
                step = (source, start, end, operations.first[node], operations.first[node + 1])
                _expand(scorer, pruning, buffers, step, reference, run)
            if turn >= end:
                bounds[end, 0] = filled
                filled += prune(buffers.stack, buffers.archive[filled:], run < pruning.insertions)
                bounds[end, 1] = filled


@inline
def _trace(archive: RecordArray, last: int, found: FoundPaths, row: int) -> None:
    steps, at = 0, last
    while archive[at].parent >= 0:
        steps, at = steps + 1, archive[at].parent
    found.offsets[row + 1] = found.offsets[row] + steps
    at = last
    for step in range(steps - 1, -1, -1):
        found.operations[found.offsets[row] + step] = archive[at].operation
        at = archive[at].parent
    found.scores[row], found.paths[row] = archive[last].score, archive[last].paths
    found.joint[row], found.target[row] = archive[last].joint_score, archive[last].target_score


@kernel
def search_names(
    scorer: Scorer,
    pruning: Pruning,
    buffers: SearchBuffers,
    sources: Spans,
    references: Spans,
    depth: int,
    found: FoundPaths,
) -> None:
    """The best paths for each name; where references are given, only those that spell them."""
    row = 0
    for name in range(len(sources.starts)):
        source = sources.symbols[sources.starts[name] : sources.ends[name]]
        reference = references.symbols[:0]
        if len(references.starts):
            reference = references.symbols[references.starts[name] : references.ends[name]]
        _fill_stacks(scorer, pruning, buffers, source, reference)
        for last in range(buffers.bounds[len(source), 0], buffers.bounds[len(source), 1]):
            length = buffers.archive[last].length
            if length >= max(len(reference), 1) and row - found.lists[name] < depth:
                _trace(buffers.archive, last, found, row)
                row += 1
        found.lists[name + 1] = row
