"""Whether mining also leaves out the pairs that it only doubts."""

import numpy as np

from namerank.arrays.lists import Lists
from namerank.generation.alignment.derivations import Derived
from namerank.generation.base import generate_all
from namerank.generation.phrase.decoder import PhraseDecoder
from namerank.learning.corpus import Budget, Corpus, correct, group_by_source
from namerank.learning.lexicon import Lexicon
from namerank.settings import Settings

# A corpus is noisy if mining suspects this share of it, and is sure of some. In a cleaner one, most
# doubtful pairs are irregular spellings, or were aligned badly.
_NOISY_SHARE = 0.01
_STANDARD_ERRORS = 2.5  # any change of the pairs moves a few answers, by chance
_HELD_OUT_SHARE, _MAX_DEV_NAMES = 0.25, 2000


def with_doubts_settled(
    derived: Derived, dev: Lists, lexicon: Lexicon, settings: Settings, jobs: int
) -> Derived:
    """The corpus's noise suggests a choice, and dev overrules it if the other is clearly better.

    `dev` has pairs like those that were derived. If it is empty, some of those are held out.
    """
    if not derived.doubtful.any():
        return derived
    strict = derived._replace(mined=derived.mined | derived.doubtful)
    is_noisy = derived.mined.any() and strict.mined.mean() >= _NOISY_SHARE
    suggested, other = (strict, derived) if is_noisy else (derived, strict)
    names = group_by_source(dev if dev.size else derived.pairs)
    share = 1 if dev.size else _HELD_OUT_SHARE
    names = names.sample(min(round(names.size * share), _MAX_DEV_NAMES))

    def reciprocal_ranks(choice: Derived) -> np.ndarray:
        corpus = Corpus(choice.teaching, choice.derivations, lexicon, None, settings)
        corpus, ranks = corpus.without(names.sources), np.zeros(names.size)
        if corpus.derivations.size:
            decoder = PhraseDecoder.untuned(corpus, Budget())
            lists = generate_all(decoder.generate, names.sources, jobs)
            np.maximum.at(ranks, lists.owners, correct(lists, names) / (lists.ranks + 1))
        return ranks

    gains = reciprocal_ranks(other) - reciprocal_ranks(suggested)
    return other if gains.sum() > _STANDARD_ERRORS * np.sqrt(np.sum(gains**2)) else suggested
