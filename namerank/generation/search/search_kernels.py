"""Monotone beam search (Cherry and Suzuki 2009, section 3.4).

Stack j holds the hypotheses that have taken j source letters. It is filled from the earlier
stacks, then extended by insertions, then archived.
"""

from typing import Any

import numpy as np

from namerank.arrays.key_kernels import SEED, mix
from namerank.arrays.strings import SPACE
from namerank.arrays.trie import find_child
from namerank.generation.search.future_cost_kernels import find_handicaps
from namerank.generation.search.indicator_kernels import HISTORY, context_key, gram_key, remember
from namerank.generation.search.stack_kernels import archive_sorted, clear, commit
from namerank.learning.ngram_kernels import (
    BOUNDARY,
    advance,
    advance_range,
    start_state,
    state_after,
)
from namerank.learning.weight_table import add_row, weight_of
from namerank.runtime.compiling import inline, kernel

Array = np.ndarray

_LEAST_MARGIN = 1.0


@inline
def _word_score(table: Array, levels: Array, node: int) -> float:
    total = 0.0
    for words in range(len(table)):
        total += table[words, levels[max(node, 0), words] * (node >= 0)]
    return total


@inline
def _follow_lexicon(words: Any, new: Any, letters: Array, closing: bool) -> None:
    lexicon = words.lexicon
    new.score -= _word_score(words.promise, lexicon.best_level, new.word)
    for letter in letters:
        if letter == SPACE:
            new.score += _word_score(words.score, lexicon.level, new.word)
            new.word = 0
        elif new.word >= 0:
            new.word = find_child(lexicon.trie, new.word, letter)
    if closing:
        new.score += _word_score(words.score, lexicon.level, new.word)
    else:
        new.score += _word_score(words.promise, lexicon.best_level, new.word)


@inline
def _gram_score(indicators: Any, history: int, letter: int) -> float:
    total = 0.0
    for length in range(indicators.target_order):
        total += weight_of(indicators.rows, gram_key(history, length, letter), 0)
    return total


@inline
def _follow_joint(joint: Any, memo: Array, new: Any, option: int, node: int, closing: bool) -> None:
    """`node` is the n-gram of an option whose score is already counted, or -1."""
    if node >= 0:
        new.joint_state = state_after(joint.model, node)
    else:
        for at in range(joint.parts.offsets[option], joint.parts.offsets[option + 1]):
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
def _follow_letters(scorer: Any, memo: Array, new: Any, letters: Array, closing: bool) -> None:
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
    scorer: Any, work: Any, step: Any, history: int, with_history: bool, scores: Array
) -> None:
    """Add the templates that do, or do not, look at the target, to each option's score."""
    source, start, end, low, high = step
    indicators, label = scorer.indicators, scorer.options.label
    for option in range(low, high):
        work.by_label[label[option]] = 0
    for number in range(len(indicators.templates)):
        if (indicators.templates[number, HISTORY] > 0) == with_history:
            key = context_key(indicators, number, source, start, end, history)
            add_row(indicators.rows, key, work.by_label)
    for option in range(low, high):
        scores[option - low] += work.by_label[label[option]]


@inline
def _normalise(scores: Array, count: int) -> None:
    best, total = -np.inf, 0.0
    for at in range(count):
        best = max(best, scores[at])
    for at in range(count):
        total += np.exp(scores[at] - best)
    log_total = best + np.log(total)
    for at in range(count):
        scores[at] -= log_total


@inline
def _rule_out_misfits(targets: Any, step: Any, rest: Array, closing: bool, scores: Array) -> None:
    """Forced search: keep the options that go on spelling the reference."""
    _, _, _, low, high = step
    for option in range(low, high):
        first = targets.offsets[option]
        length = targets.offsets[option + 1] - first
        fits = length == len(rest) if closing else length <= len(rest)
        for at in range(length if fits else 0):
            fits &= targets.symbols[first + at] == rest[at]
        if not fits:
            scores[option - low] = -np.inf


@inline
def _lowest_of_best(scores: Array, count: int, wanted: int) -> float:
    ceiling = np.inf
    for _ in range(wanted):
        best = -np.inf
        for at in range(count):
            if best < scores[at] < ceiling:
                best = scores[at]
        ceiling = best
    return ceiling


@inline
def _score_options(scorer: Any, work: Any, step: Any, simple_end: int, old: Any) -> None:
    """What each option adds to a hypothesis, as far as that is cheap to know for all at once."""
    _, _, _, low, high = step
    joint, scores = scorer.joint, work.scores
    if simple_end > low:
        advance_range(joint.model, old.joint_state, low + 1, simple_end + 1, work.joint, work.nodes)
    for at in range(simple_end - low):
        scores[at] = work.fixed[at] + joint.weight * work.joint[at]
    for at in range(simple_end - low, high - low):
        scores[at] = work.fixed[at]
    if len(scorer.indicators.templates):
        _add_indicators(scorer, work, step, old.history, True, scores)
    if scorer.indicators.normalised:
        _normalise(scores, high - low)


