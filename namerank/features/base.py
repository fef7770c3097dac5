"""What the reranker asks of a feature group."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple, Self

import numpy as np

from namerank.arrays.dtypes import Int64Array
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.features.templates import FeatureBatch, Template, fire, name_firings
from namerank.learning.corpus import Budget, Corpus, Scorer
from namerank.learning.lexicon import Lexicon
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.readings import Readings
from namerank.storage.state import Saved, State


class Resources(NamedTuple):
    """What several parts of a model use, and the file holds once."""

    lexicon: Lexicon
    readings: Readings | None
    notation: Notation = PLAIN
    borrowed: Scorer | None = None


class SparseFeatures(NamedTuple):
    """The sparse features of each candidate."""

    offsets: np.ndarray
    keys: Int64Array
    values: np.ndarray | None = None  # float32; all ones if absent


class Group:
    """A group gives numeric features, indicators from templates, or both. It never changes."""

    name: str
    templates: Sequence[Template] = ()

    cross_fitted: ClassVar[bool] = False
    """Whether it learns the answers, and so must not describe the names that it learned from."""

    costly: ClassVar[bool] = False
    """Whether learning it takes most of training's time, so that few folds should be made."""

    fewest_names: ClassVar[int] = 0
    """With fewer in the corpus, it is used only if it is asked for by name."""

    by_word: ClassVar[bool] = True
    """Whether, for lists with links, it describes each word, and a candidate gets their sum."""

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        """The group for this corpus, or None where its scripts give the group nothing to do."""
        return cls()

    @classmethod
    def learn_in_stages(cls, corpus: Corpus, budget: Budget, later: Strings) -> Iterator[Self]:
        """Of a costly group: one that has not seen these names, then the same when it has."""
        raise NotImplementedError

    @property
    def reads_shortlist(self) -> bool:
        """Whether it describes only the candidates that the generator favours."""
        return False

    def numeric(self, lists: Lists) -> Mapping[str, np.ndarray]:
        return {}

    def fire(self, batch: FeatureBatch) -> SparseFeatures | None:
        return SparseFeatures(*fire(self.templates, batch)) if self.templates else None

    def name_keys(self, batch: FeatureBatch, keys: np.ndarray) -> dict[int, str]:
        """Readable names for those of the keys that fire in this batch."""
        return name_firings(self.templates, batch, keys)

    def state(self) -> State:
        return {}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls()
