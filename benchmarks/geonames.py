"""Write corpora of place names in six more scripts: `python -m benchmarks.geonames DIRECTORY`.

The names come from GeoNames (CC BY 4.0), which here does not say what language a spelling is in.
So a corpus holds one script, limited to one language's letters where those tell languages apart.
"""

import argparse
import hashlib
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from benchmarks.measure import print_table
from benchmarks.places import Place, place_spellings, sound_agreement
from namerank.data.records import Pair
from namerank.data.writers import write_pairs

ALPHABETS = {
    "en-fa": "[آئابپت-غفقلمنهوچژکگی\u200c]",
    "en-he": "[א-ת׳']",
    "en-ko": "[가-힣]",
    "en-hi": "[\u0901-\u094d]",
    "en-th": "[\u0e01-\u0e3a\u0e40-\u0e4c]",
    "en-ru": "[А-яЁё]",
}
# Thai writes province, district, subdistrict, municipality and city as part of the word.
GENERIC_PREFIXES = ("จังหวัด", "อำเภอ", "ตำบล", "เทศบาล", "เมือง")
MAX_PAIRS = 15_000
MIN_AGREEMENT = 0.65
# Of each ten names.
SPLITS = ["test", "dev", *["train"] * 8]

_LETTER_NAME = re.compile(r"(?:LETTER|CHARACTER) (?:FINAL |VOCALIC )?(\w+)")
_NO_CONSONANT = {"ALEF", "AIN", "AYIN", "YOD", "VAV", "SHORT", "HARD", "SOFT", "YERU", "CANDRA"}
_THAI_MARKS = {"SARA", "MAI", "MAITAIKHU", "THANTHAKHAT"}


@cache
def consonants_of(character: str) -> str:
    """Read a sound off the Unicode name: ARABIC LETTER BEH is b, and CYRILLIC LETTER EL is l."""
    name = unicodedata.name(character, "")
    if name.startswith("HANGUL SYLLABLE"):
        return name.split()[-1].lower().replace("ng", "n")
    if name.endswith("ANUSVARA"):
        return "n"
    letter = _LETTER_NAME.search(name)
    if letter is None or letter[1] in _NO_CONSONANT | _THAI_MARKS:
        return ""
    return re.sub("[AEIOU]|^T(?=[SC])", "", letter[1])[:1].lower()


def corpus(places: Sequence[Place], alphabet: str) -> dict[str, list[Pair]]:
    """Split by source, taking names in the order of their hashes until there are enough."""
    word = re.compile(f"{alphabet}{{2,}}")
    references: dict[str, set[str]] = {}
    for name, _, spellings in places:
        for spelling in filter(word.fullmatch, spellings):
            agreement = sound_agreement(name, "-".join(map(consonants_of, spelling)))
            if agreement >= MIN_AGREEMENT and not spelling.startswith(GENERIC_PREFIXES):
                references.setdefault(name.lower(), set()).add(spelling.lower())
    splits: dict[str, list[Pair]] = {"train": [], "dev": [], "test": []}
    shuffled = sorted(references, key=lambda name: hashlib.sha256(name.encode()).digest())
    for number, name in enumerate(shuffled):
        if sum(map(len, splits.values())) >= MAX_PAIRS:
            break
        splits[SPLITS[number % len(SPLITS)]] += [
            Pair(name, spelling) for spelling in sorted(references[name])
        ]
    return splits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    directory = parser.parse_args().directory
    places = list(place_spellings())
    sizes = []
    for name, alphabet in ALPHABETS.items():
        (directory / name).mkdir(parents=True, exist_ok=True)
        splits = corpus(places, alphabet)
        for split, pairs in splits.items():
            write_pairs(pairs, directory / name / f"{split}.tsv")
        sizes.append([name, *map(len, splits.values())])
    print_table(["corpus", "train", "dev", "test"], sizes)


if __name__ == "__main__":
    main()
