"""From a language's clean pairs to the two corpora that are bundled, and their held-out names."""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, Self

from anyascii import anyascii
from rapidfuzz.distance import Levenshtein

from namerank.data.records import Pair
from namerank.names.language import Language
from namerank.names.tables import Spelling
from namerank.ready_made import catalogue
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.english import (
    Preference,
    capitalised,
    frequency,
    is_well_known,
    without_accents,
)
from scripts.ready_made.labelled import FOREIGN, labelled
from scripts.ready_made.obscenities import is_obscene
from scripts.ready_made.pair_origins import Labelled, OriginEvidence, PairOrigins
from scripts.ready_made.pairing import Attested
from scripts.ready_made.sources import Entry, census, frequency_in
from scripts.trained_models.parsers import WORD, Listed

_MAX_PAIRS = 62_000  # more would pass the size that corpora and models may have
_FULL_NAME_SHARE = 0.005  # well under the share at which training takes names word by word
# These teach the joiner. From 20 on, training would read Jean-Paul as one new word.
_MAX_HYPHENED = 15
_MIN_INITIAL_USES, _INITIAL_SHARE = 10, 0.7
_HELD_OUT_SHARE, _MAX_HELD_OUT = 0.06, 1000
_RARE_WORD, _COMMON_NAME = 1e-8, 2e-5  # frequencies in text; beyond them, they tell no more
_MARGIN, _WELL_KNOWN_MARGIN = 3.0, 6.0  # in nats
_RENOWNED, _BEARERS_A_SCRIPT = 2, 10  # scripts besides Latin; and what each counts for
_COMMON_OWN_NAME = 10  # a count in the dictionary
_OUTWARD_SHARE = 0.15  # of a word's bearers, for their spelling to be read back
_USUAL_COUNT = 2  # so it weighs as much as the model's whole opinion


class Corpus(NamedTuple):
    training: Labelled  # with origins and counts
    held_out: list[Pair]


class OwnSpellings(NamedTuple):
    """What a language's dictionary and the model-labelled foreigners add to its corpora."""

    shares: dict[Pair, float]  # of a word's bearers who spell it so; all in small letters
    usual: dict[str, str]  # by word: its commonest spelling
    common: set[str]  # the words that many bear
    by_table: set[str]  # those that are spelled letter by letter
    foreigners: list[Pair]
    origin: str

    @classmethod
    def of(cls, language: str, dictionary: Iterable[Listed]) -> Self:
        known, script = Language.read(catalogue.language_file(language)), SCRIPTS[language]
        table = known.usual_table
        counts, by_table = defaultdict[str, Counter[str]](Counter), set()
        for role, written, reading, count in dictionary:
            word = written.lower()
            if role != WORD or " " in word or language not in script.writers_of(word):
                continue
            found = {reading.lower(): Spelling(1)} if reading else table.spellings(word)
            by_table |= set() if reading else {word}
            counts[word].update({a: count * b.probability for a, b in found.items() if a.isalpha()})
        shares = {
            Pair(spelling, word): count / sum(each.values())
            for word, each in counts.items()
            for spelling, count in each.items()
            if spelling.isascii()
        }
        usual = {word: spelling for spelling, word in sorted(shares, key=shares.__getitem__)}
        common = {word for word in usual if sum(counts[word].values()) >= _COMMON_OWN_NAME}
        famous = sorted((r for r in labelled(language) if r.role == FOREIGN), key=lambda r: r.count)
        pairs = [
            Pair(row.reading.lower(), row.word.lower()) for row in famous if row.reading.isalpha()
        ]
        pairs = [pair for pair in pairs if language in script.writers_of(pair.target)]
        return cls(shares, usual, common, by_table, pairs, known.origin)

    def outward(self, counts: dict[Pair, int]) -> dict[Pair, int]:
        added = {pair: 1 for pair, share in self.shares.items() if share >= _OUTWARD_SHARE}
        return _preferring(added | counts, dict(self.foreigners), side=0)

    def inward(self, counts: dict[Pair, int]) -> dict[Pair, int]:
        """A compatriot's word has its own usual spelling, however common another is in English.

        One that is a letter away stays beside it, for foreigners: Борис Джонсон is no Borys.
        """
        english = {pair.target: pair.source for pair, count in counts.items() if count > 1}
        settled = self.common | (self.by_table & english.keys())
        usual = {word: spelling for word, spelling in self.usual.items() if word in settled}
        near = {
            Pair(english[word], word): _USUAL_COUNT
            for word, spelling in usual.items()
            if word in english and Levenshtein.distance(english[word], spelling) == 1
        }
        listed = {Pair(a, word): 1 for word, a in self.usual.items() if word not in self.by_table}
        own = _preferring(listed | counts, usual, side=1) | near
        return _preferring(
            own, {word: without_accents(name) for name, word in self.foreigners}, side=1
        )


