"""Feature groups by name: the built-in ones, users' objects, and entry points."""

import logging
from collections.abc import Sequence

from namerank.data.entry_points import resolve_plugin
from namerank.data.errors import NamerankError
from namerank.features.base import Group, Resources
from namerank.features.chains import SourceChain, TargetChain
from namerank.features.context import Context
from namerank.features.custom import CustomGroup
from namerank.features.name_classes import NameClasses
from namerank.features.operation_groups import Correspondence, Hmm, Position, Transition
from namerank.features.origin import Origin
from namerank.features.pinyin import Pinyin
from namerank.features.scores import GeneratorScore, LanguageModel, LexiconFrequency, ReadyMadeScore
from namerank.features.syllables import Syllable, Vowel
from namerank.features.tone import Tone
from namerank.features.transducer.group import Transducer
from namerank.features.words import WordFrequency, WordLayout
from namerank.learning.corpus import Budget, Corpus
from namerank.plugins import FeatureGroup
from namerank.storage.state import Saved, State

ENTRY_POINTS = "namerank.features"

# A new built-in group goes here.
_IN_ORDER: tuple[type[Group], ...] = (
    GeneratorScore,
    Correspondence,
    SourceChain,
    TargetChain,
    Transition,
    Hmm,
    Position,
    Tone,
    LanguageModel,
    Pinyin,
    Vowel,
    Syllable,
    LexiconFrequency,
    ReadyMadeScore,
    Context,
    Origin,
    NameClasses,
    Transducer,
    WordFrequency,
    WordLayout,
)
BUILT_IN = {group.name: group for group in _IN_ORDER}

Wanted = str | FeatureGroup

SelectedGroup = Group | type[Group]
"""A learned group, or the class of a cross-fitted one, which each fold learns anew."""


class Selection:
    """The groups that a user has asked for. Making one checks the names, before any long work."""

    def __init__(
        self, features: Sequence[Wanted] | None, extra: Sequence[Wanted], without: Sequence[str]
    ) -> None:
        named = [*(features or ()), *extra]
        self._asked_for = {each for each in named if isinstance(each, str) and each in BUILT_IN}
        own = [_custom(each) for each in named if not (isinstance(each, str) and each in BUILT_IN)]
        valid = [*BUILT_IN, *(group.name for group in own)]
        for name in [*without, *(group.name for group in own)]:
            if name not in valid:
                listed = ", ".join(valid)
                raise NamerankError(f"there is no feature group {name!r}; choose from {listed}")
            if valid.count(name) > 1:
                raise NamerankError(f"two feature groups are named {name!r}; rename one")
        used = (set(BUILT_IN) if features is None else self._asked_for) - set(without)
        self._built_in = [group for name, group in BUILT_IN.items() if name in used]
        self._own = [group for group in own if group.name not in without]
        if not self._built_in and not self._own:
            raise NamerankError("no feature group is left; keep one, or train with --no-rerank")

    def unlearned(self, corpus: Corpus, with_costly: bool) -> list[SelectedGroup]:
        """The classes of the built-in groups that may apply, and the user's own groups."""
        names = (corpus.full_names or corpus.pairs).size
        kinds = [
            kind
            for kind in self._built_in
            if kind.name in self._asked_for
            or (names >= kind.fewest_names and (with_costly or not kind.costly))
        ]
        return [*kinds, *(CustomGroup(plugin, corpus.notation) for plugin in self._own)]

    def learn_fixed(
        self, unlearned: Sequence[SelectedGroup], corpus: Corpus, budget: Budget
    ) -> list[SelectedGroup]:
        """The groups that apply, in order. Cross-fitted ones stay classes."""
        groups: list[SelectedGroup] = []
        for kind in unlearned:
            is_fixed = isinstance(kind, type) and not kind.cross_fitted
            if group := kind.learn(corpus, budget) if is_fixed else kind:
                groups.append(group)
            elif kind.name in self._asked_for:
                message = "The feature group %s does not apply to this data, and is left out."
                logging.getLogger("namerank").warning(message, kind.name)
        return groups


def group_state(group: Group) -> State:
    return {"name": group.name, "own": isinstance(group, CustomGroup), "state": group.state()}


def restore_group(saved: Saved, resources: Resources, plugins: Sequence[object]) -> Group:
    name = saved.value("name", str)
    if saved.value("own", bool):
        return CustomGroup(_custom(name, plugins), resources.notation)
    saved.require(name in BUILT_IN, "name")
    return BUILT_IN[name].restore(saved.part("state"), resources)


def _custom(wanted: Wanted, offered: Sequence[object] = ()) -> FeatureGroup:
    return resolve_plugin(wanted, "feature group", ENTRY_POINTS, ["features"], BUILT_IN, offered)
