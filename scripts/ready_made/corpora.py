"""From a language's clean pairs to the two corpora that are bundled, and their held-out names."""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from anyascii import anyascii

from namerank.data.records import Pair
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.english import (
    Preference,
    capitalised,
    frequency,
    is_well_known,
    without_accents,
)
from scripts.ready_made.obscenities import is_obscene
from scripts.ready_made.pairing import Attested
from scripts.ready_made.sources import Entry, census, frequency_in

_MAX_PAIRS = 62_000  # more would take too long to train on at first use
_FULL_NAME_SHARE = 0.005  # well under the share at which training takes names word by word
# These teach the joiner. From 20 on, training would read Jean-Paul as one new word.
_MAX_HYPHENED = 15
_MIN_INITIAL_USES, _INITIAL_SHARE = 10, 0.7
_HELD_OUT_SHARE, _MAX_HELD_OUT = 0.06, 1000
_RARE_WORD, _COMMON_NAME = 1e-8, 2e-5  # frequencies in text; beyond them, they tell no more
_MARGIN, _WELL_KNOWN_MARGIN = 3.0, 6.0  # in nats
_USUAL_COUNT = 2  # so it weighs as much as the model's whole opinion


class Corpus(NamedTuple):
    training: dict[Pair, int]  # with counts
    held_out: list[Pair]


def corpora(
    language: str, clean: Mapping[Pair, Attested], english: Preference
) -> dict[str, Corpus]:
    """By name. Answers in English have no accents, which no other script tells."""
    pairs = _within_limits(clean, language)
    plain: dict[Pair, Attested] = {}
    for (source, target), attested in pairs.items():
        pair = Pair(without_accents(source), target)
        plain[pair] = max(attested, plain.get(pair, attested))

    def written(pair: Pair) -> Pair:
        source, target = (capitalised(side, pair.source) for side in pair)
        return Pair(source, target if SCRIPTS[language].has_capitals else pair.target)

    def as_spelling(pair: Pair, attested: Attested) -> float:
        in_text = min(frequency_in(language, pair.target) + _RARE_WORD, _COMMON_NAME)
        return attested.mean_score + math.log(in_text) + attested.renown / 2

    def as_english(pair: Pair, attested: Attested) -> float:
        usage = math.log(frequency(pair.source)) + english.score(pair.source) / 2
        return 1.5 * attested.best_score + usage + attested.renown / 2

    outward, inward = _usual(pairs, 0, as_spelling), _usual(_without_strays(plain), 1, as_english)
    return {
        f"en-{language}": _split({written(pair): count for pair, count in outward.items()}),
        f"{language}-en": _split({Pair(*written(p)[::-1]): count for p, count in inward.items()}),
    }


def _within_limits(clean: Mapping[Pair, Attested], language: str) -> dict[Pair, Attested]:
    """People's names come first, and then the largest places."""
    pairs = [pair for pair in clean if without_accents(pair.source).isascii()][:_MAX_PAIRS]
    full_names = sorted((pair for pair in pairs if " " in pair.source), key=lambda p: _hash(p[0]))
    surplus = set(full_names[round(len(pairs) * _FULL_NAME_SHARE) :])
    hyphened = [pair for pair in pairs if SCRIPTS[language].hyphen in pair.target]
    surplus |= set(sorted(hyphened, key=lambda pair: -frequency(pair.source))[_MAX_HYPHENED:])
    return {pair: clean[pair] for pair in pairs if pair not in surplus}


def _without_strays(pairs: Mapping[Pair, Attested]) -> dict[Pair, Attested]:
    """Another entry can give Иванов as Ivanou or Ivanovo. That is no answer in English."""
    best: defaultdict[str, float] = defaultdict(lambda: -math.inf)
    for pair, attested in pairs.items():
        best[pair.target] = max(best[pair.target], attested.best_score)
    return {
        pair: attested
        for pair, attested in pairs.items()
        if best[pair.target] - attested.best_score
        <= (_WELL_KNOWN_MARGIN if is_well_known(pair.source) else _MARGIN)
    }


def _usual(
    pairs: Mapping[Pair, Attested], side: int, merit: Callable[[Pair, Attested], float]
) -> dict[Pair, int]:
    """A well-known name has a usual spelling, such as Джон for John, which counts for more."""
    rivals: defaultdict[str, list[Pair]] = defaultdict(list)
    for pair in pairs:
        if is_well_known(pair.source):
            rivals[pair[side]].append(pair)
    usual = {max(each, key=lambda pair: merit(pair, pairs[pair])) for each in rivals.values()}
    return {pair: _USUAL_COUNT if pair in usual else 1 for pair in pairs}


def _with_initials(counts: dict[Pair, int]) -> dict[Pair, int]:
    """Ж alone is Zh, and not Zhe. An English letter is spelled as most names with it begin."""
    by_letter: defaultdict[str, list[str]] = defaultdict(list)
    for source, target in counts:
        if source[0].isupper() and target[0].isupper():
            by_letter[source[0]].append(target)
    initials = {}
    for letter, targets in by_letter.items():
        first, uses = Counter(target[:1] for target in targets).most_common(1)[0]
        two, both = Counter(t[:2] for t in targets if t[0] == first).most_common(1)[0]
        usual = two if both > _INITIAL_SHARE * uses and letter.isascii() else first
        if uses >= _MIN_INITIAL_USES:
            initials[Pair(letter, anyascii(letter) if usual.isascii() else usual)] = _USUAL_COUNT
    letters = {pair.source for pair in initials}
    return {pair: count for pair, count in counts.items() if pair.source not in letters} | initials


def _split(counts: dict[Pair, int]) -> Corpus:
    """Well-known names stay in training, since users ask for them most."""

    def name(pair: Pair) -> str:
        return without_accents(pair.source.lower())

    counts = _with_initials(counts)
    names = set(map(name, counts))
    others = names - {name(pair) for pair, count in counts.items() if count > 1}
    held = set(sorted(others, key=_hash)[: min(round(len(names) * _HELD_OUT_SHARE), _MAX_HELD_OUT)])
    training = {pair: counts[pair] for pair in sorted(counts) if name(pair) not in held}
    return Corpus(training, sorted(counts.keys() - training.keys()))


def lexicon(entries: Iterable[Entry], held_out: set[str]) -> dict[str, int]:
    """Names that English text has, with their bearers in the census and the entries that have them.

    With every entry's name, it would hold all of training's answers, and be trusted far too much.
    A held-out answer loses its own entry, so that it is as unknown as a new name.
    """
    counts = Counter(census())
    for entry in entries:
        counts.update(set(filter(frequency, map(without_accents, entry.latin))))
    counts -= Counter(held_out - census().keys())
    words = (name for name in sorted(counts) if name.isascii() and name.isalpha())
    return {name: counts[name] for name in words if not is_obscene(name)}


def _hash(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()
