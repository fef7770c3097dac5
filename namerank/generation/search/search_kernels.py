"""Monotone beam search (Cherry and Suzuki 2009, section 3.4).

Stack j holds the hypotheses that have taken j source letters. It is filled from the earlier
stacks, then extended by insertions, then archived.
"""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, RecordArray, UInt8Array
from namerank.arrays.key_kernels import SEED, mix
from namerank.arrays.strings import SPACE, Spans, Strings
from namerank.arrays.trie import find_child
from namerank.generation.search.buffers import FoundPaths, SearchBuffers
from namerank.generation.search.future_cost_kernels import find_cost_gaps
from namerank.generation.search.indicator_kernels import HISTORY, context_key, gram_key, remember
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import JointModel, Scorer, WordModel
from namerank.generation.search.stack_kernels import Stack, archive_sorted, clear, commit
from namerank.learning.lexicon import next_node
from namerank.learning.ngram_kernels import (
    BOUNDARY,
    advance,
    advance_range,
    start_state,
    state_after,
)
from namerank.learning.softmax_kernels import log_softmax
from namerank.learning.weight_table import add_row, weight_of
from namerank.orthography.syllable_parts import breaks_syllable
from namerank.runtime.compiling import inline, kernel

_LEAST_MARGIN = 1.0

_Step = tuple[Int32Array, int, int, int, int]
"""A name, the start and end of a stretch of it, and the range of that stretch's operations."""


@inline
def _word_score(table: Float32Array, levels: UInt8Array, node: int) -> float:
    total = 0.0
    for words in range(len(table)):
        total += table[words, levels[max(node, 0), words] * (node >= 0)]
    return total


@inline
def _follow_lexicon(words: WordModel, new: np.record, letters: Int32Array, closing: bool) -> None:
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
def _gram_score(indicators: Indicators, history: int, letter: int) -> float:
    total = 0.0
    for length in range(indicators.target_order):
        total += weight_of(indicators.rows, gram_key(history, length, letter), 0)
    return total


@inline
def _follow_joint(
    joint: JointModel, memo: RecordArray, new: np.record, operation: int, node: int, closing: bool
) -> None:
    """`node` is the n-gram of an operation whose score is already counted, or -1."""
    if node >= 0:
        new.joint_state = state_after(joint.model, node)
    else:
        for at in range(joint.parts.offsets[operation], joint.parts.offsets[operation + 1]):
            part = joint.parts.symbols[at]
            score, new.joint_state = advance(joint.model, memo, new.joint_state, part)
            new.score += joint.weight * score
            new.joint_score += score
    if closing:
        score = advance(joint.model, memo, new.joint_state, BOUNDARY)[0]
        new.score += joint.weight * score
        new.joint_score += score
        new.joint_state = 0  # nothing follows, so all paths to one text now merge


@inline
def _follow_letters(
    scorer: Scorer, memo: RecordArray, new: np.record, letters: Int32Array, closing: bool
) -> None:
    target = scorer.target
    for letter in letters:
        if target.weight != 0:
            score, new.target_state = advance(target.model, memo, new.target_state, letter)
            new.score += target.weight * score
            new.target_score += score
        new.score += _gram_score(scorer.indicators, new.history, letter)
        new.text, new.history = mix(new.text, letter), remember(new.history, letter)
    new.length += len(letters)
    if closing:
        score = advance(target.model, memo, new.target_state, BOUNDARY)[0]
        new.score += target.weight * score
        new.target_score += score
        new.score += _gram_score(scorer.indicators, new.history, BOUNDARY)


@inline
def _add_indicators(
    scorer: Scorer,
    buffers: SearchBuffers,
    step: _Step,
    history: int,
    with_history: bool,
    scores: Float32Array,
) -> None:
    """Add the templates that do, or do not, look at the target, to each operation's score."""
    source, start, end, low, high = step
    indicators, label = scorer.indicators, scorer.operations.label
    for operation in range(low, high):
        buffers.by_label[label[operation]] = 0
    for number in range(len(indicators.templates)):
        if (indicators.templates[number, HISTORY] > 0) == with_history:
            key = context_key(indicators, number, source, start, end, history)
            add_row(indicators.rows, key, buffers.by_label)
    for operation in range(low, high):
        scores[operation - low] += buffers.by_label[label[operation]]


