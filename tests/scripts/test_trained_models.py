"""The script that trains and packs the ready-made models, on a toy corpus."""

import copy
import gzip

import numpy as np
import pytest

from namerank import Transliterator, evaluate
from namerank.arrays.strings import Strings
from namerank.learning.ngram import NgramModel
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import packed_manifest, unpacked, unpacked_file
from namerank.storage.model_file import file_pieces
from namerank.storage.state import Saved
from scripts import train_ready_made_models as script
from scripts.trained_models import recipes
from scripts.trained_models.packing import noting_estimates, packed, shared, write_packed
from scripts.trained_models.rounding import Rounding, class_shares, round_networks


@pytest.fixture
def ingredients(toy_ready_made, toy_pairs, tmp_path, monkeypatch):
    people = "name\tspelling\tcountry\n" + "".join(f"{a}\t{b}\t\n" for a, b in toy_pairs[:9])
    for name, text in (("names", "role\tword\treading\tcount\n"), ("people", people)):
        (toy_ready_made / f"{name}-ru.tsv.gz").write_bytes(gzip.compress(text.encode()))
    monkeypatch.setattr(catalogue, "MODELS", tmp_path / "models")
    monkeypatch.setattr(script, "UNROUNDED", tmp_path / "unrounded")
    return toy_ready_made


def test_it_makes_a_model_once_and_rounds_again_without_training(
    ingredients, toy_test, monkeypatch
):
    assert script.make("ru-en")
    assert not script.make("ru-en")
    test = [(b, a) for a, b in toy_test]
    assert evaluate(Transliterator.load("ru-en").results(dict(test)), test).acc > 0.9
    (catalogue.MODELS / "shared-old.xz").touch()
    assert script.unused_files() == {catalogue.MODELS / "shared-old.xz"}

    monkeypatch.setattr(recipes, "Rounding", lambda: Rounding(origin_inputs=1.0))
    monkeypatch.setattr(script, "train", None)
    assert script.make("ru-en")
    recorded = recipes.recorded_recipe(catalogue.packed_file("ru-en"))
    assert recorded["rounding"]["origin_inputs"] == 1


@pytest.mark.parametrize("file", ["ru-en", "lexicon", "names-ru", "people-ru"])
def test_a_changed_ingredient_is_another_recipe_but_another_compressor_is_not(ingredients, file):
    before, path = recipes.recipe_of("ru-en"), ingredients / f"{file}.tsv.gz"
    text = gzip.decompress(path.read_bytes())
    path.write_bytes(gzip.compress(text, compresslevel=1))
    assert recipes.recipe_of("ru-en") == before
    path.write_bytes(gzip.compress(text + b"Anna\n"))
    assert recipes.recipe_of("ru-en") != before


def test_words_and_ngrams_come_back_exactly(origin_corpus, tmp_path):
    rows = [*origin_corpus, *origin_corpus[:20], ("Ma" * 20, "Ма" * 20, "North")]
    rows.append(("Ma" * 20 + "n", "Ма" * 20 + "н", "North"))  # more than a prefix can say
    with noting_estimates() as estimates:
        options = {"features": ["language-model", "origin"], "cross_fit_folds": 2, "epochs": 1}
        model = Transliterator(jobs=1, **options).fit(rows, origin_column=3)
    state = model._trained.state()
    decoder, origin = state["first_stage"]["generators"][0]["state"], state["groups"][-1]["state"]
    origin["origins"] = shared(origin["origins"], estimates, tmp_path)
    write_packed(packed(state, estimates, decoder), tmp_path / "m.xz")
    assert b"backoff" not in file_pieces("", packed_manifest(tmp_path / "m.xz")[1])[0]

    again = Transliterator._holding(Model.restore(Saved(unpacked_file(tmp_path / "m.xz"))))
    names = [row[0] for row in rows] + ["Zhanna", "Xenia"]
    assert list(map(repr, again.results(names))) == list(map(repr, model.results(names)))


def test_an_operation_that_the_table_lacks_is_packed_too(tmp_path):
    with noting_estimates() as estimates:
        joint = NgramModel.estimate(Strings.of(["\1", "\1\2"]), 3).state()
    operations = dict.fromkeys(("sources", "targets"), Strings.of(["a"]).state())
    decoder = {"joint": joint, "table": {"options": operations}}
    again = unpacked(packed(decoder, estimates, decoder), tmp_path)
    assert file_pieces("", again) == file_pieces("", decoder)


def test_rounding_moves_no_weight_by_over_half_a_step(origin_model, tmp_path):
    (group,) = (
        each for each in origin_model._trained.state()["groups"] if each["name"] == "origin"
    )
    before = group["state"]["network"]
    before["network"]["outputs"] = before["network"]["outputs"].copy()
    before["network"]["outputs"][0] = 100  # too many steps for a byte
    state = {"groups": [{"name": "origin", "state": {"network": copy.deepcopy(before)}}]}
    round_networks(state, Rounding(origin_inputs=0.5), np.zeros(0))
    after = unpacked(packed(state, {}), tmp_path)["groups"][0]["state"]["network"]
    errors = np.abs(after["network"]["outputs"] - before["network"]["outputs"])
    assert errors[0] < 0.5
    assert 0 < errors[128:].max() < 0.51 * Rounding().origin_outputs
    assert 0 < len(after["sights"]) < len(before["sights"])
    assert len(after["network"]["inputs"]) == 128 * len(after["sights"])


def test_a_common_class_of_the_transducer_is_rounded_finely():
    model = Transliterator.load("en-ka")._trained
    shares, state = class_shares(model, ["Nino", "Nana"]), model.state()
    assert shares.sum() == pytest.approx(1)
    round_networks(state, Rounding(), shares)
    weights = state["groups"][-1]["state"]["networks"][0]["weights"]
    steps = weights["left to right outputs"]["steps"]
    assert steps[shares.argmax()] < steps[shares.argmin()] / 4
