"""The names that are typical of each origin, in Latin letters, and how common they are."""

import importlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from namerank.data.records import Pair
from namerank.names.countries import Countries
from namerank.ready_made import catalogue
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.english import without_accents, without_romanising_marks
from scripts.ready_made.labelled import FOLDER, table_rows
from scripts.ready_made.obscenities import is_obscene
from scripts.ready_made.sources import Entry, census, cleaned

_FAKER = {
    "English": "en_GB en_IE",
    "French": "fr_FR fr_CH fr_QC",
    "German": "de_DE de_AT de_CH",
    "Spanish": "es_ES es_MX es_CO",
    "Portuguese": "pt_PT pt_BR",
    "Italian": "it_IT",
    "Dutch": "nl_NL nl_BE",
    "Polish": "pl_PL",
    "Czech": "cs_CZ sk_SK",
    "Swedish": "sv_SE",
    "Danish": "da_DK",
    "Norwegian": "no_NO",
    "Finnish": "fi_FI",
    "Icelandic": "is_IS",
    "Estonian": "et_EE",
    "Latvian": "lv_LV",
    "Lithuanian": "lt_LT",
    "Hungarian": "hu_HU",
    "Romanian": "ro_RO",
    "Serbo-Croatian": "hr_HR sl_SI",
    "Turkish": "tr_TR",
    "Arabic": "en_PK",
    "Indian": "en_IN",
    "Swahili": "sw zu_ZA",
    "Malay": "id_ID",
    "Thai": "en_TH",
}
_FAKER_LISTS = "first_names", "first_names_male", "first_names_female", "last_names"
# Counts are in thousandths of an origin's given names, or of its family names.
_FIRST_COUNT, _RANK_OFFSET = 250, 15  # of Zipf's law, over the ranks of a table
_IN_FAKER, _BEARERS_A_COUNT, _CENSUS_NAMES = 0.1, 1e5, 12_000
_WITHOUT_ACCENTS = 0.5  # how often they are not typed
_MOST_PLACES = 1000  # of an origin; they only show its letters
_MAIN_SHARE = 0.65  # of a country's people, for its places to count as theirs

Named = tuple[str, str, str]  # an origin, a role if that is known, and a name


class OriginName(NamedTuple):
    """A row of `model_labelled/origins/`. All is in small letters."""

    origin: str
    role: str  # given or family
    name: str
    count: float  # type: ignore[assignment]
    spellings: dict[str, list[str]]  # by language, the usual one first

    def pairs(self, language: str) -> list[Pair]:
        script = SCRIPTS[language]
        pairs = (Pair(self.name, each) for each in self.spellings.get(language, ()))
        words = (pair for pair in pairs if len(script.split(pair.target)) == 1)
        return [p for p in words if language in script.writers_of(p.target) and not is_obscene(p)]


@cache
def origin_names() -> list[OriginName]:
    names = []
    for path in sorted((FOLDER / "origins").glob("*.tsv")):
        role, rank = "", 0
        for row in table_rows(path):
            name = cleaned(row.pop("name"))
            if name.startswith("["):
                role, rank = name.strip("[]"), 0
                continue
            spellings = {code: list(map(cleaned, cell.split("|"))) for code, cell in row.items()}
            count, rank = _FIRST_COUNT / (rank + _RANK_OFFSET), rank + 1
            names.append(OriginName(path.stem, role, name, count, spellings))
    return names


def place_origins(entries: Iterable[Entry]) -> dict[str, Counter[str]]:
    """For each word of the places' names, how many have it in each origin, or in none."""
    countries, _ = Countries.read(catalogue.ORIGINS)
    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for entry in (entry for entry in entries if entry.country):
        origin, share = next(iter(countries.shares(entry.country).items()))
        for word in without_romanising_marks(entry.latin[0]).replace("-", " ").split():
            found[word][origin if share >= _MAIN_SHARE else ""] += 1
    return found


def names_by_origin(entries: Iterable[Entry]) -> dict[Named, float]:
    """With their counts. A place has none, and only shows its origin's letters."""
    counts: defaultdict[Named, float] = defaultdict(float)
    for origin, role, name, count in _counted():
        counts[origin, role, name] += count
        if (plain := without_accents(name)) != name:
            counts[origin, role, plain] += count * _WITHOUT_ACCENTS
    room = {origin: _MOST_PLACES for origin, *_ in counts}
    for word, (origin, *others) in place_origins(entries).items():
        if room.get(origin) and not others and len(word) > 3:
            room[origin] -= 1
            counts[origin, "", word] += 0
    return {key: counts[key] for key in sorted(counts) if not is_obscene(Pair(key[-1], ""))}


def _counted() -> Iterator[tuple[str, str, str, float]]:
    yield from (row[:4] for row in origin_names())
    for origin, locales in _FAKER.items():
        yield from ((origin, "", name, _IN_FAKER) for name in _faker(locales.split()))
    # Whatever their descent, Americans' names are read in English.
    for name, bearers in Counter(census()).most_common(_CENSUS_NAMES):
        yield "English", "", name, bearers / _BEARERS_A_COUNT


def _faker(locales: Iterable[str]) -> set[str]:
    providers = (importlib.import_module(f"faker.providers.person.{a}").Provider for a in locales)
    lists = (
        getattr(provider, each)
        for provider in providers
        for each in _FAKER_LISTS
        if hasattr(provider, each)
    )
    names = {cleaned(name) for each in lists if isinstance(each, Collection) for name in each}
    return {name for name in names if name.isalpha() and without_accents(name).isascii()}
