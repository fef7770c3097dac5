"""Each language's dictionary: the names of its own people and places."""

import importlib
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from namerank.arrays.strings import Strings
from namerank.data.records import Pair
from namerank.data.text.scripts import HAN
from namerank.learning.ngram import NgramModel
from namerank.names.family_and_given import FAMILY, GIVEN, LAST_PIECE, PIECE, PLACE
from namerank.names.language import Language
from namerank.ready_made import catalogue
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.arabic import arabic_script_names
from scripts.ready_made.english import without_accents
from scripts.ready_made.hanzi import chinese_names
from scripts.ready_made.kanji import japanese_names
from scripts.ready_made.labelled import FOREIGN, labelled
from scripts.ready_made.pairing import Attested, candidates
from scripts.ready_made.sources import Entry, census, cleaned
from scripts.trained_models.parsers import WORD, Listed

_COUNTRIES = {"ru": "RU", "uk": "UA", "el": "GR CY", "ka": "GE", "hy": "AM", "he": "IL"}
_COUNTRIES |= {"hi": "IN", "bn": "BD IN", "th": "TH", "ko": "KR KP"}
_FAKER = {"ru": "ru_RU", "uk": "uk_UA", "el": "el_GR", "ka": "ka_GE", "hy": "hy_AM"}
_IN_FAKER, _OF_PLACE, _OF_WIKIDATA = 2.0, 1.0, 0.5  # as counts
_UNLISTED_SYLLABLE = 0.01
_ORDER, _ROUNDS = 4, 2
_LIKE_OWN = 2.0  # in nats, by which a word must be likelier among compatriots' than foreigners'
_ENGLISH_NAME = 300  # bearers per 100 million

_Clean = Mapping[Pair, Attested]


def dictionary_of(language: str, entries: Sequence[Entry], clean: _Clean) -> list[Listed]:
    """Sorted, with each word and reading once in each role."""
    if language == "zh":
        rows = chinese_names(entries)
    elif language == "ja":
        rows = japanese_names(entries)
    elif language == "ko":
        rows = _korean_names(entries, clean)
    elif SCRIPTS[language] is SCRIPTS["ar"]:
        rows = arabic_script_names(language, entries)
    else:
        rows = _words(language, entries, clean)
    counts = defaultdict[tuple[str, str, str], float](float)
    for role, word, reading, count in rows:
        counts[role, word, reading] += count
    return [Listed(*row, float(f"{counts[row]:.2g}")) for row in sorted(counts)]


def _korean_names(entries: Sequence[Entry], clean: _Clean) -> Iterator[Listed]:
    roles = {"given start": PIECE.format(GIVEN), "given end": LAST_PIECE.format(GIVEN)}
    own = [
        row._replace(role=roles.get(row.role, row.role))
        for row in labelled("ko")
        if row.role != FOREIGN
    ]
    yield from own
    listed = {row.word for row in own if row.role == PLACE}
    for english, place in _own_places("ko", entries, clean):
        if place not in listed:
            yield Listed(PLACE, place, english.capitalize(), _OF_PLACE)
    # The national character set has every syllable that names use. Wikidata shows which they do.
    syllables = [c for c in map(chr, range(0xAC00, 0xD7A4)) if len(c.encode("euc-kr")) == 2]
    in_hanja = (each for each in entries if HAN in each.scripts and not each.country)
    uses = Counter(c for each in in_hanja for name in each.others if len(name) == 2 for c in name)
    for role in (*roles.values(), PIECE.format(FAMILY)):
        yield from (
            Listed(role, c, "", _UNLISTED_SYLLABLE * math.sqrt(1 + uses[c])) for c in syllables
        )


def _words(language: str, entries: Sequence[Entry], clean: _Clean) -> Iterator[Listed]:
    """Those of the lists, the country's places, and the names in Wikidata that look like them."""
    table = Language.read(catalogue.language_file(language)).usual_table
    has_table = language in _FAKER
    written = str.capitalize if SCRIPTS[language].has_capitals else str
    listed = [row for row in labelled(language) if row.role != FOREIGN]
    yield from listed
    known = {row.word.lower() for row in listed}
    for word in sorted(_faker(language) - known):
        known.add(word)
        yield Listed(WORD, written(word), "", _IN_FAKER)

    def fits(pair: Pair) -> bool:
        return not has_table or without_accents(pair.source) in table.spellings(pair.target)

    places = _own_places(language, entries, clean)
    people = [pair for pair, each in clean.items() if not each.is_place and pair.source.isalpha()]
    foreign = {pair.target for pair, each in clean.items() if each.is_place} - {
        p.target for p in places
    }
    foreign |= {pair.target for pair in people if census().get(pair.source, 0) >= _ENGLISH_NAME}
    unknown = [pair for pair in people if pair.target not in known and fits(pair)]
    found = _like(known, foreign - known, [pair.target for pair in unknown])
    # Wikidata may spell such a name only in another language's way, as Wiśniewski for Вишневский.
    ending = re.compile(SCRIPTS[language].languages[language].own_ending)
    by_ending = [pair for pair in people if pair.target not in known and ending.search(pair.target)]
    found |= {pair.target for pair in by_ending}
    for english, word in (
        pair for pair in dict.fromkeys(unknown + by_ending) if pair.target in found
    ):
        spelling = "" if has_table else without_accents(english).title()
        yield Listed(WORD, written(word), spelling, _OF_WIKIDATA)
    for english, word in places:
        if word not in known and word not in found:
            yield Listed(WORD, written(word), english.capitalize(), _OF_PLACE)


def _like(own: set[str], foreign: set[str], words: Sequence[str]) -> set[str]:
    """The words that look like the first kind. Those that one round finds teach the next."""
    found: set[str] = set()
    for _ in range(_ROUNDS):
        kinds = (own | found, foreign - found)
        as_own, as_foreign = (
            NgramModel.estimate(Strings.of(sorted(kind)), _ORDER, 3).score(Strings.of(words))
            for kind in kinds
        )
        found = {
            word for word, odds in zip(words, as_own - as_foreign, strict=True) if odds > _LIKE_OWN
        }
    return found


def _own_places(language: str, entries: Sequence[Entry], clean: _Clean) -> list[Pair]:
    countries = _COUNTRIES[language].split()
    own = (entry for entry in entries if entry.country in countries)
    pairs = (
        pair for entry in own for pair in candidates(entry, SCRIPTS[language]) if pair in clean
    )
    return list(dict.fromkeys(Pair(without_accents(a), b) for a, b in pairs))


def _faker(language: str) -> set[str]:
    if language not in _FAKER:
        return set()
    provider = importlib.import_module(f"faker.providers.person.{_FAKER[language]}").Provider
    lists = ("first_names", "last_names", "middle_names")
    words = {cleaned(word) for each in lists for word in getattr(provider, each, ())}
    return {
        word for word in words if language in SCRIPTS[language].writers_of(word) and word.isalpha()
    }
