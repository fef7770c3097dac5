import random
from itertools import product

import numpy as np
import pytest

from namerank.arrays.strings import Strings
from namerank.features.units import Units
from namerank.orthography.notation import PLAIN


def test_units_are_the_most_probable_division():
    scores = {"a": -2.0, "b": -2.25, "ab": -3.0, "ba": -3.5, "bab": -4.125, "aab": -7.0}
    units = Units(Strings.of(list(scores)), np.array(list(scores.values()), np.float32))

    def best(word):
        pieces = [piece for piece in scores if word.startswith(piece)]
        return max((scores[piece] + best(word[len(piece) :]) for piece in pieces), default=0)

    words = ["".join(word) for size in range(8) for word in product("ab", repeat=size)]
    offsets, found = units.divide(Strings.of(words))
    texts = found.strings().texts()
    for number, word in enumerate(words):
        pieces = texts[offsets[number] : offsets[number + 1]]
        assert "".join(pieces) == word
        assert sum(map(scores.get, pieces)) == best(word)


def test_learned_units_hold_common_syllables_and_pass_unknown_letters():
    draw = random.Random(0)
    names = ["".join(draw.choices(["ka", "shi", "mo", "ru", "ten"], k=4)) for _ in range(300)]
    pieces = (
        Units.learn(Strings.of(names), PLAIN.source)
        .divide(Strings.of(["shi?ten"]))[1]
        .strings()
        .texts()
    )
    assert pieces == ["shi", "?", "ten"]


@pytest.mark.parametrize("mark", ["▁", "▅"])
def test_sentencepieces_own_marks_are_letters_and_no_spaces(mark):
    draw = random.Random(0)
    parts = ["ka", "shi", "mo", mark * 2]
    names = [" ".join("".join(draw.choices(parts, k=2)) for _ in "ab") for _ in range(300)]
    units = Units.learn(Strings.of(names), PLAIN.source)
    found = units.divide(Strings.of([f"ka{mark * 2}mo shi"]))[1].strings().texts()
    assert found == ["ka", mark * 2, "mo", " ", "shi"]
    spaced = Units.learn(Strings.of([name.replace(mark, "") for name in names]), PLAIN.source)
    assert set("".join(spaced.pieces.texts())) == set("kashimo")
