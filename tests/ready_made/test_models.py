"""The trained files that are bundled: their recipes, their size and their accuracy."""

import pytest

from benchmarks.ready_made import held_out
from namerank import Transliterator, evaluate
from namerank.ready_made import catalogue
from scripts.train_ready_made_models import unused_files
from scripts.trained_models.recipes import recipe_of, recorded_recipe

# ACC on held-out words, from English and into it. Each is about three points under its figure.
FLOORS = {
    "ru": (0.72, 0.60),
    "zh": (0.50, 0.31),
    "ja": (0.64, 0.53),
    "ko": (0.77, 0.37),
    "ar": (0.54, 0.27),
    "he": (0.55, 0.24),
    "el": (0.41, 0.34),
    "hi": (0.39, 0.52),
    "bn": (0.59, 0.62),
    "ka": (0.60, 0.41),
    "uk": (0.68, 0.51),
    "fa": (0.50, 0.27),
    "hy": (0.61, 0.54),
    "th": (0.17, 0.32),
}


def test_every_model_was_made_from_todays_recipe():
    stale = [
        n for n in catalogue.NAMES if recorded_recipe(catalogue.packed_file(n)) != recipe_of(n)
    ]
    assert not stale, "train them again, as CONTRIBUTING.md says"


def test_they_take_forty_megabytes_at_most_and_each_file_four():
    sizes = [path.stat().st_size for path in catalogue.MODELS.iterdir()]
    assert sum(sizes) <= 40 * 10**6
    assert max(sizes) <= 4 * 10**6
    assert not unused_files()


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_a_model_keeps_its_accuracy(name):
    (code, into_english), pairs = catalogue.language_of(name), held_out(name)
    results = Transliterator.load(name).results(dict(pairs), 1)
    assert evaluate(results, pairs).acc >= FLOORS[code][into_english]
