"""The weights of the word features, and then of the name features, from searches' short lists."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import owners_of
from namerank.data.listed_names import given_names
from namerank.reranking.confidence import fit_logistic
from namerank.runtime.workers import Workers
from namerank.search.finding import SHORT_LIST
from namerank.search.forms import Forms
from namerank.search.indexed_list import IndexedList
from namerank.search.known_names import KnownNames
from namerank.search.name_pairs import Matches, NamePairs
from namerank.search.postings import Postings
from namerank.search.reading import read_forms
from namerank.search.rules import word_rules
from namerank.search.scorer import SHARED, FeatureWeights, NameScorer
from namerank.search.word_pairs import Features, WordPairs
from scripts.search_scorer.searches import Searches

_BATCH = 512
_USUAL_SPELLING = 0.25  # a word that is spelled so with this chance is no other name
_PRECISION, _KIND_PRECISION = 0.5, 6.0  # of the priors
_FEWEST_PAIRS = 200  # for a kind to have its own weights
# Whatever the few examples of a feature say, closer words never make a name less likely.
_FOR = (
    "matched: weakest",
    "matched: log chance",
    "matched: mean odds",
    "all words: sure",
    "extra: sure",
    "extra: patronymics",
)
_AGAINST = ("order: ", "differ: ", "cut: ", "extra: titles", "matched: joined")
_SMALLEST, _FIXED = 0.05, 1e8
_CLEARLY_WRONG = 0.25  # the share that is kept of the names in which a word differs
_LISTED = 0.7  # what the odds are multiplied by, since here every query is listed; chosen on dev
_WRONG_WORDS = 0.3  # the share that is kept; they are many and mostly easy
_UNCERTAIN_INITIALS = 0.1  # the share of other names with fitting initials that count as wrong


class ShortLists(NamedTuple):
    names: NamePairs
    postings: Postings
    queries: np.ndarray  # of each pair
    right: np.ndarray


def short_lists(
    searches: Sequence[Searches], known: KnownNames, workers: Workers
) -> Iterator[ShortLists]:
    """These searches share their list."""
    listed = IndexedList.of(given_names(searches[0].listed, None), workers)
    first_entries = listed.entries.symbols[listed.entries.offsets[:-1]]
    for each in searches:
        forms, owners = read_forms(each.queries, workers)
        for rows in np.split(
            np.arange(forms.size), owners.searchsorted(range(_BATCH, owners[-1], _BATCH))
        ):
            queries: Forms = forms.take(rows)
            lists = listed.postings.short_lists(queries, known, SHORT_LIST)
            asked = owners[rows][owners_of(lists.offsets)]
            right = first_entries[lists.symbols] == asked
            pairs = NamePairs(queries, listed.forms, lists, word_rules(), known)
            yield ShortLists(pairs, listed.postings, asked, right)


def fit_word_weights(
    batches: Sequence[ShortLists], scorer: NameScorer, random: np.random.Generator
) -> dict[str, FeatureWeights]:
    """Each kind of pair starts from the weights of all, and departs from them as its pairs ask."""
    columns, kinds, labels = [], [], []
    for batch in batches:
        pairs, right = _labelled_words(batch, random)
        features, (names, numbers) = pairs.features(scorer.edits), pairs.kinds()
        columns.append(_matrix(features))
        kinds.append(np.array(names)[numbers])
        labels.append(right)
    inputs, of_pairs, right = np.hstack(columns), np.concatenate(kinds), np.concatenate(labels)
    ones = np.ones(len(inputs))
    found = {SHARED: fit_logistic(inputs, right, 0 * ones, _PRECISION * ones)}
    for kind in np.unique(of_pairs).tolist():
        if len(rows := np.flatnonzero(of_pairs == kind)) >= _FEWEST_PAIRS:
            found[kind] = fit_logistic(
                inputs[:, rows], right[rows], found[SHARED], _KIND_PRECISION * ones
            )
    return {kind: _named(features, weights) for kind, weights in found.items()}


def _labelled_words(batch: ShortLists, random: np.random.Generator) -> tuple[WordPairs, np.ndarray]:
    pairs, (right, same) = batch.names.word_pairs, _right_words(batch)
    is_word = batch.names.compared.words.spellings.lengths[pairs.nearness.nearest].min(axis=1) > 1
    wrong = ~same & (random.random(len(right)) < _WRONG_WORDS)
    rows = np.flatnonzero((right | wrong) & ~pairs.are_identical & is_word)
    return pairs.take(rows), right[rows]


def _right_words(batch: ShortLists) -> tuple[np.ndarray, np.ndarray]:
    """The pairs that a plain distance matches in the right names, and those that are as good.

    The list has other spellings of a right word by chance, and they are no wrong answers.
    """
    pairs, compared = batch.names.word_pairs, batch.names.compared
    overlaps, _, nearest, distances = pairs.nearness
    longer = compared.words.spellings.lengths[nearest].max(axis=1)
    matches = batch.names.matched(4 - 12 * distances / longer + overlaps.sum(axis=1))
    links = matches.links
    best = _best_of_right(batch, np.bincount(links.owners, 8 + matches.odds, batch.names.size))
    right = np.zeros(len(longer), np.bool_)
    right[links.pairs[best[links.owners] & ~matches.is_initial]] = True

    spelled_as = np.full(compared.words.size, -1)
    spelled_as[pairs.firsts[right]] = nearest[right, 1]
    known, other, keys = spelled_as[pairs.firsts], nearest[:, 1], compared.spellings.keys
    sounds_alike = keys[known, 1] == keys[other, 1]
    is_variant = compared.known.are_variants(keys[known, 0], keys[other, 0])
    like_right = (known >= 0) & (sounds_alike | is_variant)
    usual = like_right | pairs.are_variants | (overlaps[:, 0] >= _USUAL_SPELLING)
    # Two compatriots whose names are written differently have two names, however they are spelled.
    is_written = compared.words.is_own[pairs.firsts] & pairs.share_script
    return right, right | pairs.are_identical | (usual & ~is_written)


def _best_of_right(batch: ShortLists, scores: np.ndarray) -> np.ndarray:
    """A name that can be cut in several places needs only one cut to match."""
    highest = np.full(batch.queries.max() + 1, -np.inf)
    np.maximum.at(highest, batch.queries[batch.right], scores[batch.right])
    return batch.right & (scores == highest[batch.queries])


def fit_name_weights(
    batches: Sequence[ShortLists], scorer: NameScorer, random: np.random.Generator
) -> FeatureWeights:
    columns, labels = [], []
    for batch in batches:
        matches, features = scorer.name_features(batch.names, batch.postings)
        fit = np.bincount(matches.links.owners, 8 + matches.odds, batch.names.size)
        right = _best_of_right(batch, fit - features["cut: cost"] - 8 * features["differ: words"])
        wrong = ~batch.right & ~_namesakes(batch, matches, features, random)
        wrong &= (features["differ: words"] == 0) | (random.random(len(right)) < _CLEARLY_WRONG)
        rows = np.flatnonzero(right | wrong)
        columns.append(_matrix(features)[:, rows])
        labels.append(right[rows])
    inputs, right = np.hstack(columns), np.concatenate(labels)
    signs = np.array([key.startswith(_FOR) - key.startswith(_AGAINST) for key in features])
    weights, precision = np.zeros(len(signs)), np.full(len(signs), _PRECISION)
    prior = weights.copy()
    while True:
        weights = fit_logistic(inputs, right, prior, precision)
        if not (is_odd := weights * signs < 0).any():
            weights[list(features).index("differ: any word")] += np.log(_CLEARLY_WRONG)
            weights[list(features).index("bias")] += np.log(_LISTED)
            return _named(features, weights)
        prior[is_odd], precision[is_odd] = _SMALLEST * signs[is_odd], _FIXED


def _namesakes(
    batch: ShortLists, matches: Matches, features: Features, random: np.random.Generator
) -> np.ndarray:
    """A long list has the same name by chance, and that is no wrong answer."""
    links, size = matches.links, matches.names.size
    is_other = ~_right_words(batch)[1][links.pairs] & ~matches.is_initial
    lacks = sum(
        features[key]
        for key in ("differ: any word", "differ: initial", "extra: first", "extra: last")
    )
    has_initials = features["matched: any initial"] & (random.random(size) < _UNCERTAIN_INITIALS)
    is_short = features["matched: no word"] | features["at most one word: extra"]
    return (np.bincount(links.owners, is_other, size) + lacks == 0) & ~has_initials & ~is_short


def _matrix(features: Features) -> np.ndarray:
    return np.array(list(features.values()), np.float32)


def _named(features: Features, weights: np.ndarray) -> FeatureWeights:
    return dict(zip(features, weights.round(3).tolist(), strict=True))
