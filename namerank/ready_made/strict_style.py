"""A style that goes letter by letter, as passports do, rules out what no respelling can mend.

Шульц is Schulz in a ready-made corpus, and SHULTS in a passport.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import Self

from namerank.data.records import TrainingPair
from namerank.model.model import Model
from namerank.names.name import Name
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import without_progress
from namerank.settings import TrainingOptions
from namerank.training.steps import train

_FOLDS, _MIN_NAMES = 5, 50
_STRICT_ACC = 0.8
_DEPTH = 2  # so that the corpus can still correct what the few examples taught amiss
_BATCH = 512


@dataclass(frozen=True)
class StrictStyle:
    model: Model  # a generator of the examples alone

    @classmethod
    def learn(cls, examples: Sequence[TrainingPair]) -> Self | None:
        """None, unless such a generator gets most examples right without having seen them."""
        examples = list({pair.source.lower(): pair for pair in examples}.values())
        if len(examples) < _MIN_NAMES:
            return None
        right = 0
        for fold in range(_FOLDS):
            style = cls._of([pair for at, pair in enumerate(examples) if at % _FOLDS != fold])
            unseen = examples[fold::_FOLDS]
            found = zip(unseen, style._candidates([pair.source for pair in unseen]), strict=True)
            right += sum(
                style.model.notation.target.encode(p.target) in texts[:1] for p, texts in found
            )
        return cls._of(examples) if right >= _STRICT_ACC * len(examples) else None

    @classmethod
    def _of(cls, examples: Sequence[TrainingPair]) -> Self:
        unreported = [replace(pair, is_bundled=True) for pair in examples]
        with without_progress():
            return cls(train(TrainingOptions(rerank=False, jobs=1), unreported).model)

    def allows(self, pairs: Sequence[TrainingPair], jobs: int) -> list[bool]:
        """It cannot judge a name with a letter that the examples lack, so it allows those."""
        notation, letters = self.model.notation, set(self.model.first_stage.alphabet.letters)
        sources = list(dict.fromkeys(pair.source for pair in pairs))
        sources = [each for each in sources if letters.issuperset(notation.source.fold(each))]
        found = chain(*in_threads(self._candidates, chunks(sources, _BATCH), jobs))
        allowed = dict(zip(sources, found, strict=True))
        folded = notation.targets([pair.target for pair in pairs])
        return [
            pair.source not in allowed or target in allowed[pair.source]
            for pair, target in zip(pairs, folded, strict=True)
        ]

    def _candidates(self, sources: Sequence[str]) -> list[list[str]]:
        lists = self.model.decoding(fast=True).decode(list(map(Name, sources)), whole=True).lists
        texts = lists.targets.texts()
        return [texts[start:end][:_DEPTH] for start, end in pairwise(lists.offsets)]
