"""How common each name is in Latin letters, and which spellings are those of one name."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import permutations
from pathlib import Path
from random import Random
from typing import NamedTuple

from namerank.arrays.strings import Strings
from namerank.names.family_and_given import FAMILY, GIVEN, LAST_PIECE, PIECE
from namerank.names.forms import NAME
from namerank.names.language import Language
from namerank.names.tables import RuleTable
from namerank.ready_made import catalogue
from namerank.search.cutting import letters_of, spelling_of
from namerank.search.known_names import KnownNames
from namerank.search.rules import word_rules
from scripts.trained_models.parsers import WORD, Listed, dictionary

VARIANTS = Path(__file__).with_name("variants.txt")

_IN_COMMUNITY = 0.15  # a name that is common among one people counts for so much of that share
_OTHER_TABLES = 0.04  # the share of people who spell by a standard, or as in another country
_MADE_NAMES = 8000  # given names that are put together from a dictionary's pieces
_LEAST_SPELLING, _LEAST_VARIANT = 0.004, 0.03  # of a name's spellings
_VARIED_NAMES = 4000  # of each language, the commonest
_LEAST_FREQUENCY = 3e-7
_OPEN_ENDINGS = "aeiouyh"


class OwnName(NamedTuple):
    """One of a language's own given or family names, in one reading."""

    letters: str
    share: float  # of the language's words
    spellings: Mapping[str, float]


def own_names(code: str, random: Random) -> list[OwnName]:
    """The commonest first."""
    language, rows = (
        Language.read(catalogue.language_file(code)),
        dictionary(catalogue.dictionary_file(code)),
    )
    tables = [(language.usual_table, 1.0)] + [
        (table, _OTHER_TABLES)
        for table in (
            *language.standard_tables.values(),
            *(
                each.usual_table
                for each in language.by_country.values()
                if each.usual != language.usual
            ),
            *[language.rare_table] * bool(language.rare),
        )
    ]
    named = [row for row in rows if row.role in (WORD, FAMILY, GIVEN) and NAME not in row.word]
    if language.family_and_given and not any(row.role == GIVEN for row in named):
        named += _made_given_names(rows, language.family_and_given["piece_joiner"], random)
    totals = defaultdict[str, float](float)
    for row in named:
        totals[row.role] += row.count
    counts = defaultdict[tuple[str, str], dict[str, float]](lambda: defaultdict(float))
    for role, word, reading, count in named:
        is_spelling = reading.isascii() and reading and (role == WORD or not reading.islower())
        found = [(reading, 1.0)] if is_spelling else _by_tables(reading or word.lower(), tables)
        for text, share in found:
            spelled = counts[word, "" if is_spelling else reading]
            spelled[spelling_of(text)] += share * count / totals[role] / len(totals)
    names = [_normalised(word, each) for (word, _), each in counts.items()]
    return sorted((each for each in names if each.spellings), key=lambda each: -each.share)


def _by_tables(reading: str, tables: list[tuple[RuleTable, float]]) -> Iterator[tuple[str, float]]:
    for table, weight in tables:
        if not table.unread(reading) or reading.isascii():
            yield from (
                (text, weight * each.probability) for text, each in table.spellings(reading).items()
            )


def _made_given_names(rows: list[Listed], joiner: str, random: Random) -> Iterator[Listed]:
    firsts = [row for row in rows if row.role == PIECE.format(GIVEN)]
    lasts = [row for row in rows if row.role == LAST_PIECE.format(GIVEN)] or firsts
    drawn = (
        random.choices(each, [row.count for row in each], k=_MADE_NAMES) for each in (firsts, lasts)
    )
    for number, pair in enumerate(zip(*drawn, strict=True)):
        pieces = pair[: 1 if number % 8 == 0 else 2]
        reading = joiner.join(row.reading or row.word for row in pieces)
        yield Listed(GIVEN, "".join(row.word for row in pieces), reading, 1.0)


def _normalised(word: str, counts: Mapping[str, float]) -> OwnName:
    total = sum(counts.values())
    kept = {text: n / total for text, n in counts.items() if text and n >= _LEAST_SPELLING * total}
    return OwnName(letters_of(word), total, kept)


def labelled_variants() -> list[list[str]]:
    lines = VARIANTS.read_text("utf-8").splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("#")]


def frequencies_of(own: Mapping[str, list[OwnName]]) -> dict[str, float]:
    """Each name's share of the words where it is commonest."""
    census = Counter[str]()
    for name, bearers in catalogue.rows_of(catalogue.lexicon_file()):
        census[spelling_of(name)] += int(bearers)
    communities = defaultdict[str, dict[str, float]](lambda: defaultdict(float))
    for origin, role, name, weight in catalogue.rows_of(catalogue.NAMES_BY_ORIGIN):
        if role:
            communities[origin][spelling_of(name)] += float(weight)
    for code, names in own.items():
        for each in names:
            for text, chance in each.spellings.items():
                communities[code][text] += chance * each.share
    everyone = census.total()
    found = {name: bearers / everyone for name, bearers in census.items()}
    for counts in communities.values():
        scale = _IN_COMMUNITY / sum(counts.values())
        for name, count in counts.items():
            if count * scale > found.get(name, _LEAST_FREQUENCY):
                found[name] = count * scale
    found.pop("", None)
    return found


def known_names(own: Mapping[str, list[OwnName]]) -> KnownNames:
    frequencies, groups = frequencies_of(own), labelled_variants()
    for names in own.values():
        groups += _close_spellings(names[:_VARIED_NAMES])
    variants = defaultdict(set)
    for group in groups:
        for name, other in permutations(group, 2):
            frequencies.setdefault(name, _LEAST_FREQUENCY)
            variants[name].add(other)
    return KnownNames.of(frequencies, {name: sorted(each) for name, each in variants.items()})


def _close_spellings(names: list[OwnName]) -> Iterator[list[str]]:
    """Those with one skeleton and ending, since a word may be read as both Daniel and Danielle."""
    for name in names:
        texts = [text for text, share in name.spellings.items() if share >= _LEAST_VARIANT]
        by_skeleton = defaultdict(list)
        skeletons = word_rules().sounds.coarser(Strings.of(texts))[1].texts()
        for text, skeleton in zip(texts, skeletons, strict=True):
            by_skeleton[skeleton, text[-1] in _OPEN_ENDINGS].append(text)
        yield from by_skeleton.values()
