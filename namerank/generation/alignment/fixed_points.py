"""Learning which segments always align with each other (Mousavi Nejad and Khadivi, Figure 3)."""

import logging
from dataclasses import replace

import numpy as np

from namerank.arrays.keys import KeyIndex, distinct, pair_keys, totals_by_key
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of, sum_runs
from namerank.generation.alignment.straight_line import (
    align_by_straight_lines,
    joined,
    or_else,
    placed_at,
)
from namerank.generation.memm.letter_classes import classes_of, load_letter_classes, ungrouped
from namerank.generation.memm.model import LetterModel
from namerank.generation.memm.templates import N_GRAMS
from namerank.generation.search.beam import force
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.generation.search.pruning import FIXED_POINT_PRUNING
from namerank.learning.corpus import text_keys
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import track, without_progress
from namerank.settings import Settings

_MAX_ROUNDS = 30
_FINAL_REALIGNMENTS = 2
_MAX_PAIRS = 15_000  # to find fixed points in; they are frequent, so a sample shows them
_LEAST_SEED_SHARE = 0.05
_PAIRS_PER_TASK = 2048

# A model with contexts repeats the faults of the lines that it was trained on, so they come last.
_WHILE_LEARNING = [N_GRAMS["f1"]]
_AT_LAST = [N_GRAMS[name] for name in ("f1", "f2", "f3")]
_PRECISION, _ITERATIONS = 10.0, 15

_THRESHOLD = 0.9
_LONGEST_SOURCE = 3
_LEAST_COUNT = 5  # whatever is seen once has probability 1


def align_by_fixed_points(
    pairs: Lists, settings: Settings, jobs: int
) -> tuple[Segmentation, list[tuple[str, str]]]:
    """Each pair's derivation, and the fixed points, most probable first.

    The lines through the fixed points are realigned by force, as in every round. That matters
    most between scripts that have few fixed points, and so long lines.
    """
    sample = pairs.take(np.random.default_rng(settings.seed).permutation(pairs.size)[:_MAX_PAIRS])
    fixed_points = _update([], _seeds(sample, load_letter_classes(settings.letter_classes)), jobs)
    tried = set()
    for _ in track(range(_MAX_ROUNDS), "Finding fixed points", _MAX_ROUNDS):
        tried.add(frozenset(fixed_points))
        fixed_points = _update(fixed_points, sample, jobs)
        if frozenset(fixed_points) in tried:  # unchanged, or about to go round a cycle
            break
    else:
        logging.getLogger("namerank").warning(
            "The fixed points were still changing after %d rounds; the last set is used.",
            _MAX_ROUNDS,
        )
    steps = align_by_straight_lines(pairs, fixed_points)
    for _ in track(range(_FINAL_REALIGNMENTS), "Aligning", _FINAL_REALIGNMENTS):
        steps = or_else(_realign(pairs, steps, _AT_LAST, jobs), steps)
    return _as_operations(replace(pairs, segmentation=steps), fixed_points), fixed_points


def _seeds(pairs: Lists, classes: np.ndarray) -> Lists:
    """The pairs with equal consonant-vowel patterns; all, where those are too few to be typical."""
    even = pairs.take(np.flatnonzero(pairs.sources.lengths == pairs.targets.lengths))
    sides = even.sources.symbols, even.targets.symbols
    source, target = (classes_of(ungrouped(classes), letters) for letters in sides)
    differing = sum_runs(source != target, even.sources.offsets)
    seeds = even.take(np.flatnonzero(differing == 0))
    return seeds if seeds.size >= _LEAST_SEED_SHARE * pairs.size else pairs


def _update(fixed_points: list[tuple[str, str]], pairs: Lists, jobs: int) -> list[tuple[str, str]]:
    steps = _realign(pairs, align_by_straight_lines(pairs, fixed_points), _WHILE_LEARNING, jobs)
    return _reliable_rules(replace(pairs, segmentation=steps).take(_aligned(steps)))


