"""Everything that a trained model holds, and how it is saved."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from namerank.arrays.lists import Lists
from namerank.data.errors import NamerankError
from namerank.features.base import Group, Resources
from namerank.features.custom import CustomGroup
from namerank.features.origin import Origin
from namerank.features.registry import group_state, restore_group
from namerank.features.words import FullNameGroup
from namerank.generation.combination import Combination
from namerank.generation.first_stage import FirstStage
from namerank.learning.lexicon import Lexicon
from namerank.model.borrowed import BorrowedScores
from namerank.model.decoding import Decoding
from namerank.model.fast import FAST_PRIOR, FastDecoding, narrowed
from namerank.model.name_confidence import NameCalibrator
from namerank.model.other_lists import OtherLists
from namerank.model.repeats import Repeats
from namerank.names.alphabet import Alphabet
from namerank.names.origins import Origins
from namerank.names.parse import Convention
from namerank.names.parser import NameParser
from namerank.orthography.notation import Notation
from namerank.orthography.readings import Readings
from namerank.orthography.writing.written_form import WrittenForm
from namerank.reranking.confidence import Calibrator
from namerank.reranking.ranker import Ranker
from namerank.storage.state import Saved, State

RERANKER, GENERATOR = "reranker", "generator"  # whose order a calibrator was fitted to


@dataclass(frozen=True)
class Model:
    """It never changes, so threads can share it."""

    written_form: WrittenForm
    resources: Resources
    first_stage: FirstStage
    groups: Sequence[Group]
    ranker: Ranker | None
    record: dict[str, Any]  # how it was made, as JSON values, for people to read
    repeats: Repeats | None = None
    calibrators: Mapping[str, Calibrator] = field(default_factory=dict)  # those that were fitted
    fast_calibrators: Mapping[str, Calibrator] = field(default_factory=dict)
    parser: NameParser | None = None  # a ready-made model's knowledge of its language's names
    name_calibrator: NameCalibrator | None = None  # for what that parser answers
    lender: "Model | None" = None  # the ready-made model whose score is one of its features

    @property
    def notation(self) -> Notation:
        return self.resources.notation

    def decoding(
        self,
        *,
        rerank: bool = True,
        fast: bool = False,
        standard: str | None = None,
        given_first: bool = False,
    ) -> Decoding:
        ranker, repeats = (self.ranker, self.repeats) if rerank else (None, None)
        order = RERANKER if ranker else GENERATOR
        convention = self._convention(standard, given_first)
        later = (
            repeats,
            self.written_form,
            self.origins,
            self.parser,
            self.name_calibrator,
            convention,
        )
        if fast:
            calibrator = self.fast_calibrators.get(order, FAST_PRIOR)
            return FastDecoding(self._narrowed, self.groups, ranker, calibrator, *later)
        calibrator = self.calibrators.get(order) or Calibrator.prior()
        return Decoding(self.first_stage, self.groups, ranker, calibrator, *later)

    @property
    def origins(self) -> Origins | None:
        return _origins_in(self.groups)

    @property
    def known_origins(self) -> list[str]:
        """A ready-made model can tell more of them apart than it has learned to spell."""
        return list(self.record.get("origins", self.origins.labels)) if self.origins else []

    @property
    def standards(self) -> list[str]:
        return self.parser.standards if self.parser else []

    def _convention(self, standard: str | None, given_first: bool) -> Convention:
        if standard is not None and standard not in self.standards:
            remedy = "it has none, and `namerank models` shows which models do"
            if self.standards:
                remedy = f"choose from {', '.join(self.standards)}"
            raise NamerankError(f"this model has no standard {standard!r}; {remedy}")
        if given_first and not (self.parser and self.parser.orders_names):
            raise NamerankError(
                "this model does not tell family names from given names, and keeps the order "
                "that was typed; leave out --given-first"
            )
        return Convention(standard, given_first)

    def with_languages(self, languages: Sequence[str]) -> "Model":
        return replace(self, record=self.record | {"languages": list(languages)})

    def rescored(self, lists: OtherLists) -> Lists:
        """Another system's lists as a batch, with the columns that a reranker was trained on."""
        return self.first_stage.rescore(lists.as_batch(self.record["columns"], self.notation))

    @cached_property
    def _narrowed(self) -> FirstStage:
        return narrowed(self.first_stage)

    def state(self) -> State:
        (lexicon, readings, notation, _), full_names = self.resources, self.first_stage.full_names
        return {
            "record": self.record,
            "notation": notation.state(),
            "alphabet": self.first_stage.alphabet.state(),
            "written_form": self.written_form.state(),
            "lexicon": lexicon.state(),
            "readings": readings.state() if readings else None,
            "first_stage": self.first_stage.combination.state(),
            "full_names": full_names.state() if full_names else None,
            "groups": [group_state(group) for group in self.groups],
            "ranker": self.ranker.state() if self.ranker else None,
            "repeats": self.repeats.state() if self.repeats else None,
            "calibrators": {key: each.state() for key, each in self.calibrators.items()},
            "fast_calibrators": {key: each.state() for key, each in self.fast_calibrators.items()},
            "parser": self.parser.state() if self.parser else None,
            "name_calibrator": self.name_calibrator.state() if self.name_calibrator else None,
            "lender": self.lender.state() if self.lender else None,
        }

    @classmethod
    def restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> "Model":
        notation = Notation.restore(saved.part("notation"))
        lender = cls.restore(saved.part("lender")) if "lender" in saved else None
        resources = Resources(
            Lexicon.restore(saved.part("lexicon")),
            Readings.restore(saved.part("readings")) if "readings" in saved else None,
            notation,
            BorrowedScores(lender.decoding(), notation) if lender else None,
        )
        groups = [restore_group(part, resources, plugins) for part in saved.parts("groups")]
        sparse = [
            group.name for group in groups if group.templates or isinstance(group, CustomGroup)
        ]
        needs_links = any(isinstance(group, FullNameGroup) for group in groups)
        saved.require("full_names" in saved or not needs_links, "its list of groups")
        first_stage = _first_stage(saved, resources, plugins)
        parser = saved.part("parser") if "parser" in saved else None
        return cls(
            WrittenForm.restore(saved.part("written_form"), notation),
            resources,
            first_stage,
            groups,
            Ranker.restore(saved.part("ranker"), sparse) if "ranker" in saved else None,
            _checked_record(saved),
            Repeats.restore(saved.part("repeats")) if "repeats" in saved else None,
            _calibrators(saved.part("calibrators")),
            _calibrators(saved.part("fast_calibrators")),
            NameParser.restore(parser, first_stage.alphabet, _origins_in(groups))
            if parser
            else None,
            NameCalibrator.restore(saved.part("name_calibrator"))
            if "name_calibrator" in saved
            else None,
            lender,
        )


