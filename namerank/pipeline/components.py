"""From the names in a user's options to the generators, feature groups and lexicons themselves."""

from typing import NamedTuple

from namerank.features.registry import Selection
from namerank.generation.registry import resolve_generators
from namerank.pipeline.lexicons import LoadedLexicons, load_lexicons
from namerank.plugins import Generator
from namerank.runtime.workers import Workers
from namerank.settings import TrainingOptions


class Components(NamedTuple):
    """They can travel to a worker that lacks the files and the entry points."""

    generators: list[str | Generator]
    selection: Selection
    lexicons: LoadedLexicons


def load_components(options: TrainingOptions) -> Components:
    """Whatever is wrong with the options shows here, before any long work."""
    generators = resolve_generators(options.generators)
    selection = Selection(options.features, options.extra_features, options.without)
    Workers(options.jobs, options.scheduler).check()
    lexicons = load_lexicons(options.lexicons, options.lexicon_encoding)
    return Components(generators, selection, lexicons)
