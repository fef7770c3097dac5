"""The steps that train the scorer of search, on a toy corpus."""

from random import Random

import numpy as np
from rapidfuzz.distance import OSA

from namerank.runtime.workers import Workers
from namerank.search.scorer import SHARED, bundled_scorer
from scripts.search_scorer import made_names
from scripts.search_scorer.searches import Searches
from scripts.search_scorer.weights import fit_name_weights, fit_word_weights, short_lists


def test_a_typing_error_is_one_edit_in_a_word_that_is_not_short():
    random, name = Random(0), ["Li", "Anderson"]
    typed = [made_names.with_typing_error(name, random) for _ in range(200)]
    assert {words[0] for words in typed} == {"Li"}
    assert max(OSA.distance(words[1], name[1]) for words in typed) == 1
    assert len({words[1] for words in typed}) > 50


def test_fitted_weights_tell_a_name_from_its_near_misses(toy_corpus):
    names = list(zip(toy_corpus[:80], toy_corpus[80:160], toy_corpus[160:240], strict=True))
    listed = [f"{given.source} {family.source}" for given, family, _ in names]
    listed += [f"{given.source} {other.source}" for given, _, other in names]
    searches = Searches([f"{given.target} {family.target}" for given, family, _ in names], listed)
    scorer, random = bundled_scorer(), np.random.default_rng(0)
    (batch,) = batches = list(short_lists([searches], scorer.known, Workers(1, None)))

    fitted = scorer._replace(word_weights=fit_word_weights(batches, scorer, random))
    fitted = fitted._replace(name_weights=fit_name_weights(batches, fitted, random))
    assert fitted.word_weights[SHARED].keys() == scorer.word_weights[SHARED].keys()
    assert fitted.name_weights.keys() == scorer.name_weights.keys()
    odds = fitted.name_odds(fitted.name_features(batch.names, batch.postings)[1], len(listed))
    assert (odds[batch.right] > 0).mean() > 0.9
    assert (odds[~batch.right] > 0).mean() < 0.01
