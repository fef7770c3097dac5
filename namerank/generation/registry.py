"""Generators and aligners by name. Each is imported only when it is used."""

import importlib
import json
from collections.abc import Sequence
from typing import Any

from namerank.data.plugins import resolve_plugin
from namerank.generation.base import BatchGenerator
from namerank.generation.custom import CustomGenerator, Generator
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import Lexicon
from namerank.learning.lists import Lists, Segmentation
from namerank.learning.state import Saved
from namerank.settings import Settings

ENTRY_POINTS = "namerank.generators"
BUILT_IN = ("phrase", "edit", "memm")

_KINDS = {
    "phrase": "phrase.decoder:PhraseDecoder",
    "hybrid": "phrase.hybrid:HybridDecoder",
    "indicator": "phrase.indicator:IndicatorDecoder",
    "edit": "edit.generator:EditGenerator",
    "memm": "memm.generator:MemmGenerator",
}


def resolve_generator(wanted: str | Generator, offered: Sequence[object] = ()) -> str | Generator:
    """A built-in generator's name as it is; anything else as the user's object."""
    if isinstance(wanted, str) and wanted in BUILT_IN:
        return wanted
    methods = ["learn", "generate"]
    return resolve_plugin(wanted, "generator", ENTRY_POINTS, methods, BUILT_IN, offered)


def train_generator(wanted: str | Generator, corpus: Corpus, dev: Lists) -> BatchGenerator:
    if not isinstance(wanted, str):
        return CustomGenerator(wanted).refit(corpus)
    tuning = corpus.settings.tuning
    return _load(tuning if wanted == "phrase" and tuning != "mert" else wanted).train(corpus, dev)


def restore_generator(saved: Saved, lexicon: Lexicon, plugins: Sequence[object]) -> BatchGenerator:
    kind, state = saved.value("kind", str), saved.part("state")
    if kind != CustomGenerator.kind:
        saved.require(kind in _KINDS, "kind")
        return _load(kind).restore(state, lexicon)
    plugin: Any = resolve_generator(state.value("name", str), plugins)
    state.require(not isinstance(plugin, str), "name")
    return CustomGenerator(plugin, json.loads(state.value("learned", str)))


def align(
    pairs: Lists, settings: Settings, jobs: int
) -> tuple[Segmentation, list[tuple[str, str]]]:
    """Each pair's derivation, empty where there is none, and the fixed points if any."""
    if settings.aligner == "fixed-point":
        from namerank.generation.memm.fixed_points import align_by_fixed_points

        return align_by_fixed_points(pairs, settings, jobs)
    if settings.aligner == "straight-line":
        from namerank.learning.alignment.straight_line import align_by_straight_lines

        return align_by_straight_lines(pairs), []
    from namerank.learning.alignment.em import align_by_em

    return align_by_em(pairs, jobs), []


def _load(kind: str) -> Any:
    module, name = _KINDS[kind].split(":")
    return getattr(importlib.import_module(f"namerank.generation.{module}"), name)
