"""Searches whose right answers are known, made from the model-labelled full names."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from namerank import Transliterator
from namerank.arrays.strings import Strings
from namerank.ready_made import catalogue
from namerank.search.cutting import is_read_whole, pieces_of, spelling_of
from namerank.search.rules import word_rules
from scripts.search_scorer import made_names
from scripts.search_scorer.spellings import OwnName, labelled_variants

_BACKGROUND, _NATIVE_BACKGROUND = 1_100_000, 1500  # names in all, and for each language
_NEAR_MISSES = 5
_FEWEST_PATRONYMICS = 5  # among a country's people, for lists to add them freely
_COMMONEST_OWN = 6000


class Person(NamedTuple):
    latin: str
    native: str
    language: str
    country: str


class Searches(NamedTuple):
    """Query i is the list's name i. No other name of the list was made to be it."""

    queries: list[str]
    listed: list[str]


def people() -> list[Person]:
    return [
        Person(latin, native, code, country)
        for code in catalogue.LANGUAGES
        for latin, native, country in catalogue.rows_of(catalogue.people_file(code))
    ]


class SearchMaker:
    def __init__(self, own: Mapping[str, list[OwnName]], random: Random) -> None:
        self._random, self._people = random, people()
        self._compatriots: defaultdict[str, list[list[str]]] = defaultdict(list)
        self._natives: defaultdict[str, list[str]] = defaultdict(list)
        for each in self._people:
            self._compatriots[each.country].append(each.latin.split())
            self._natives[each.language].append(each.native)
        self._patronymics = defaultdict[str, list[str]](list)
        for country, names in self._compatriots.items():
            middle = (word for name in names for word in name[1:-1])
            self._patronymics[country] += (
                w for w in middle if w.endswith(word_rules().patronymics)
            )
        self._spellings: dict[str, Mapping[str, float]] = {}
        for group in labelled_variants():
            self._spellings |= dict.fromkeys(group, dict.fromkeys(group, 1.0))
        for name in (name for names in own.values() for name in names[:_COMMONEST_OWN]):
            for text in (text for text, p in name.spellings.items() if p > 0.1 and p < 1):
                self._spellings.setdefault(text, name.spellings)
        self._background = made_names.latin_names(_BACKGROUND, random)
        words = sorted({word for name in self._background for word in name})
        self._lookalikes = defaultdict(list)
        for word, skeleton in zip(words, _skeletons(words), strict=True):
            self._lookalikes[skeleton].append(word)

    def in_latin_list(self) -> Iterator[Searches]:
        """First from each person's own script, and then from another spelling in Latin letters."""
        random = self._random
        rows = self._shuffled_people()
        listed = [self._written(self._changed(each)) for each in rows]
        listed += [self._written(words) for each in rows for words in self._near_misses(each)]
        listed += map(
            self._written, random.sample(self._background, len(self._background) * 6 // 7)
        )
        yield Searches([self._typed(each.native) for each in rows], listed)
        yield Searches([" ".join(self._respelled(each)) for each in rows], listed)

    def in_native_list(self) -> Searches:
        """From the same script or another, as the models out of English write each name."""
        random, queries = self._random, dict[int, str]()
        rows = self._shuffled_people()
        into = [random.choice([each.language, random.choice(list(self._natives))]) for each in rows]
        for code in catalogue.LANGUAGES:
            places = [at for at, each in enumerate(into) if each == code]
            model = Transliterator.load(f"{catalogue.ENGLISH}-{code}")
            found = model.transliterate_many([rows[at].latin for at in places], 1, fast=True)
            queries |= {at: each[0].text for at, each in zip(places, found, strict=True)}
        for at, each in enumerate(rows):
            # Other characters for a compatriot's name, as the model may choose, are another name.
            if into[at] == each.language and is_read_whole(each.native) and len(each.native) < 6:
                queries[at] = each.native
        listed = [each.native for each in rows]
        listed += [self._native_near_miss(each) for each in rows for _ in range(3)]
        for code in catalogue.LANGUAGES:
            listed += made_names.native_names(code, _NATIVE_BACKGROUND, random)
        return Searches([self._typed(queries[at]) for at in range(len(rows))], listed)

    def _shuffled_people(self) -> list[Person]:
        """Each Latin name once, though several languages may have it."""
        shuffled = self._random.sample(self._people, len(self._people))
        return list({each.latin: each for each in shuffled}.values())

    def _changed(self, person: Person) -> list[str]:
        random, words = self._random, person.latin.split()
        if len(words) < 2:
            return words
        if random.random() < (0.4 if len(words) > 2 else 0.25) + 0.25 * self._has_patronymics(
            person
        ):
            words = made_names.with_other_middle(words, self._middle_name(person))
        elif random.random() < 0.015:
            words = [*words, random.choice(self._compatriots[person.country])[-1]]
        elif random.random() < 0.015:
            words = words[:-1] if len(words) > 2 and random.random() < 0.7 else words[1:]
        for change, chance in (
            (made_names.with_typing_error, 0.22),
            (made_names.joined_or_split, 0.08),
            (made_names.with_initials, 0.06),
            (made_names.with_title, 0.04),
        ):
            words = change(words, random) if random.random() < chance else words
        return random.sample(words, len(words)) if random.random() < 0.02 else words

    def _has_patronymics(self, person: Person) -> bool:
        return len(self._patronymics[person.country]) > _FEWEST_PATRONYMICS

    def _middle_name(self, person: Person) -> str:
        if self._has_patronymics(person):
            return self._random.choice(self._patronymics[person.country])
        other = self._random.choice(self._compatriots[person.country])
        return other[1] if len(other) > 2 else other[0]

    def _written(self, words: Sequence[str]) -> str:
        """A name with a patronymic more often has its family name first, and no comma."""
        has_patronymic = len(words) > 2 and words[1].endswith(word_rules().patronymics)
        chance, turned = self._random.random(), made_names.family_first(words)
        if chance < (0.4 if has_patronymic else 0.3):
            return turned.replace(",", "")
        return turned if chance > 0.8 else " ".join(words)

    def _typed(self, name: str) -> str:
        if self._random.random() < 0.06 and not is_read_whole(name):
            return " ".join(made_names.with_typing_error(name.split(), self._random))
        return name

    def _near_misses(self, person: Person) -> Iterator[list[str]]:
        random, words = self._random, person.latin.split()
        compatriots = self._compatriots[person.country]
        if len(compatriots) < 10:
            compatriots = self._background
        for _ in range(_NEAR_MISSES):
            at, other = random.choice([0, -1, 0, -1, len(words) // 2]), random.choice(compatriots)
            missed = list(words)
            missed[at] = other[min(at, len(other) - 1)]
            if missed != words:
                yield self._changed(person._replace(latin=" ".join(missed)))
        at, chance = random.randrange(len(words)), random.random()
        if chance < 0.12:
            alike = self._lookalikes[_skeletons([words[at]])[0]] or [words[at] + "a"]
            yield [*words[:at], random.choice(alike), *words[at + 1 :]]
        elif chance < 0.16 and len(words) > 1:
            yield random.choice([words[1:], words[:-1]])
        elif chance < 0.2 and len(words) > 1:
            last = words[-1]
            yield [*words[:-1], last[:-1] if last.endswith("a") else last + "a"]

    def _respelled(self, person: Person) -> list[str]:
        words = []
        for word in pieces_of(person.latin):
            spellings = self._spellings.get(spelling_of(word), {word: 1.0})
            words += self._random.choices(list(spellings), [p**0.5 for p in spellings.values()])
        return words

    def _native_near_miss(self, person: Person) -> str:
        name, other = person.native, self._random.choice(self._natives[person.language])
        gap = next((each for each in " ·・" if each in name), "")
        words, others = (name.split(gap), other.split(gap)) if gap else (list(name), list(other))
        at = self._random.choice([0, -1])
        words[at] = others[at]
        return gap.join(words)


def _skeletons(words: Sequence[str]) -> list[str]:
    return word_rules().sounds.coarser(Strings.of(list(map(spelling_of, words))))[1].texts()
