"""Generators by name. Each is imported only when it is used."""

import importlib
import json
from collections.abc import Sequence
from typing import Any

from namerank.arrays.lists import Lists
from namerank.data.entry_points import resolve_plugin
from namerank.data.errors import NamerankError
from namerank.generation.base import BatchGenerator
from namerank.generation.custom import CustomGenerator
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.orthography.notation import Notation
from namerank.plugins import Generator
from namerank.storage.state import Saved

ENTRY_POINTS = "namerank.generators"
BUILT_IN = ("phrase", "edit", "memm")

_KINDS = {
    "phrase": "phrase.decoder:PhraseDecoder",
    "hybrid": "phrase.hybrid:HybridDecoder",
    "indicator": "indicator.decoder:IndicatorDecoder",
    "edit": "edit.generator:EditGenerator",
    "memm": "memm.generator:MemmGenerator",
}


def resolve_generators(wanted: Sequence[str | Generator]) -> list[str | Generator]:
    """Each generator once. This checks their names, before any long work."""
    resolved = map(_resolve, wanted)
    by_name = {each if isinstance(each, str) else each.name: each for each in resolved}
    for name, each in by_name.items():
        if name in BUILT_IN and not isinstance(each, str):
            raise NamerankError(f"a built-in generator is named {name!r}; rename yours")
    return list(by_name.values())


def _resolve(wanted: str | Generator, offered: Sequence[object] = ()) -> str | Generator:
    """A built-in generator's name as it is; anything else as the user's object."""
    if isinstance(wanted, str) and wanted in BUILT_IN:
        return wanted
    methods = ["learn", "generate"]
    return resolve_plugin(wanted, "generator", ENTRY_POINTS, methods, BUILT_IN, offered)


def train_generator(
    wanted: str | Generator, corpus: Corpus, budget: Budget, dev: Lists
) -> BatchGenerator:
    if not isinstance(wanted, str):
        return CustomGenerator(wanted).refit(corpus, budget)
    tuning = corpus.settings.tuning
    kind = tuning if wanted == "phrase" and tuning != "mert" else wanted
    return _load(kind).train(corpus, budget, dev)


def restore_generator(
    saved: Saved, lexicon: Lexicon, notation: Notation, plugins: Sequence[object]
) -> BatchGenerator:
    kind, state = saved.value("kind", str), saved.part("state")
    if kind != CustomGenerator.kind:
        saved.require(kind in _KINDS, "kind")
        return _load(kind).restore(state, lexicon)
    plugin: Any = _resolve(state.value("name", str), plugins)
    state.require(not isinstance(plugin, str), "name")
    return CustomGenerator(plugin, json.loads(state.value("learned", str)), notation)


def _load(kind: str) -> Any:
    module, name = _KINDS[kind].split(":")
    return getattr(importlib.import_module(f"namerank.generation.{module}"), name)