def _preferring(counts: dict[Pair, int], usual: Mapping[str, str], side: int) -> dict[Pair, int]:
    others = {pair: 1 if pair[side] in usual else count for pair, count in counts.items()}
    return others | {Pair(*pair[:: -1 if side else 1]): _USUAL_COUNT for pair in usual.items()}


def corpora(
    language: str,
    clean: Mapping[Pair, Attested],
    english: Preference,
    own: OwnSpellings,
    evidence: OriginEvidence,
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

    outward = own.outward(_usual(pairs, 0, as_spelling))
    inward = own.inward(_usual(_without_strays(plain), 1, as_english))
    places = {p for each in (pairs, plain) for p, attested in each.items() if attested.is_place}
    compatriots = {
        pair: own.origin for pair, share in own.shares.items() if share >= _OUTWARD_SHARE
    }
    origins = PairOrigins(language, evidence, [*outward, *inward], places, compatriots)
    spellings, words = ({pair[side] for pair in own.shares} for side in (0, 1))
    forth = {(written(p), origin): n for (p, origin), n in origins.outward(outward).items()}
    back = origins.inward(inward, own.origin)
    back = {(Pair(*written(p)[::-1]), origin): n for (p, origin), n in back.items()}
    return {f"en-{language}": _split(forth, spellings), f"{language}-en": _split(back, words)}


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


def _with_initials(counts: Labelled) -> Labelled:
    """Ж alone is Zh, and not Zhe. An English letter is spelled as most names with it begin."""
    by_letter: defaultdict[str, list[str]] = defaultdict(list)
    for (source, target), _ in counts:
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
    others = {key: count for key, count in counts.items() if key[0].source not in letters}
    return others | {(pair, ""): count for pair, count in initials.items()}


def _split(counts: Labelled, in_dictionary: set[str]) -> Corpus:
    """Well-known names stay in training, and so do those that the model would know anyway."""

    def name(pair: Pair) -> str:
        return without_accents(pair.source.lower())

    counts = _with_initials(counts)
    names = {name(pair) for pair, _ in counts}
    others = names - {name(pair) for (pair, _), count in counts.items() if count > 1}
    others -= set(map(without_accents, in_dictionary))
    held = set(sorted(others, key=_hash)[: min(round(len(names) * _HELD_OUT_SHARE), _MAX_HELD_OUT)])
    training = {key: counts[key] for key in sorted(counts) if name(key[0]) not in held}
    return Corpus(training, sorted({pair for pair, _ in counts.keys() - training.keys()}))


def lexicon(entries: Iterable[Entry], held_out: set[str]) -> dict[str, int]:
    """The census's names with their bearers, and those that Wikidata has in several scripts.

    With every entry's name, it would hold all of training's answers, and be trusted far too much.
    A held-out answer loses its own entry, so that it is as unknown as a new name.
    """
    counts, unknown = Counter(census()), held_out - census().keys()
    for entry in (entry for entry in entries if not entry.country):
        if (scripts := len(entry.scripts - {"HIRAGANA"})) >= _RENOWNED:
            names = set(map(without_accents, entry.latin)) - unknown
            counts.update(dict.fromkeys(names, _BEARERS_A_SCRIPT * scripts))
    words = (name for name in sorted(counts) if name.isascii() and name.isalpha())
    return {name: counts[name] for name in words if not is_obscene(Pair(name, ""))}


def _hash(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()
