"""Real people to search for, and a long list in Latin letters that has half of them."""

import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.loose import loose_forms, read_people
from benchmarks.people_lists import FOREIGN, OWN, TAIWAN
from namerank.arrays.strings import Strings
from namerank.search.cutting import pieces_of, spelling_of
from namerank.search.rules import word_rules
from scripts.search_scorer.made_names import family_first, latin_names, native_names

LANGUAGES = ("ru", "el", "ar", "fa", "he", "hi", "zh", "ko", "ja")
_FURTHER = {"zh": [TAIWAN, "zh-cedict-foreign"], "ja": ["ja-jmnedict-katakana"]}
_PEOPLE, _NEAR_MISSES, _FAMILY_FIRST = 200, 5, 1 / 3
_SEED = 2026  # not the one that the scorer was trained with


class Sought(NamedTuple):
    native: str
    latin: str
    language: str
    source: str  # the list that it is from

    @property
    def is_listed(self) -> bool:
        """By the name, since several languages may have one person."""
        return _lot(self.latin) // 2 % 2 == 0

    @property
    def is_own(self) -> bool:
        return self.source in (*OWN[self.language], TAIWAN)

    def is_named(self, listed: str) -> bool:
        """Whether this is its Latin name, but for case, accents and the family name's place."""
        family, _, given = listed.partition(", ")
        return not loose_forms(f"{given} {family}".strip(), "zh").isdisjoint(self.forms)

    def is_namesake(self, listed: str) -> bool:
        """Whether the first and last words sound alike, and any middle names do not differ."""
        family, _, given = listed.partition(", ")
        own, other = _sounds(self.latin), _sounds(f"{given} {family}")
        lacks_middle = min(len(own), len(other)) == 2 and {own[0], own[-1]} == {other[0], other[-1]}
        return lacks_middle or sorted(own) == sorted(other)

    @property
    def forms(self) -> set[str]:
        return loose_forms(self.latin, "zh")


def _sounds(name: str) -> list[str]:
    words = Strings.of(list(map(spelling_of, pieces_of(name))))
    return word_rules().sounds.coarser(words)[0].texts()


def _lot(latin: str) -> int:
    return zlib.crc32(min(loose_forms(latin, "zh")).encode())


def sought_people(folder: Path, split: str, count: int = _PEOPLE) -> list[Sought]:
    """So many a language, from its lists in turn. Each person is in only one split."""
    people = []
    for code in LANGUAGES:
        ranked = []
        for title in (*OWN[code], *FOREIGN.get(code, ()), *_FURTHER.get(code, ())):
            pairs = [
                (native, each[0]) for native, each in read_people(folder / f"{title}.tsv").items()
            ]
            kept = [
                each for each in pairs if _lot(each[1]) % 2 == (split == "test") and " " in each[1]
            ]
            Random(_SEED).shuffle(kept)
            ranked += [(rank, Sought(*each, code, title)) for rank, each in enumerate(kept)]
        people += [each for _, each in sorted(ranked)[:count]]
    return people


def latin_list(people: Sequence[Sought], listed: Sequence[str], size: int) -> list[str]:
    """The listed, everyone's near misses, and made-up names. None of those is a person's own."""
    random, taken = Random(_SEED), set().union(*(each.forms for each in people))
    others = [*near_misses(people, random), *latin_names(size, random)]
    names = [each.split() for each in listed]
    names += (words for words in others if taken.isdisjoint(loose_forms(" ".join(words), "zh")))
    del names[size:]
    random.shuffle(names)
    return [
        family_first(each) if random.random() < _FAMILY_FIRST else " ".join(each) for each in names
    ]


def native_list(codes: Sequence[str], size: int) -> list[str]:
    """Made-up names, as many in each of the languages."""
    random = Random(_SEED)
    each = size // len(codes) + 1
    return [name for code in codes for name in native_names(code, each, random)][:size]


def near_misses(people: Sequence[Sought], random: Random) -> Iterator[list[str]]:
    """Each differs in its first or its last word, which is another person's of the same list."""
    for person in people:
        others = [each for each in people if each.source == person.source and each != person]
        for other in random.choices(others, k=_NEAR_MISSES):
            words, at = person.latin.split(), random.choice([0, -1])
            words[at] = other.latin.split()[at]
            yield words