@kernel
def _expand(
    scorer: Any, pruning: Any, work: Any, step: Any, reference: Array, parents: Any, run: int
) -> None:
    """Apply the options of one source stretch to the parents. `run` numbers an insertion."""
    source, _, end, low, high = step
    stack, joint, targets = work.stack, scorer.joint, scorer.options.targets
    closing = end == len(source) and pruning.insertions == 0
    simple_end = low
    while simple_end < high and joint.weight != 0:
        if joint.parts.offsets[simple_end + 1] - joint.parts.offsets[simple_end] != 1:
            break
        simple_end += 1
    for option in range(low, high):
        work.fixed[option - low] = scorer.option_score[option]
    if len(scorer.indicators.templates):
        _add_indicators(scorer, work, step, 0, False, work.fixed)

    for parent in range(parents[0], parents[1]):
        old = work.archive[parent]
        if run > 0 and old.insertions != run - 1:
            continue
        _score_options(scorer, work, step, simple_end, old)
        if len(reference):
            _rule_out_misfits(targets, step, reference[old.length :], closing, work.scores)
        least = -np.inf
        if 0 < pruning.branching < high - low:
            least = _lowest_of_best(work.scores, high - low, pruning.branching)
        hope = old.score + pruning.slack
        for option in range(low, high):
            gain = work.scores[option - low]
            if hope + gain <= stack.status[0].floor or gain < least:
                continue
            stack.pool[stack.status[0].size] = old
            new = stack.pool[stack.status[0].size]
            new.score += gain
            if joint.weight != 0:
                node = -1
                if option < simple_end:
                    node = work.nodes[option - low]
                    new.joint_score += work.joint[option - low]
                _follow_joint(joint, work.joint_memo, new, option, node, closing)
            letters = targets.symbols[targets.offsets[option] : targets.offsets[option + 1]]
            if len(scorer.words.score):
                _follow_lexicon(scorer.words, new, letters, closing)
            if new.score + pruning.slack <= stack.status[0].floor:
                continue
            _follow_letters(scorer, work.target_memo, new, letters, closing)
            if new.score > stack.status[0].floor:
                new.parent, new.option, new.insertions = parent, option, run
                commit(stack, pruning.beam)


@inline
def _seed(scorer: Any, stack: Any) -> None:
    new = stack.pool[0]
    new.text, new.history, new.score, new.paths = SEED, 0, scorer.words.best, 1.0
    new.joint_score = new.target_score = 0
    new.joint_state = start_state(scorer.joint.model)
    new.target_state = start_state(scorer.target.model)
    new.word = new.length = new.insertions = 0
    new.parent = new.option = -1
    stack.status[0].size = 1


@inline
def _fill_stacks(scorer: Any, pruning: Any, work: Any, source: Array, reference: Array) -> None:
    options, bounds, filled = scorer.options, work.bounds, 0
    if pruning.foresight > 0:
        find_handicaps(options.trie, scorer.estimates, source, work.ahead, work.handicaps)
    for end in range(len(source) + 1):
        margin = pruning.margin - pruning.foresight * work.handicaps[end]
        clear(work.stack, max(margin, min(pruning.margin, _LEAST_MARGIN)))
        if end == 0:
            _seed(scorer, work.stack)
        work.reached[end] = 0  # the trie's node for the letters from each start to `end`
        for start in range(end):
            node = work.reached[start]
            if node >= 0:
                node = work.reached[start] = find_child(options.trie, node, source[end - 1])
            if node >= 0 and options.first[node] < options.first[node + 1]:
                step = (source, start, end, options.first[node], options.first[node + 1])
                parents = (bounds[start, 0], bounds[start, 1])
                _expand(scorer, pruning, work, step, reference, parents, np.int64(0))
        for run in range(pruning.insertions + 1):
            if run > 0:
                step = (source, end, end, options.first[0], options.first[1])
                parents = (bounds[end, 0], bounds[end, 1])
                _expand(scorer, pruning, work, step, reference, parents, run)
            bounds[end, 0] = filled
            bounds[end, 1] = filled = archive_sorted(work.stack, pruning.beam, work.archive, filled)


@inline
def _trace(archive: Array, last: int, found: Any, row: int) -> None:
    steps, at = 0, last
    while archive[at].parent >= 0:
        steps, at = steps + 1, archive[at].parent
    found.offsets[row + 1] = found.offsets[row] + steps
    at = last
    for step in range(steps - 1, -1, -1):
        found.options[found.offsets[row] + step] = archive[at].option
        at = archive[at].parent
    found.scores[row], found.paths[row] = archive[last].score, archive[last].paths
    found.joint[row], found.target[row] = archive[last].joint_score, archive[last].target_score


@kernel
def search_names(
    scorer: Any, pruning: Any, work: Any, sources: Any, references: Any, depth: int, found: Any
) -> None:
    """The best paths for each name; where references are given, only those that spell them."""
    row = 0
    for name in range(len(sources.starts)):
        source = sources.symbols[sources.starts[name] : sources.ends[name]]
        reference = references.symbols[:0]
        if len(references.starts):
            reference = references.symbols[references.starts[name] : references.ends[name]]
        _fill_stacks(scorer, pruning, work, source, reference)
        for last in range(work.bounds[len(source), 0], work.bounds[len(source), 1]):
            length = work.archive[last].length
            if length >= max(len(reference), 1) and row - found.lists[name] < depth:
                _trace(work.archive, last, found, row)
                row += 1
        found.lists[name + 1] = row
