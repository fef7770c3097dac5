"""From the names in a user's options to the generators, feature groups and lexicons themselves."""

from collections.abc import Sequence
from typing import NamedTuple

from namerank.data.records import TrainingPair
from namerank.features.registry import Selection
from namerank.generation.registry import resolve_generators
from namerank.orthography.notation import Notation
from namerank.plugins import Generator
from namerank.runtime.workers import Workers
from namerank.settings import TrainingOptions
from namerank.training.lexicons import LoadedLexicons, load_lexicons


class Components(NamedTuple):
    """They can travel to a worker that lacks the files and the entry points."""

    generators: list[str | Generator]
    selection: Selection
    notation: Notation
    lexicons: LoadedLexicons


def load_components(options: TrainingOptions, pairs: Sequence[TrainingPair]) -> Components:
    """Whatever is wrong with the options shows here, before any long work."""
    generators = resolve_generators(options.generators)
    selection = Selection(options.features, options.extra_features, options.without)
    Workers(options.jobs, options.scheduler).check()
    notation = Notation.learn(pairs, options)
    targets = [pair.target for pair in pairs]
    lexicons = load_lexicons(options.lexicons, options.lexicon_encoding, targets, notation)
    return Components(generators, selection, notation, lexicons)
