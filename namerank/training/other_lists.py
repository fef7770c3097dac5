"""Training a reranker on another system's lists."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.data.lists import CandidateList
from namerank.data.records import TrainingPair
from namerank.data.text.plurals import count_of
from namerank.model.other_lists import OtherLists
from namerank.orthography.notation import Notation
from namerank.settings import TrainingOptions
from namerank.training.components import load_components
from namerank.training.preparation import TrainingNames
from namerank.training.seen_answers import warn_if_seen
from namerank.training.steps import Trained, train

_log = logging.getLogger("namerank")


def train_on_lists(
    options: TrainingOptions,
    lists: Iterable[CandidateList],
    references: Sequence[TrainingPair],
    pairs: Sequence[TrainingPair],
) -> Trained:
    """With more `pairs`, namerank's own decoder learns to score the candidates too."""
    options, all_pairs = (
        replace(options, generators=["phrase"] if pairs else []),
        [*pairs, *references],
    )
    components = load_components(options, all_pairs)
    usable, names = _with_references(lists, references, components.notation)
    given = OtherLists(usable)
    columns = given.column_names()
    names = names._replace(external=given.as_batch(columns, components.notation))
    model, data = train(options, all_pairs, external=names, components=components)
    warn_if_seen(names, data, {model.notation.source.encode(pair.source) for pair in pairs})
    return Trained(replace(model, record=model.record | {"columns": columns}), data)


def _with_references(
    lists: Iterable[CandidateList], references: Sequence[TrainingPair], notation: Notation
) -> tuple[list[CandidateList], TrainingNames]:
    """One list for each name that has references, and those references."""
    answers: dict[str, list[str]] = {}
    for pair in references:
        targets = answers.setdefault(notation.source.encode(pair.source), [])
        targets.append(notation.target.encode(pair.target))
    usable: dict[str, CandidateList] = {}
    unknown, spare = [], 0
    for nbest in lists:
        name = notation.source.encode(nbest.source)
        if name not in answers:
            unknown.append(nbest.source)
        elif name in usable or not nbest.entries:
            spare += 1
        else:
            usable[name] = nbest
    shown = ", ".join(map(repr, unknown[:3]))
    if not usable:
        raise NamerankError(
            f"no list has both candidates and a reference (names without one: {shown or 'none'}); "
            "check that the references are for these names, with the source column first"
        )
    if unknown:
        _log.warning("Left out %s with no reference: %s.", count_of(len(unknown), "list"), shown)
    if spare:
        _log.warning(
            "Left out %s with no candidate, or for an earlier name.", count_of(spare, "list")
        )
    typed = [nbest.source for nbest in usable.values()]
    right = Lists.of_texts(typed, [answers[name] for name in usable])
    return list(usable.values()), TrainingNames(right, Strings.of(list(usable)))