def _realign(
    pairs: Lists, steps: Segmentation, templates: list[ContextTemplate], jobs: int
) -> Segmentation:
    """Train on an alignment, and find each pair's best path under that model, if it has one."""
    rows = _aligned(steps)
    if not len(rows):
        return steps
    derivations = replace(pairs, segmentation=steps).take(rows)
    indicators = Indicators.of(templates, normalised=True)
    with without_progress():
        model = LetterModel.fit(derivations, indicators, _PRECISION, _ITERATIONS, jobs)

    def best_paths(batch: Lists) -> Lists:
        paths = force(
            model.scorer, FIXED_POINT_PRUNING, batch.sources.spans(), batch.targets.spans()
        )
        return paths.spell(model.operations, batch.sources)

    batches = map(pairs.take, chunks(rows, _PAIRS_PER_TASK))
    forced = Lists.join(list(in_threads(best_paths, batches, jobs)))
    return placed_at(forced.segments, rows[forced.owners], pairs.size)


def _aligned(steps: Segmentation) -> np.ndarray:
    return np.flatnonzero(np.diff(steps.offsets))


def _reliable_rules(decisions: Lists) -> list[tuple[str, str]]:
    """The (source, target) rules of letter-by-letter derivations, most probable first.

    These are the rules that hold nearly always: lines 16 to 20 of the paper's Figure 3.

    A rule is a letter that gives something, alone, doubled or with the silent letters after it:
    training credits an operation to its first letter. It is reliable if either side predicts
    the other.
    """
    rules = [rule for size in range(1, _LONGEST_SOURCE + 1) for rule in _rules(decisions, size)]
    rules.sort(key=lambda rule: (-rule[0], rule[1:]))
    return [(source, target) for _, source, target in rules]


def _as_operations(derivations: Lists, rules: list[tuple[str, str]]) -> Segmentation:
    """The derivations with each rule's silent letters joined to the letter that it starts with."""
    given = derivations.segments.target_lengths
    known, opens = KeyIndex(text_keys(Lists.of_text_pairs(rules))), np.ones(len(given), np.bool_)
    for size in range(2, _LONGEST_SOURCE + 1):
        first, sources, targets = derivations.operation_runs(size)
        led = (given[first] > 0) & (given[first] == targets.ends - targets.starts)
        first = first[led & (known.find(pair_keys(sources.keys(), targets.keys())) >= 0)]
        opens[first[:, None] + np.arange(1, size)] = False
    return joined(derivations.segments, opens)


def _rules(decisions: Lists, size: int) -> list[tuple[float, str, str]]:
    """The reliable rules that take `size` letters, each after its probability."""
    first, sources, targets = decisions.operation_runs(size)
    sounding = offsets_of(decisions.segments.target_lengths > 0)
    sounds = sounding[first + size] - sounding[first]
    if size == 1:  # a silent letter is part of a longer segment, not evidence against a rule
        first = np.flatnonzero(sounds)
        sounds, sources, targets = sounds[first], sources.take(first), targets.take(first)

    source_keys, target_keys = sources.keys(), targets.keys()
    rule, rows = distinct(pair_keys(source_keys, target_keys))
    count = np.bincount(rule)
    rarer_side = totals_by_key(source_keys)[rows]
    if size == 1:  # any long target predicts its source letter, so only single letters count
        single = targets.ends[rows] - targets.starts[rows] == 1
        rarer_side[single] = np.minimum(rarer_side, totals_by_key(target_keys)[rows])[single]
    probability = count / rarer_side
    doubled = sources.symbols[sources.starts] == sources.symbols[sources.ends - 1]
    led = (sounds == 1) & ((decisions.segments.target_lengths[first] > 0) | doubled & (size == 2))
    mostly_led = np.bincount(rule, led) > count / 2
    reliable = (probability > _THRESHOLD) & (count >= _LEAST_COUNT) & mostly_led
    return [
        (chance, sources.text(row), targets.text(row))
        for chance, row in zip(probability[reliable].tolist(), rows[reliable], strict=True)
    ]
