"""The public lists of real people, and a ready-made model's answers for them."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.loose import Score, rank_of_answer, read_people, score
from namerank import Transliterator, read_pairs
from namerank.data.records import confidence_of, origin_of
from namerank.eval.calibration import Predictions
from namerank.ready_made import catalogue

OWN = {
    "ru": ["ru-eu"],
    "zh": ["zh-cedict-native"],
    "ja": ["ja-jmnedict-kanji"],
    "ko": ["ko-assembly"],
    "ar": ["ar-un", "ar-eu"],
    "he": ["he-knesset"],
    "el": ["el-parliament"],
    "hi": ["hi-loksabha"],
    "ka": ["ka-parliament"],
    "uk": ["uk-eu"],
    "fa": ["fa-eu"],
    "hy": ["hy-parliament"],
    "th": ["th-givennames"],
}
WORLD = {code: [f"{code}-world"] for code in ("ru", "zh", "ja", "ko", "ar", "he", "uk", "fa")}
FOREIGN = WORLD | {"hi": ["hi-cricinfo-foreign"]}
WITHOUT_OWN = {"en-ja"}  # it writes katakana, and the list is in kanji
TAIWAN = "zh-taiwan-mps"
SURE = 0.8

People = Mapping[str, Sequence[str]]


class Answers(NamedTuple):
    score: Score
    predictions: Predictions

    @property
    def sure(self) -> np.ndarray:
        """Whether each answer that the model is sure of is right."""
        _, chances, right, _ = self.predictions
        return right[chances >= SURE]


@cache
def loaded(name: str) -> Transliterator:
    return Transliterator.load(name)


def people_of(name: str, folder: Path, lists: Sequence[str]) -> People:
    """As this model takes them."""
    _, into_english = catalogue.language_of(name)
    people: dict[str, list[str]] = {}
    for each in lists:
        for text, answers in read_people(folder / f"{each}.tsv", reverse=not into_english).items():
            people[text] = people.get(text, []) + answers
    return people


def countries_of(name: str, folder: Path, title: str) -> dict[str, str | None]:
    """From a list's third column."""
    _, into_english = catalogue.language_of(name)
    path = folder / f"{title}.tsv"
    pairs = read_pairs(path, columns=(1, 2), reverse=not into_english, origin_column=3)
    return {pair.source: origin_of(pair) for pair in pairs}


def answers(
    name: str, people: People, countries: Mapping[str, str | None] | None = None
) -> Answers:
    code, _ = catalogue.language_of(name)
    origins = [countries[each] for each in people] if countries else None
    results = list(loaded(name).results(people, 10, origins=origins))
    found = {each.source: [text for text, _ in each.candidates] for each in results}
    right = np.array([rank_of_answer(found[each], people[each], code) == 0 for each in people])
    chances = np.array([confidence_of(each) for each in results])
    predictions = Predictions("confidence", chances, right, len(people))
    return Answers(score(found, people, code), predictions)
