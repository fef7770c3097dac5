"""`--with`: of three ways to use a ready-made model, the one that is best on the user's dev names.

A few pairs need its whole corpus, respelled in their style. Many would be outvoted by that, and
gain only from its score, as a feature. If neither helps, they train alone.
"""

import logging
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from namerank.data.records import TrainingPair
from namerank.features.scores import ReadyMadeScore
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.ready_made.house_style import check_scripts, joined_corpus
from namerank.ready_made.loading import load_ready_made
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.runtime.progress import each_message_once
from namerank.settings import TrainingOptions, listed
from namerank.training.calibration import right_on_dev
from namerank.training.steps import Components, Trained, train

_log = logging.getLogger("namerank")

_FEWEST_NAMES = 100  # with fewer, dev names could not tell, and the corpus is sure to help
_HEAD_START = 6  # dev names. Where those are few, the corpus is nearly always the better way.


class Way(NamedTuple):
    """What to train with and on."""

    options: TrainingOptions
    pairs: Sequence[TrainingPair]
    dev: Sequence[TrainingPair]
    components: Components | None = None
    lender: Model | None = None
    held_out: Collection[str] = ()

    def train(self) -> Trained:
        options, pairs, dev, components, lender, held_out = self
        return train(options, pairs, dev, components=components, lender=lender, held_out=held_out)


class DevCounts(NamedTuple):
    """How many dev names each way has right."""

    corpus: int
    score: int
    alone: int

    def best(self) -> str:
        """
        >>> [DevCounts(*each).best() for each in [(24, 27, 15), (600, 640, 620), (48, 49, 50)]]
        ['corpus', 'score', 'alone']
        """
        if self.corpus >= max(self.score - _HEAD_START, self.alone):
            return "corpus"
        return "score" if self.score >= self.alone else "alone"


def with_lexicons(options: TrainingOptions) -> TrainingOptions:
    """Those of the ready-made model too, if there is one."""
    given = listed(options.lexicons)
    more = catalogue.lexicons_of(options.start_from) if options.start_from else []
    return replace(options, lexicons=given + [each for each in more if each not in given])


def best_way(
    options: TrainingOptions,
    own: Sequence[TrainingPair],
    dev: Sequence[TrainingPair],
    components: Components | None = None,
) -> tuple[Way, Trained]:
    """Without `start_from`, there is only one."""
    way = Way(replace(with_lexicons(options), start_from=None), own, dev, components)
    if (name := options.start_from) is None:
        return way, way.train()
    check_scripts(options, name, own)
    # With one repeat, each of the user's names is answered as they wrote it.
    way = way._replace(pairs=[replace(pair, occurrences=pair.occurrences + 1) for pair in own])
    with each_message_once():
        return _chosen(way, name, load_ready_made(name))


def _chosen(alone: Way, name: str, lender: Model) -> tuple[Way, Trained]:
    def joined(held_out: Collection[str]) -> tuple[Way, Trained]:
        options, pairs = joined_corpus(alone.options, alone.pairs, name, lender, held_out)
        way = alone._replace(options=options, pairs=pairs, held_out=held_out)
        return way, way.train()

    if not alone.options.rerank or len({pair.source for pair in alone.pairs}) < _FEWEST_NAMES:
        return joined(())
    with_score = alone._replace(lender=lender)
    scored = with_score.train()
    if scored.training_set is None:
        return joined(())
    others = [group.name for group in scored.model.groups if group.name != ReadyMadeScore.name]
    plain = train_ranker(scored.training_set, others, alone.options.settings)
    by_score = _right(scored, scored.model.ranker)
    with_corpus = joined(by_score.keys())
    by_corpus = _right(with_corpus[1], with_corpus[1].model.ranker)

    counts = DevCounts(
        *(
            sum(right.get(each, False) for each in by_score)
            for right in (by_corpus, by_score, _right(scored, plain))
        )
    )
    titles = {"corpus": f"with the pairs of {name}", "score": "with its score", "alone": "alone"}
    best, names = counts.best(), len(by_score)
    shown = ", ".join(f"{n / max(names, 1):.2f} {titles[a]}" for a, n in counts._asdict().items())
    _log.info("On %d of your names, ACC is %s. Kept the model %s.", names, shown, titles[best])
    if best == "alone":
        return alone, alone.train()
    return (with_score, scored) if best == "score" else with_corpus


def _right(trained: Trained, ranker: Ranker | None) -> dict[str, bool]:
    assert trained.training_set and ranker
    return right_on_dev(trained.training_set, ranker, trained.model.notation)
