"""Everything that a trained model holds, and how it is saved."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.features.base import Group, Resources
from namerank.features.custom import CustomGroup
from namerank.features.extraction import extract_features
from namerank.features.registry import group_state, restore_group
from namerank.features.scores import GeneratorScore
from namerank.features.words import FullNameGroup
from namerank.generation.combination import Combination
from namerank.generation.first_stage import FirstStage
from namerank.learning.lexicon import Lexicon
from namerank.model.repeats import Repeats
from namerank.names.alphabet import Alphabet
from namerank.orthography.notation import Notation
from namerank.orthography.readings import Readings
from namerank.orthography.writing.written_form import Speller
from namerank.reranking.confidence import Calibrator, Scored
from namerank.reranking.ranker import Ranker
from namerank.storage.state import Saved, State

_CLOSE = 2.5


class Decoding(NamedTuple):
    """A way to make a name's list. Each has its own calibrator."""

    rerank: bool
    fast: bool

    @property
    def key(self) -> str:
        return f"{'fast_' * self.fast}{'reranker' if self.rerank else 'generator'}_calibrator"


_DECODINGS = [Decoding(rerank, fast) for rerank in (True, False) for fast in (False, True)]


@dataclass(frozen=True)
class Model:
    """It never changes, so threads can share it."""

    speller: Speller
    resources: Resources
    first_stage: FirstStage
    groups: Sequence[Group]
    ranker: Ranker | None
    record: dict[str, Any]  # how it was made, as JSON values, for people to read
    repeats: Repeats | None = None
    calibrators: Mapping[Decoding, Calibrator] = field(default_factory=dict)

    @property
    def notation(self) -> Notation:
        return self.resources.notation

    def scored(self, lists: Lists, rerank: bool = True, *, external: bool = False) -> Scored:
        """Unless they are reranked, another system's lists keep their order whatever its scores."""
        if self.ranker and rerank and self.first_stage.is_fast:
            wanted, reranked = is_contested(lists), np.zeros(0)
            if wanted.any():
                contested = lists.select(np.flatnonzero(wanted[lists.owners]))
                if not lists.links:  # which have a list for every word of the batch
                    contested = contested.take(np.flatnonzero(wanted))
                reranked = self.ranker.scores(extract_features(contested, self.groups))
            return partly_reranked(lists, reranked)
        if self.ranker and rerank:
            values = extract_features(lists, self.groups)
            return Scored(lists, self.ranker.scores(values), values.numeric)
        scores = -np.log1p(lists.ranks) if external else lists.scores[SCORE].astype(np.float64)
        return Scored(lists, scores, _own_columns(lists))

    def calibrator(self, rerank: bool = True) -> Calibrator:
        """Where none was fitted, as in format 1, it is the prior."""
        decoding = Decoding(bool(self.ranker) and rerank, self.first_stage.is_fast)
        calibrator = self.calibrators.get(decoding) or Calibrator()
        return calibrator.for_short_lists() if decoding.fast else calibrator

    @cached_property
    def fast(self) -> "Model":
        return replace(self, first_stage=self.first_stage.fast())

    def state(self) -> State:
        (lexicon, readings, notation), full_names = self.resources, self.first_stage.full_names
        return {
            "record": self.record,
            "notation": notation.state(),
            "alphabet": self.first_stage.alphabet.state(),
            "speller": self.speller.state(),
            "lexicon": lexicon.state(),
            "readings": readings.state() if readings else None,
            "first_stage": self.first_stage.combination.state(),
            "full_names": full_names.state() if full_names else None,
            "groups": [group_state(group) for group in self.groups],
            "ranker": self.ranker.state() if self.ranker else None,
            "repeats": self.repeats.state() if self.repeats else None,
            **{
                decoding.key: calibrator.state()
                for decoding, calibrator in self.calibrators.items()
            },
        }

    @classmethod
    def restore(cls, saved: Saved, plugins: Sequence[object]) -> "Model":
        notation = Notation.held_by(saved)
        resources = Resources(
            Lexicon.restore(saved.part("lexicon")),
            Readings.restore(saved.part("readings")) if "readings" in saved else None,
            notation,
        )
        groups = [restore_group(part, resources, plugins) for part in saved.parts("groups")]
        sparse = [
            group.name for group in groups if group.templates or isinstance(group, CustomGroup)
        ]
        combination = Combination.restore(saved.part("first_stage"), resources.lexicon, plugins)
        first_stage = FirstStage(Alphabet.restore(saved.part("alphabet"), notation), combination)
        if "full_names" in saved:
            from namerank.generation.words.generator import FullNameGenerator

            generator = FullNameGenerator.restore(
                saved.part("full_names"), combination, resources.lexicon, plugins
            )
            first_stage = replace(first_stage, generator=generator)
        needs_links = any(isinstance(group, FullNameGroup) for group in groups)
        saved.require("full_names" in saved or not needs_links, "its list of groups")
        return cls(
            Speller.restore(saved.part("speller"), notation),
            resources,
            first_stage,
            groups,
            Ranker.restore(saved.part("ranker"), sparse) if "ranker" in saved else None,
            _checked_record(saved),
            Repeats.restore(saved.part("repeats")) if "repeats" in saved else None,
            {m: Calibrator.restore(saved.part(m.key)) for m in _DECODINGS if m.key in saved},
        )


def is_contested(lists: Lists) -> np.ndarray:
    """The names that `fast` reranks: the generator's first candidate has a close rival."""
    close = lists.leading(lists.scores[SCORE], 2, _CLOSE)
    return np.bincount(lists.owners[close], minlength=lists.size) > 1


def partly_reranked(lists: Lists, reranked: np.ndarray) -> Scored:
    """From the reranker's scores for the contested names. The others keep the generator's."""
    scores = lists.scores[SCORE].astype(np.float64)
    scores[is_contested(lists)[lists.owners]] = reranked
    return Scored(lists, scores, _own_columns(lists))


def _own_columns(lists: Lists) -> dict[tuple[str, str], np.ndarray]:
    return {(GeneratorScore.name, name): column for name, column in lists.scores.items()}


def _checked_record(saved: Saved) -> dict[str, Any]:
    record = saved.part("record")
    record.value("settings", dict)
    record.value("data", dict)
    record.require(len(record.texts("languages")) in (0, 2), "languages")
    for named in record.value("indicators", list) if "ranker" in saved else ():
        kinds = list(map(type, named)) if isinstance(named, list) else None
        record.require(kinds == [str, str, float], "indicators")
    return json.loads(json.dumps(saved.value("record", dict), default=str))
