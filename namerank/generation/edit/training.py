"""Training for generation: the rivals of a reference are the model's own best candidates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from namerank.generation.edit.learner import EditLearner, shuffled_batches
from namerank.generation.edit.model import EditModel
from namerank.generation.edit.naming import Heaviest
from namerank.generation.edit.repertoire import Repertoire
from namerank.generation.search.beam import Pruning, search
from namerank.generation.search.options import Options
from namerank.generation.search.scorer import Scorer
from namerank.learning.corpus import Corpus
from namerank.learning.keys import KeyIndex, pair_keys
from namerank.learning.lists import Lists
from namerank.learning.strings import Strings, offsets_of

_PENALTY = 1024.0  # so references align by edits that the search can make, wherever they can
_PERCEPTRON_BEAM = 8
_PRIOR = 0.3
_MARGIN = 1e9


def scorer_for(model: EditModel, options: Options) -> Scorer:
    """What the beam search needs to score these edits as the model does."""
    labelled = options._replace(label=model.option_labels(options))
    return Scorer.of(labelled, indicators=model.indicators)


class Training:
    def __init__(self, corpus: Corpus, repertoire: Repertoire) -> None:
        self._pairs, self._settings = corpus.pairs, corpus.settings
        self._known = KeyIndex(_pair_keys(corpus.pairs))
        options = repertoire.options
        model = EditModel.untrained(self._settings.edit_order, options.targets.symbols)
        self._learner = EditLearner(model.confined_to(options, _PENALTY))
        edits = Lists.of_pairs(options.sources, options.targets)
        self._learner.start_from(edits, _PRIOR * repertoire.log_shares)
        self._scorer = scorer_for(model, options)
        self._by_mira = self._settings.update == "mira"
        self._depth = self._settings.mira_k if self._by_mira else 1
        beam = max(self._depth, _PERCEPTRON_BEAM)
        self._pruning = Pruning(beam=beam, margin=_MARGIN, insertions=repertoire.insertions)

    def epochs(self, count: int) -> Iterator[tuple[EditModel, Heaviest]]:
        """The averaged model after each epoch."""
        random = np.random.default_rng(self._settings.seed)
        for _ in range(count):
            for batch in shuffled_batches(self._pairs.size, random):
                self._step(self._pairs.take(batch))
            yield self._learner.averaged()

    def _step(self, pairs: Lists) -> None:
        model = self._learner.current()
        scorer = self._scorer._replace(indicators=model.indicators)
        paths = search(scorer, self._pruning, pairs.sources.spans(), self._depth)
        found = paths.spell(scorer.options, pairs.sources)
        margins = model.score(pairs)[found.owners] - paths.scores
        losses = _distances(found, pairs.targets) if self._by_mira else np.zeros(len(margins))
        # A name's other references are no rivals, and one that is already beaten teaches nothing.
        wrong = self._known.find(_pair_keys(found)) < 0
        rivals = np.flatnonzero(wrong & (margins <= losses) & (margins > -_PENALTY / 2))
        owners = np.append(found.owners[rivals], np.arange(pairs.size))
        rows = np.append(rivals, found.targets.size + np.arange(pairs.size))
        rows = rows[np.argsort(owners, kind="stable")]
        targets = Strings.join([found.targets, pairs.targets]).take(rows)
        contests = replace(pairs, offsets=offsets_of(np.bincount(owners)), targets=targets)
        if self._by_mira:
            losses = np.append(losses, np.zeros(pairs.size))[rows]
            self._learner.mira_step(contests, losses, self._settings.mira_c)
        else:
            self._learner.perceptron_step(contests)


def _pair_keys(lists: Lists) -> np.ndarray:
    return pair_keys(lists.sources.spans().keys()[lists.owners], lists.targets.spans().keys())


def _distances(lists: Lists, references: Strings) -> np.ndarray:
    from rapidfuzz.distance import Levenshtein
    from rapidfuzz.process import cpdist

    wanted = references.take(lists.owners).texts()
    return cpdist(lists.targets.texts(), wanted, scorer=Levenshtein.distance)