@inline
def _keep_to_reference(
    targets: Strings, step: _Step, rest: Int32Array, closing: bool, scores: Float32Array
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
            scores[operation - low] = -np.inf


@inline
def _lowest_of_best(scores: Float32Array, count: int, wanted: int) -> float:
    ceiling = np.inf
    for _ in range(wanted):
        best = -np.inf
        for at in range(count):
            if best < scores[at] < ceiling:
                best = scores[at]
        ceiling = best
    return ceiling


@inline
def _score_operations(
    scorer: Scorer, buffers: SearchBuffers, step: _Step, simple_end: int, old: np.record
) -> None:
    """What each operation adds to a hypothesis, as far as that is cheap to know for all at once."""
    _, _, _, low, high = step
    joint, scores = scorer.joint, buffers.scores
    if simple_end > low:
        advance_range(
            joint.model, old.joint_state, low + 1, simple_end + 1, buffers.joint, buffers.nodes
        )
    for at in range(simple_end - low):
        scores[at] = buffers.fixed[at] + joint.weight * buffers.joint[at]
    for at in range(simple_end - low, high - low):
        scores[at] = buffers.fixed[at]
    if len(scorer.indicators.templates):
        _add_indicators(scorer, buffers, step, old.history, True, scores)
    if scorer.indicators.normalised:
        log_softmax(scores[: high - low], np.float64)


@kernel
def _expand(
    scorer: Scorer,
    pruning: Pruning,
    buffers: SearchBuffers,
    step: _Step,
    reference: Int32Array,
    parents: tuple[int, int],
    run: int | np.int64,
) -> None:
    """Apply the operations of one source stretch to the parents. `run` numbers an insertion."""
    source, _, end, low, high = step
    stack, joint, targets = buffers.stack, scorer.joint, scorer.operations.targets
    closing = end == len(source) and pruning.insertions == 0
    simple_end = low
    while simple_end < high and joint.weight != 0:
        if joint.parts.offsets[simple_end + 1] - joint.parts.offsets[simple_end] != 1:
            break
        simple_end += 1
    for operation in range(low, high):
        buffers.fixed[operation - low] = scorer.operation_score[operation]
    if len(scorer.indicators.templates):
        _add_indicators(scorer, buffers, step, 0, False, buffers.fixed)

    for parent in range(parents[0], parents[1]):
        old = buffers.archive[parent]
        if run > 0 and old.insertions != run - 1:
            continue
        _score_operations(scorer, buffers, step, simple_end, old)
        if len(reference):
            _keep_to_reference(targets, step, reference[old.length :], closing, buffers.scores)
        least = -np.inf
        if 0 < pruning.branching < high - low:
            least = _lowest_of_best(buffers.scores, high - low, pruning.branching)
        upper_bound = old.score + pruning.slack
        for operation in range(low, high):
            gain = buffers.scores[operation - low]
            if upper_bound + gain <= stack.status[0].threshold or gain < least:
                continue
            stack.pool[stack.status[0].size] = old
            new = stack.pool[stack.status[0].size]
            new.score += gain
            if joint.weight != 0:
                node = -1
                if operation < simple_end:
                    node = buffers.nodes[operation - low]
                    new.joint_score += buffers.joint[operation - low]
                _follow_joint(joint, buffers.joint_memo, new, operation, node, closing)
            letters = targets.symbols[targets.offsets[operation] : targets.offsets[operation + 1]]
            last = old.history & 0xFFFF
            if pruning.ill_formed_cost > 0 and breaks_syllable(last, letters, closing):
                new.score -= pruning.ill_formed_cost
            if len(scorer.words.score):
                _follow_lexicon(scorer.words, new, letters, closing)
            if new.score + pruning.slack <= stack.status[0].threshold:
                continue
            _follow_letters(scorer, buffers.target_memo, new, letters, closing)
            if new.score > stack.status[0].threshold:
                new.parent, new.operation, new.insertions = parent, operation, run
                commit(stack, pruning.beam)


@inline
def _seed(scorer: Scorer, stack: Stack) -> None:
    new = stack.pool[0]
    new.text, new.history, new.score, new.paths = SEED, 0, scorer.words.best, 1.0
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
        clear(buffers.stack, max(margin, min(pruning.margin, _LEAST_MARGIN)))
        if end == 0:
            _seed(scorer, buffers.stack)
        buffers.reached[end] = 0  # the trie's node for the letters from each start to `end`
        for start in range(end):
            node = buffers.reached[start]
            if node >= 0:
                node = buffers.reached[start] = find_child(operations.trie, node, source[end - 1])
            if node >= 0 and operations.first[node] < operations.first[node + 1]:
                step = (source, start, end, operations.first[node], operations.first[node + 1])
                parents = (bounds[start, 0], bounds[start, 1])
                _expand(scorer, pruning, buffers, step, reference, parents, np.int64(0))
        for run in range(pruning.insertions + 1):
            if run > 0:
                step = (source, end, end, operations.first[0], operations.first[1])
                parents = (bounds[end, 0], bounds[end, 1])
                _expand(scorer, pruning, buffers, step, reference, parents, run)
            bounds[end, 0] = filled
            bounds[end, 1] = filled = archive_sorted(
                buffers.stack, pruning.beam, buffers.archive, filled
            )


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
