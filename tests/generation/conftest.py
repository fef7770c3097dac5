import random

import pytest

SPELLING = {
    **dict(zip("bdklmnrst", "بدكلمنرست", strict=True)),
    **{"sh": "ش", "ll": "ل", "x": "كس"},
}
VOWELS = {"a": "ا", "i": "ي", "u": "و", "e": ""}


@pytest.fixture(scope="session")
def arabic_pairs():
    """Distinct names in a regular spelling, with digraphs and a silent vowel."""
    generator, pairs = random.Random(0), {}
    while len(pairs) < 700:
        syllables = range(generator.randint(2, 4))
        units = [generator.choice(list(kind)) for _ in syllables for kind in (SPELLING, VOWELS)]
        pairs["".join(units)] = "".join((SPELLING | VOWELS)[unit] for unit in units)
    return list(pairs.items())
