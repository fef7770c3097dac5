"""Chinese family names, the characters of given names, and places, each with its pinyin."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice, product

from pypinyin import Style, pinyin

from namerank.data.records import Pair
from namerank.names.family_and_given import FAMILY, GIVEN, PIECE, PLACE
from namerank.names.language import Language
from namerank.orthography.transforms.variants import simplified
from namerank.ready_made import catalogue
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.english import without_accents
from scripts.ready_made.labelled import labelled
from scripts.ready_made.mining import is_pinyin
from scripts.ready_made.pairing import Attested
from scripts.ready_made.sources import Entry, census, package_file
from scripts.trained_models.parsers import Listed

_UNLISTED_IN_NAMES, _UNLISTED_IN_PLACES = 0.3, 0.02  # per million names; as a count of places
_CITIES = 700  # a smaller place is rare enough to lose to a person of its name
_IN_WIKIDATA = 10  # per million names
_RARE_SURNAME = 30  # times as likely as any other character
_MOST_READINGS = 64
_USUAL_CHARACTER = 8  # uses in names that are surely foreign
_ENGLISH_NAME = 1000  # bearers per 100 million: Anna is pinyin too
_LONG_VOWEL = re.compile("(?<=o)[ouh](?![aeiou])|(?<=u)u")
_MORAS = re.compile(
    "(?>(?:[kst](?=[kst])|t(?=c)|p(?=p))?(?:[sc]h|ts|[bdfghj-kmnprstwz]y?|y)?[aeiou](?:[nh](?![aeiouy]))?)+"
)


def chinese_names(entries: Sequence[Entry]) -> Iterator[Listed]:
    own, in_wikidata = defaultdict[str, list[Listed]](list), set(_in_pinyin(entries))
    for row in labelled("zh"):
        own[row.role].append(row)
    yield from _family_names(own[FAMILY], in_wikidata)
    yield from _given_characters(own[GIVEN], in_wikidata)
    yield from _place_names(own[PLACE], entries)


def _family_names(own: list[Listed], in_wikidata: set[str]) -> Iterator[Listed]:
    yield from own
    listed = {row.word for row in own}
    for row in _sinonym("familyname_orcid"):
        if (surname := simplified(row["surname"])) not in listed:
            yield Listed(FAMILY, surname, _usual(row["surname"]), float(row["ppm"]))
    for each in filter(SCRIPTS["zh"].writers_of, _characters()):
        count = _RARE_SURNAME if each in in_wikidata else 1
        yield Listed(PIECE.format(FAMILY), each, _usual(each), count)


def _given_characters(own: list[Listed], in_wikidata: set[str]) -> Iterator[Listed]:
    """`own` has the shares of their readings. sinonym lacks common words, such as 有 and 为."""
    uses = dict.fromkeys(_characters(), _UNLISTED_IN_NAMES)
    counted = [
        (simplified(row["character"]), float(row["ppm"])) for row in _sinonym("givenname_orcid")
    ]
    for character, count in [*counted, *((c, _IN_WIKIDATA) for c in "".join(in_wikidata))]:
        if character in uses:
            uses[character] += count
    listed, role = {row.word for row in own}, PIECE.format(GIVEN)
    yield from (Listed(role, c, said, share * uses[c]) for _, c, said, share in own if c in uses)
    yield from (Listed(role, c, _usual(c), count) for c, count in uses.items() if c not in listed)


def _place_names(own: list[Listed], entries: Iterable[Entry]) -> Iterator[Listed]:
    yield from own
    listed, role = {row.word for row in own}, PIECE.format(PLACE)
    yield from (Listed(role, each, _usual(each), _UNLISTED_IN_PLACES) for each in _characters())
    for rank, (place, syllables) in enumerate(dict(_places(entries)).items(), 1):
        yield from (Listed(role, *piece, 1) for piece in zip(place, syllables, strict=True))
        if place not in listed:
            count = min(_CITIES / rank, (_CITIES / rank) ** 3)
            yield Listed(PLACE, place, "-".join(syllables), count)


def foreign_names(
    clean: Mapping[Pair, Attested], japanese: Iterable[Listed]
) -> dict[Pair, Attested]:
    """Without Chinese given names, which the dictionary reads, and Japanese readings of kanji.

    Such a name has the syllables of its language, and a character that foreign names do not use.
    """
    table = Language.read(catalogue.language_file("ja")).usual_table
    readings: defaultdict[str, set[str]] = defaultdict(set)
    for role, kanji, reading, _ in japanese:
        if role in (FAMILY, GIVEN):
            readings[simplified(kanji)].add(reading)
    plain = {pair: Pair(without_accents(pair.source), pair.target) for pair in clean}
    in_pinyin = {pair for pair in clean if is_pinyin(plain[pair])}
    in_moras = {pair for pair in clean if _MORAS.fullmatch(plain[pair].source)}
    uses = Counter(c for pair in clean.keys() - in_pinyin - in_moras for c in pair.target)

    def is_foreign(pair: Pair) -> bool:
        has_usual_characters = all(uses[c] >= _USUAL_CHARACTER for c in pair.target)
        if pair in in_pinyin:
            is_known = census().get(pair.source, 0) >= _ENGLISH_NAME
            return has_usual_characters or is_known or len(pair.target) == 1
        if pair not in in_moras:
            return True
        english = _LONG_VOWEL.sub("", plain[pair].source)
        is_listed = any(english in table.spellings(each) for each in readings[pair.target])
        return has_usual_characters and not is_listed

    return {pair: each for pair, each in clean.items() if each.is_place or is_foreign(pair)}


def _in_pinyin(entries: Iterable[Entry]) -> Iterator[str]:
    """Wikidata's Chinese family and given names."""
    for entry in (entry for entry in entries if not entry.country):
        for name in (
            each for each in entry.others if len(each) <= 2 and SCRIPTS["zh"].writers_of(each)
        ):
            if any(is_pinyin(Pair(without_accents(each), name)) for each in entry.latin):
                yield name


def _places(entries: Iterable[Entry]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """China's, read as their English names show: 长沙 is Changsha, and not Zhangsha."""
    for entry in (entry for entry in entries if entry.country == "CN"):
        english = "".join(filter(str.isalpha, without_accents(entry.latin[0])))
        for place in filter(SCRIPTS["zh"].writers_of, entry.others):
            readings = pinyin(list(place), Style.NORMAL, heteronym=True, v_to_u=True)
            for syllables in islice(product(*readings), _MOST_READINGS):
                if without_accents("".join(syllables)) == english and len(place) > 1:
                    yield place, syllables
                    break


@cache
def _characters() -> list[str]:
    """All of Unicode's main block that have a reading, and no simpler form."""
    block = map(chr, range(0x4E00, 0xA000))
    return [each for each in block if simplified(each) == each and _usual(each) != each]


def _usual(text: str) -> str:
    return "-".join(each for (each,) in pinyin(text, Style.NORMAL, v_to_u=True))


def _sinonym(table: str) -> Iterable[dict[str, str]]:
    return csv.DictReader(
        package_file("sinonym", f"sinonym/data/{table}.csv").read_text("utf-8").splitlines()
    )
