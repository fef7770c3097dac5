"""The groups that describe a full name by its words. They apply where lists have links."""

from typing import ClassVar, Self

import numpy as np

from namerank.arrays.links import LEFT_OUT, PAIR_COUNT, SPELLED_OUT, SPELLING_COUNT, WORD_COUNT
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, Strings
from namerank.features.base import Group
from namerank.features.columns import labels, place_in
from namerank.features.templates import Column, FeatureBatch
from namerank.learning.corpus import Budget, Corpus


class FullNameGroup(Group):
    by_word: ClassVar[bool] = False

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        return None if corpus.full_names is None else cls()


class WordFrequency(FullNameGroup):
    """How often training spelled each word so. The first stage counts, so it is cross-fitted."""

    name = "word-counts"

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        links = lists.word_links
        scores, written = links.spellings.scores, links.spellings.targets.lengths > 0
        pair, word, spelling = scores[PAIR_COUNT], scores[WORD_COUNT], scores[SPELLING_COUNT]
        new = written & (pair == 0)
        columns = {
            "seen": pair > 0,
            "seen once": pair == 1,
            "log count": np.log1p(pair),
            "share": pair / np.maximum(word, 1),
            "log share": np.log((pair + 0.1) / (word + 0.1)) * ~new * written,
            "new for a known word": new & (word > 0),
            "new for a known word, log count": new * np.log1p(word),
            "known for other words": new & (spelling > 0),
            "known for other words, log count": new * np.log1p(spelling),
            "known for other words, and the word is new": new & (spelling > 0) & (word == 0),
        }
        return {name: links.total(column) for name, column in columns.items()}


def _links(batch: FeatureBatch) -> np.ndarray:
    return batch.lists.word_links.offsets


def _words(batch: FeatureBatch) -> Spans:
    links = batch.lists.word_links
    return links.spellings.candidate_sources.take(links.chosen)


def _spellings(batch: FeatureBatch) -> Spans:
    links = batch.lists.word_links
    return links.spellings.targets.spans().take(links.chosen)


def _gaps(batch: FeatureBatch) -> Spans:
    links = batch.lists.word_links
    return Strings.of_letters(links.gaps).spans().take(links.words)


def _written_places(batch: FeatureBatch) -> Spans:
    """From 1; 5 for any later, and - for a word that is left out."""
    return labels("-12345", np.minimum(batch.lists.word_links.places + 1, 5))


def _lengths(batch: FeatureBatch) -> Spans:
    spellings = batch.get(_spellings)
    return labels("0123456789+", np.minimum(spellings.ends - spellings.starts, 10))


def _ending(cells: Spans, length: int) -> Spans:
    return cells._replace(starts=np.maximum(cells.starts, cells.ends - length))


def _word_endings(batch: FeatureBatch) -> Spans:
    return _ending(batch.get(_words), 3)


def _spelling_endings(batch: FeatureBatch) -> Spans:
    return _ending(batch.get(_spellings), 3)


def _joiners(batch: FeatureBatch) -> Spans:
    return batch.lists.word_links.joiners.spans()


def _places(batch: FeatureBatch) -> Spans:
    return place_in(_links(batch))


_WORD = Column("word", _links, _words)
_SPELLING = Column("spelling", _links, _spellings)
_WORD_ENDING = Column("word-ending", _links, _word_endings)
_SPELLING_ENDING = Column("spelling-ending", _links, _spelling_endings)
_LENGTH = Column("length", _links, _lengths)
_GAP = Column("gap", _links, _gaps)
_JOINER = Column("joiner", _links, _joiners)
_PLACE = Column("place", _links, _places)
_WRITTEN = Column("written", _links, _written_places)


class WordLayout(FullNameGroup):
    """Each word's spelling with where and how it is written, and with the words beside it."""

    name = "words"
    templates = (
        (_PLACE, _WRITTEN, _GAP, _JOINER),
        (_JOINER.at(-1), _GAP, _JOINER, _PLACE),
        (_LENGTH.at(-1), _LENGTH, _JOINER, _WRITTEN),
        (_LENGTH, _JOINER, _JOINER.at(1)),
        (_SPELLING_ENDING, _JOINER, _JOINER.at(1)),
        (_WORD, _SPELLING, _PLACE),
        (_SPELLING, _PLACE, _WRITTEN),
        (_WORD, _WRITTEN),
        (_WORD_ENDING, _PLACE, _WRITTEN),
        (_SPELLING, _JOINER, _JOINER.at(1)),
        (_SPELLING, _WORD_ENDING.at(1)),
        (_WORD_ENDING.at(-1), _SPELLING),
        (_SPELLING_ENDING.at(-1), _SPELLING_ENDING),
        (_SPELLING.at(-1), _SPELLING_ENDING),
    )

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        links = lists.word_links
        written = links.spellings.targets.lengths > 0
        return {
            "left out": np.bincount(links.owners, links.places == LEFT_OUT, lists.targets.size),
            "translated": links.total(written & (links.spellings.scores[SPELLED_OUT] == 0)),
            "added": links.added,
            "moved": links.orders != 0,
        }
