"""Any aligner with any generator, as a user trains them."""

import unicodedata

import pytest

from namerank import Transliterator, evaluate

ALIGNERS = ["em", "fixed-point", "straight-line"]
GENERATORS = {
    "mert": {},
    "hybrid": {"tuning": "hybrid"},
    "indicator": {"tuning": "indicator", "generator_epochs": 2},
    "edit": {"generators": "edit", "generator_epochs": 2},
    "memm": {"generators": "memm"},
}
PERSIAN = {"p": "پ", "ch": "چ", "zh": "ژ", "g": "گ", "k": "ک", "m": "م"}
PERSIAN_VOWELS = {"a": "ا", "i": "ی", "u": "و"}
FORMS = str.maketrans("پچژگکمایو", "ﭘﭼﮊﮔﮐﻣﺎﯿﻮ")


@pytest.mark.parametrize("aligner", ALIGNERS)
@pytest.mark.parametrize("generator", GENERATORS)
def test_any_aligner_serves_any_generator(aligner, generator, toy_pairs, toy_test):
    model = Transliterator(aligner=aligner, rerank=False, beam=10, jobs=1, **GENERATORS[generator])
    results = model.fit(toy_pairs).results(source for source, _ in toy_test)
    assert evaluate(results, toy_test).acc >= (0.6 if aligner == "straight-line" else 0.9)


def test_inspect_lists_the_fixed_points(command, file_of, toy_pairs):
    options = "--generator", "memm", "--aligner", "fixed-point", "--cross-fit-folds", 2
    command("train", file_of(toy_pairs), "-o", "model", "--jobs", 1, *options)
    shown = command("inspect", "model").out
    assert all(text in shown for text in ("fixed points", "b→б", "sh→ш", "x→кс", "memm generator"))


@pytest.mark.parametrize("persian_side", [0, 1])
def test_persian_is_the_same_in_presentation_forms(persian_side):
    syllables = [
        (onset + vowel, PERSIAN[onset] + PERSIAN_VOWELS[vowel])
        for onset in PERSIAN
        for vowel in PERSIAN_VOWELS
    ]
    plain = [(a + c, b + d)[:: persian_side or -1] for a, b in syllables for c, d in syllables]
    shaped = [tuple(side.translate(FORMS) for side in pair) for pair in plain]
    assert not set("".join(pair[persian_side] for pair in shaped)) & set("پچژگکمایو")

    def outcome(pairs):
        model = Transliterator(generators="memm", aligner="fixed-point", rerank=False, jobs=1)
        model.fit([pair for number, pair in enumerate(pairs) if number % 5])
        best = [model.transliterate(source)[0].text for source, _ in pairs[::5]]
        fixed_points = model.inspect()["data"]["fixed points"]
        return [unicodedata.normalize("NFKC", text) for text in best], fixed_points

    best, fixed_points = outcome(plain)
    assert best == [target for _, target in plain[::5]]
    assert ["g", "گ"][:: persian_side or -1] in fixed_points
    assert outcome(shaped) == (best, fixed_points)
