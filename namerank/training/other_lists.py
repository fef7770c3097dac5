"""Training a reranker on another system's lists."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.data.lists import CandidateList
from namerank.data.records import TrainingPair
from namerank.data.text.plurals import count_of
from namerank.learning.corpus import correct
from namerank.model.other_lists import OtherLists
from namerank.orthography.notation import Notation
from namerank.reranking.training_set import TrainingSet
from namerank.settings import TrainingOptions
from namerank.training.preparation import TrainingNames
from namerank.training.steps import Trained, load_components, train

_log = logging.getLogger("namerank")

_GOOD, _TOO_GOOD = 0.7, 0.9  # ACC
_TOO_MUCH_BETTER = 0.15  # in ACC, than namerank's own decoder
_NEAR, _TOO_FEW_FAR, _MIN_MISTAKES = 10, 0.08, 20
_OWN_SCORE = ("generator-score", f"phrase: {SCORE}")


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
    _warn_if_seen(names, data, {model.notation.source.encode(pair.source) for pair in pairs})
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


def _warn_if_seen(names: TrainingNames, data: TrainingSet | None, known: set[str]) -> None:
    """Whether the system had seen these answers. `known` has the names of our decoder's pairs."""
    references, folded, lists = names
    assert lists is not None
    right = correct(lists, references)
    first, near = (len(set(lists.owners[right & (lists.ranks < top)])) for top in (1, _NEAR))
    acc, mistakes = first / lists.size, lists.size - first
    # Some unseen names defeat any system, whereas a remembered answer is never far down.
    never_far = mistakes >= _MIN_MISTAKES and lists.size - near < _TOO_FEW_FAR * mistakes
    if acc >= _TOO_GOOD or (acc >= _GOOD and never_far) or _beats_ours(acc, folded, data, known):
        _log.warning(
            "The first candidate is right in %.0f%% of the training lists: they look decoded by a "
            "model that had seen their answers, and will teach the reranker little. Use lists of "
            "held-out names.",
            100 * acc,
        )


def _beats_ours(acc: float, names: Strings, data: TrainingSet | None, known: set[str]) -> bool:
    """Whether the names are training names, on which a cross-fitted decoder does much worse."""
    if data is None or _OWN_SCORE not in data.numeric:
        return False
    shared = np.mean([name in known for name in names.texts()])
    column = data.numeric.index(_OWN_SCORE)
    firsts = [
        gains[batch.order_by(matrix.dense[:, column])[batch.ranks == 0]]
        for batch, gains, matrix in data.train
    ]
    return bool(shared > 0.5 and acc - np.mean(np.concatenate(firsts) == 1) > _TOO_MUCH_BETTER)
