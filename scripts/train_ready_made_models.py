"""Train the ready-made models: `python -m scripts.train_ready_made_models [NAME...]`.

It takes one model at a time, and passes over those whose file has today's recipe, so a run that was
cut off can be started again. CONTRIBUTING.md says when to run it.
"""

import argparse
import copy
import shutil
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from namerank.features.origin import Origin
from namerank.features.scores import LexiconFrequency
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import PACKED, packed_manifest, packed_places, unpacked
from namerank.settings import TrainingOptions
from namerank.storage.state import Saved, State
from namerank.training.steps import train
from scripts.trained_models.confidence import fitted_confidence
from scripts.trained_models.packing import noting_estimates, packed, shared, write_packed
from scripts.trained_models.parsers import with_parser
from scripts.trained_models.recipes import Recipe, recipe_of, recorded_recipe
from scripts.trained_models.rounding import Rounding, class_shares, round_networks

# Each model is kept here as it was trained, to round it again and to measure what rounding costs.
UNROUNDED = Path(__file__).parents[1] / "build" / "unrounded"
_SAMPLE = 5000  # names


def make(name: str, *, again: bool = False) -> bool:
    """Whether there was anything to do."""
    recipe, path = recipe_of(name), catalogue.packed_file(name)
    if not again and recorded_recipe(path) == recipe:
        return False
    unrounded, of_training = UNROUNDED / path.name, recipe | {"rounding": None}
    if again or recorded_recipe(unrounded) != of_training:
        UNROUNDED.mkdir(parents=True, exist_ok=True)
        write_packed(_trained(name, of_training), unrounded, quickly=True)

    model = packed_manifest(unrounded)[1]["model"]
    state = model["state"]
    names = [row[0] for row in catalogue.rows_of(catalogue.corpus_file(name))]
    shares = class_shares(_restored(model), names[:: 1 + len(names) // _SAMPLE])
    round_networks(state, Rounding(**recipe["rounding"]), shares)
    state["name_calibrator"] = fitted_confidence(name, _restored(model)).state()
    state["record"]["recipe"] = recipe
    path.parent.mkdir(exist_ok=True)
    for file in shared_files(model):
        shutil.copy(UNROUNDED / file, path.parent)
    write_packed(model, path)
    return True


def _restored(model: State) -> Model:
    return Model.restore(Saved(unpacked(copy.deepcopy(model), UNROUNDED)))


def _trained(name: str, recipe: Recipe) -> State:
    pairs = catalogue.ready_made_pairs(name)
    with noting_estimates() as estimates:
        model = train(TrainingOptions(**recipe["options"]), pairs).model
        model = with_parser(name, model, pairs).with_languages(catalogue.languages_of(name))
    state = replace(model, record=model.record | {"recipe": recipe}).state()
    for holder, key in _common_parts(name, state):
        holder[key] = shared(holder[key], estimates, UNROUNDED)
    (generator,) = state["first_stage"]["generators"]
    return packed(state, estimates, generator["state"])


def _common_parts(name: str, state: State) -> Iterator[tuple[State, str]]:
    """What is known of names in English, which is the same for every language."""
    groups = {group["name"]: group for group in state["groups"]}
    if catalogue.language_of(name)[1]:
        yield state, "lexicon"
        yield groups[LexiconFrequency.name], "state"
    elif Origin.name in groups:
        yield groups[Origin.name]["state"], "origins"


def shared_files(model: State) -> list[str]:
    parts = (holder[key] for holder, key in packed_places(model))
    return [part["file"] for part in parts if part[PACKED] == "shared"]


def unused_files() -> set[Path]:
    models = [path for path in map(catalogue.packed_file, catalogue.NAMES) if path.exists()]
    used = {file for path in models for file in shared_files(packed_manifest(path)[1]["model"])}
    return set(catalogue.MODELS.glob("*.xz")) - {*models, *map(catalogue.MODELS.joinpath, used)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, all")
    parser.add_argument("--again", action="store_true", help="though the recipe is the same")
    options = parser.parse_args()
    if unknown := sorted(set(options.names) - set(catalogue.NAMES)):
        parser.error(f"there is no model {unknown[0]}; {catalogue.choices()}")
    for name in options.names or catalogue.NAMES:
        start = time.monotonic()
        if make(name, again=options.again):
            size, seconds = catalogue.packed_file(name).stat().st_size, time.monotonic() - start
            print(f"{name}: {size:,} bytes, in {seconds:.0f} seconds", flush=True)
    for path in unused_files():
        path.unlink()
    size = sum(path.stat().st_size for path in catalogue.MODELS.glob("*.xz"))
    print(f"{size:,} bytes in all. Now measure them, as CONTRIBUTING.md says.")


if __name__ == "__main__":
    main()