def _origins_in(groups: Sequence[Group]) -> Origins | None:
    return next((group.origins for group in groups if isinstance(group, Origin)), None)


def _first_stage(saved: Saved, resources: Resources, plugins: Sequence[object]) -> FirstStage:
    def generators(part: Saved) -> Combination:
        return Combination.restore(part, resources.lexicon, resources.notation, plugins)

    of_words = generators(saved.part("first_stage"))
    alphabet = Alphabet.restore(saved.part("alphabet"), resources.notation)
    if "full_names" not in saved:
        return FirstStage(alphabet, of_words)
    from namerank.generation.words.generator import FullNameGenerator

    return FirstStage(
        alphabet, FullNameGenerator.restore(saved.part("full_names"), of_words, generators)
    )


def _calibrators(saved: Saved) -> dict[str, Calibrator]:
    return {
        key: Calibrator.restore(saved.part(key)) for key in (RERANKER, GENERATOR) if key in saved
    }


def _checked_record(saved: Saved) -> dict[str, Any]:
    record = saved.part("record")
    record.value("settings", dict)
    record.value("data", dict)
    if "origins" in record:
        record.texts("origins")
    record.require(len(record.texts("languages")) in (0, 2), "languages")
    for named in record.value("indicators", list) if "ranker" in saved else ():
        kinds = list(map(type, named)) if isinstance(named, list) else None
        record.require(kinds == [str, str, float], "indicators")
    return json.loads(json.dumps(saved.value("record", dict), default=str))
