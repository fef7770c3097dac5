"""Train the scorer of `namerank search`: `python -m scripts.train_search_scorer`.

It keeps the edit model in `build/`, since that takes most of the time, so a run that was cut off
can be started again. CONTRIBUTING.md says when to run it.
"""

import argparse
from pathlib import Path
from random import Random

import numpy as np

from namerank.generation.edit.model import EditModel
from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import packed_manifest
from namerank.runtime.workers import Workers
from namerank.search.scorer import SCORER_FILE, NameScorer
from namerank.storage.state import Saved
from scripts.search_scorer.edit_model import train_edit_model
from scripts.search_scorer.searches import SearchMaker
from scripts.search_scorer.spellings import known_names, own_names
from scripts.search_scorer.weights import fit_name_weights, fit_word_weights, short_lists
from scripts.trained_models.packing import write_packed

KEPT_EDIT_MODEL = Path(__file__).parents[1] / "build" / "search-edit-model.xz"
_SEED = 0
_ROUNDS = 3  # in which each person is listed anew, with other changes and near misses


def trained_scorer(*, again: bool = False) -> NameScorer:
    random = Random(_SEED)
    own = {code: own_names(code, random) for code in catalogue.LANGUAGES}
    known = known_names(own)
    if again or not KEPT_EDIT_MODEL.exists():
        print("Training the edit model", flush=True)
        KEPT_EDIT_MODEL.parent.mkdir(exist_ok=True)
        edits = train_edit_model(own, known, Random(_SEED))
        write_packed(edits.state(), KEPT_EDIT_MODEL, quickly=True)
    edits = EditModel.restore(Saved(packed_manifest(KEPT_EDIT_MODEL)[1]["model"]))

    print("Searching the made-up lists", flush=True)
    maker, workers = SearchMaker(own, random), Workers(None, None)
    lists = [list(maker.in_latin_list()) for _ in range(_ROUNDS)]
    lists += ([maker.in_native_list()] for _ in range(_ROUNDS))
    batches = [batch for each in lists for batch in short_lists(each, known, workers)]

    print("Fitting the weights", flush=True)
    scorer, sampling = NameScorer(edits, known, {}, {}), np.random.default_rng(_SEED)
    scorer = scorer._replace(word_weights=fit_word_weights(batches, scorer, sampling))
    return scorer._replace(name_weights=fit_name_weights(batches, scorer, sampling))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--again", action="store_true", help="Train the edit model again too.")
    write_packed(trained_scorer(again=parser.parse_args().again).state(), SCORER_FILE)


if __name__ == "__main__":
    main()
