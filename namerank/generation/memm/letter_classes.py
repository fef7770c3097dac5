"""Vowels, and the six groups of consonants in Mousavi Nejad and Khadivi's Table 1.

Classes are built in for Latin, Arabic and Persian letters. A file adds to them or overrides them.
It is a table like a file of pairs, with a letter and its class in each row::

    а	vowel
    б	plosive
    ж	consonant

The classes are vowel (or V), plosive, fricative, affricate, flap, nasal, approximant, and
consonant (or C) for a consonant of no group. Case does not matter, and the header
``letter``, ``class`` is optional. A katakana gives its class to its consonant.
"""

import unicodedata
from collections import Counter, defaultdict
from functools import cache

import numpy as np

from namerank.data.io.files import open_input
from namerank.data.tabular.tables import cell_at, is_blank, open_table
from namerank.data.text.cleaning import clean_text
from namerank.orthography.transforms.kana import HALVES

CLASS_NAMES = (
    "edge",  # beyond a name's ends
    "vowel",
    "consonant",
    "plosive",
    "fricative",
    "affricate",
    "flap",
    "nasal",
    "approximant",
)
EDGE, VOWEL, CONSONANT = range(3)
UNCLASSED = 255  # what the search takes any letter beyond the table for

_NUMBERS = {name: number for number, name in enumerate(CLASS_NAMES) if number != EDGE}
_SHORT_NAMES = {"v": "vowel", "c": "consonant"}
_BUILT_IN = {
    "vowel": ("aeiouæøœıəɛɔ", "اويىیےٱەۆێۇۈې\u064e\u064f\u0650"),
    "plosive": ("pbtdkgqđ", "بپتطدضكکگقءأإؤئٹڈڭݣڨ"),
    "fricative": ("fvszxhßðþħ", "فڤثسصشزذظژخغحهةعھہۀ"),
    "affricate": ("jc", "جچ"),
    "flap": ("r", "رڑڕ"),
    "nasal": ("mnŋ", "منں"),
    "approximant": ("lywł", "لڵ"),
}
_ACCENTED = (range(0xC0, 0x250), range(0x620, 0x6D4), range(0x1E00, 0x1F00))


def load_letter_classes(path: str | None) -> np.ndarray:
    """The class of each code point, as far as the last letter that has one."""
    given = {} if path is None else _read(path)
    classes = _built_in() | given | _of_halves(given)
    table = np.full(ord(max(classes)) + 1, UNCLASSED, np.uint8)
    table[list(map(ord, classes))] = list(classes.values())
    table[0] = EDGE
    return table


def ungrouped(table: np.ndarray) -> np.ndarray:
    """The table with all consonants in one class."""
    return np.where(table == UNCLASSED, table, np.minimum(table, CONSONANT))


def classes_of(table: np.ndarray, letters: np.ndarray) -> np.ndarray:
    return np.append(table, UNCLASSED)[np.minimum(letters, len(table))]


@cache
def _built_in() -> dict[str, int]:
    plain = {
        letter: _NUMBERS[name] for name, scripts in _BUILT_IN.items() for letter in "".join(scripts)
    }
    accented = {
        letter: plain[base]
        for block in _ACCENTED
        for letter in map(chr, block)
        if (base := unicodedata.normalize("NFD", letter)[0]) in plain
    }
    return accented | plain


def _of_halves(classes: dict[str, int]) -> dict[str, int]:
    """Kana that share a consonant may differ, as タ and チ do. It gets their commonest class."""
    votes: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for letter, number in classes.items():
        if halves := HALVES.get(letter):
            votes[halves[0]][number] += 1
            votes[halves[1]][VOWEL] += 1
    return {half: counts.most_common(1)[0][0] for half, counts in votes.items()}


def _read(path: str) -> dict[str, int]:
    classes: dict[str, int] = {}
    file = open_input(path, None)
    for line, cells in open_table(file).rows():
        written, class_name = (clean_text(cell_at(cells, column)) for column in (0, 1))
        # A capital İ is lowered to i and a dot, hence the first code point of a single letter.
        letter, name = unicodedata.normalize("NFKC", written), class_name.lower()
        if is_blank(cells) or (letter.lower(), name) == ("letter", "class"):
            continue
        number = _NUMBERS.get(_SHORT_NAMES.get(name, name))
        if len(letter) != 1:
            fault = f"{written!r} is not one letter; give a letter and then its class in each row"
        elif number is None:
            fault = f"{written!r} has the class {class_name!r}; choose from {', '.join(_NUMBERS)}"
        elif classes.setdefault(letter.lower()[0], number) != number:
            fault = f"{written!r} is given two classes; keep one"
        else:
            continue
        raise file.error(line, fault)
    if not classes:
        raise file.error(None, "there are no letters; give a letter and then its class in each row")
    return classes
