"""Made-up lists of full names, and the ways in which lists write a name."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from random import Random
from string import ascii_lowercase

from namerank.names.language import Language
from namerank.ready_made import catalogue

_FROM_CENSUS = 0.6  # of the names; the others are of one of some forty origins
_RARE_FAMILY = 0.6  # of those others, the share with a family name that is not a common one
_MIDDLE_NAME = 0.2
_TITLES = ("Dr.", "Mr", "Mrs.", "Prof.", "Sheikh", "General", "Col.", "Haji", "Prof. Dr.", "Hon.")


class _Urn:
    def __init__(self, weights: dict[str, float]) -> None:
        self._words = [word.title() for word in weights]
        self._totals = list(accumulate(weights.values()))

    def draw(self, random: Random) -> str:
        return random.choices(self._words, cum_weights=self._totals)[0]


def latin_names(count: int, random: Random) -> list[list[str]]:
    """The words of each, drawn from the bundled lists of names by how common they are."""
    weights: defaultdict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for origin, role, name, weight in catalogue.rows_of(catalogue.NAMES_BY_ORIGIN):
        weights[origin, role][name] = float(weight) or 1.0
    urns = {key: _Urn(each) for key, each in weights.items()}
    origins = sorted(
        {origin for origin, role in urns if role == "given" and (origin, "family") in urns}
    )
    rows = catalogue.rows_of(catalogue.lexicon_file())
    census = _Urn({name: int(bearers) ** 0.7 for name, bearers in rows})
    names = []
    for _ in range(count):
        if random.random() < _FROM_CENSUS:
            given, family = random.choice([census, urns["English", "given"]]), census
        else:
            origin = random.choice(origins)
            is_rare = random.random() < _RARE_FAMILY and (origin, "") in urns
            given, family = urns[origin, "given"], urns[origin, "" if is_rare else "family"]
        words = [given.draw(random) for _ in range(1 + (random.random() < _MIDDLE_NAME))]
        names.append([*words, family.draw(random)])
    return names


def native_names(code: str, count: int, random: Random) -> list[str]:
    """Two words each, from the language's corpus."""
    rows = catalogue.rows_of(catalogue.corpus_file(f"{code}-{catalogue.ENGLISH}"))
    words, gap = [row[0] for row in rows], Language.read(catalogue.language_file(code)).gap
    return [gap.join(random.sample(words, 2)) for _ in range(count)]


def family_first(words: Sequence[str]) -> str:
    """
    >>> family_first(["Anna", "Maria", "Rossi"])
    'ROSSI, Anna Maria'
    """
    return f"{words[-1].upper()}, {' '.join(words[:-1])}" if words[1:] else words[0]


def with_typing_error(words: Sequence[str], random: Random) -> list[str]:
    """Seldom at either end of a word or in a short one, where it often makes another name."""
    weights = [max(0, min(len(word) - 3, 3)) for word in words]
    if not any(weights):
        return list(words)
    word = words[which := random.choices(range(len(words)), weights)[0]]
    at = random.choices(range(len(word)), [0.4, *[1] * (len(word) - 2), 0.4])[0]
    letter = random.choice(ascii_lowercase if word.isascii() else "".join(words).lower())
    this, following = word[at], word[at + 1 : at + 2]
    slips = [following, following + this, letter + following, letter + this + following]
    return [*words[:which], word[:at] + random.choice(slips) + word[at + 2 :], *words[which + 1 :]]


def with_initials(words: Sequence[str], random: Random) -> list[str]:
    first = int(len(words) > 2 and random.random() < 0.6)
    return [
        f"{word[0]}." if first <= at < len(words) - 1 else word for at, word in enumerate(words)
    ]


def joined_or_split(words: Sequence[str], random: Random) -> list[str]:
    at = random.randrange(len(words))
    if (len(words) > 2 or random.random() < 0.2) and at:
        return [*words[: at - 1], words[at - 1] + words[at].lower(), *words[at + 1 :]]
    if len(word := words[at]) < 7:
        return list(words)
    cut = random.randrange(3, len(word) - 2)
    return [*words[:at], word[:cut], word[cut:].title(), *words[at + 1 :]]


def with_title(words: Sequence[str], random: Random) -> list[str]:
    return [random.choice(_TITLES), *words]


def with_other_middle(words: Sequence[str], middle: str) -> list[str]:
    """Without its middle names, or else with this one."""
    return [words[0], *[middle] * (len(words) == 2), words[-1]] if words[1:] else list(words)
