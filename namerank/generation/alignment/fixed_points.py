"""Learning which segments always align with each other (Mousavi Nejad and Khadivi, Figure 3)."""

import logging
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import sum_runs
from namerank.generation.alignment.rules import as_operations, reliable_rules
from namerank.generation.alignment.straight_line import align_by_straight_lines, or_else, placed_at
from namerank.generation.memm.letter_classes import classes_of, load_letter_classes, ungrouped
from namerank.generation.memm.model import LetterModel
from namerank.generation.memm.templates import N_GRAMS
from namerank.generation.search.beam import force
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.generation.search.pruning import FIXED_POINT_PRUNING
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
    return as_operations(replace(pairs, segmentation=steps), fixed_points), fixed_points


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
    return reliable_rules(replace(pairs, segmentation=steps).take(_aligned(steps)))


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
