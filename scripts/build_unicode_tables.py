"""Rebuild the tables in namerank/orthography/unicode: `python -m scripts.build_unicode_tables UCD`.

UCD is a folder with the Unicode Character Database and Unihan, as Debian's `unicode-data` installs
it. Look-alikes and more Han forms come from the packages of the extra `tables`.

Models hold text that was folded by preferred.tsv and simplified.tsv, so a change to either needs a
new model format.
"""

import bz2
import re
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from confusable_homoglyphs.confusables import confusables_data
from opencc import OpenCC

TABLES = Path(__file__).resolve().parents[1] / "namerank" / "orthography" / "unicode"

CHARACTERS = [chr(code) for code in range(0x80, 0x32400) if not 0xD800 <= code < 0xE000]
# They look like an apostrophe or a hyphen, but are stress, tones, a full stop and gaps.
MEANING_MORE = set("ˈˊˋ۔゠⹀")
# Sequences that DoNotEmit.txt does not list.
ALSO_PREFERRED = {
    "\u0e40\u0e40": "\u0e41",  # Thai and Lao: two sara e for sara ae
    "\u0ec0\u0ec0": "\u0ec1",
    "\u0930\u094d\u200d": "\u0931\u094d",  # Marathi: eyelash ra
    "\u0d7b\u0d4d\u0d31": "\u0d28\u0d4d\u0d31",  # Malayalam: nta
    "\u0d28\u0d4d\u200d\u0d31": "\u0d7b\u0d31",
    # Thai: sara am, typed as its two halves around a tone mark
    **{f"\u0e4d{tone}\u0e32": f"{tone}\u0e4d\u0e32" for tone in "\u0e48\u0e49\u0e4a\u0e4b"},
}


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text("utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [field.strip() for field in data.split(";")]


def text_of(codes: str) -> str:
    return "".join(chr(int(code, 16)) for code in codes.split())


def confusables() -> list[set[str]]:
    """The classes of texts that look alike."""
    class_of: dict[str, set[str]] = {}
    for text, others in confusables_data.items():
        members = {each.strip("\u200e") for each in (text, *(other["c"] for other in others))}
        joined = members.union(*(class_of.get(each, ()) for each in members))
        class_of |= dict.fromkeys(joined, joined)
    return list({id(members): members for members in class_of.values()}.values())


def punctuation() -> dict[str, str]:
    """Apostrophes, double quotes and dashes, each with its plain form."""
    found = {c: "-" for c in CHARACTERS if unicodedata.category(c) == "Pd"}
    for plain, prototype in (("'", "'"), ('"', "''"), ("-", "-"), ("-", "ー")):
        members = next(each for each in confusables() if prototype in each)
        for c in members - {prototype}:
            kind = unicodedata.category(c[0])
            modifier = kind == "Lm" and unicodedata.name(c[0]).startswith("MODIFIER")
            sign = kind[0] in "PS" and not unicodedata.name(c[0]).startswith(("CJK", "KANGXI"))
            if len(c) == 1 and not c.isascii() and (sign or modifier):
                found[c] = plain
    return {c: plain for c, plain in found.items() if c not in MEANING_MORE}


def spacing_marks() -> dict[str, str]:
    """NFKC would put a space before each, and so part a word."""
    forms = {c: unicodedata.normalize("NFKC", c) for c in CHARACTERS}
    return {c: form[1:] for c, form in forms.items() if form[0] == " " and form[1:]}


def chillus() -> dict[str, str]:
    found = {}
    for c in CHARACTERS:
        if consonant := unicodedata.name(c, "").partition("MALAYALAM LETTER CHILLU ")[2]:
            found[unicodedata.lookup(f"MALAYALAM LETTER {consonant}A") + "\u0d4d\u200d"] = c
    return found


def preferred(ucd: Path) -> dict[str, str]:
    found = spacing_marks() | punctuation() | chillus() | ALSO_PREFERRED
    for codes, ideograph in records(ucd / "EquivalentUnifiedIdeograph.txt"):
        first, _, last = codes.partition("..")
        for code in range(int(first, 16), int(last or first, 16) + 1):
            if unicodedata.is_normalized("NFKC", chr(code)):
                found[chr(code)] = text_of(ideograph)
    for codes, replacement, _ in records(ucd / "DoNotEmit.txt"):
        if unicodedata.is_normalized("NFKC", text_of(codes)):
            found[text_of(codes)] = text_of(replacement)
    return found


def lookalikes() -> Iterator[str]:
    """The letters of each class, where they are of several scripts."""
    for members in confusables():
        letters = [
            c
            for c in sorted(members)
            if len(c) == 1 and c.isalpha() and unicodedata.is_normalized("NFKC", c)
        ]
        if len({unicodedata.name(c, "").partition(" ")[0] for c in letters}) > 1:
            yield "".join(letters)


def unihan_variants(ucd: Path) -> defaultdict[str, dict[str, list[str]]]:
    """By field, each character's variants."""
    fields: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)
    with bz2.open(ucd / "Unihan_Variants.txt.bz2", "rt", encoding="utf-8") as lines:
        for line in lines:
            if line.startswith("U+"):
                character, *variants = map(text_of, re.findall(r"U\+(\w+)", line))
                fields[line.split("\t")[1]][character] = variants
    return fields


def converted(*configurations: str) -> Iterator[tuple[str, str]]:
    han = [c for c in CHARACTERS if "\u3400" <= c <= "\u9fff"]
    for configuration in configurations:
        forms = OpenCC(configuration).convert("\n".join(han)).split("\n")
        yield from ((c, form) for c, form in zip(han, forms, strict=True) if c != form)


def simplified(unihan: dict[str, dict[str, list[str]]]) -> dict[str, str]:
    """The characters that simplified text never has, each with its usual form there."""
    forms = unihan["kSimplifiedVariant"]
    found = {c: options[0] for c, options in forms.items()} | dict(converted("t2s"))
    in_use = set(found.values()) | {c for c, options in forms.items() if c in options}
    return {c: form for c, form in found.items() if c not in in_use and max(c, form) <= "\uffff"}


def han_variants(unihan: dict[str, dict[str, list[str]]]) -> dict[str, str]:
    """Each character's other forms, the closest first."""
    couples = list(converted("t2s", "s2t", "jp2t", "t2jp", "tw2t", "hk2t"))
    for field in ("kSimplifiedVariant", "kTraditionalVariant", "kZVariant", "kSemanticVariant"):
        couples += [(c, form) for c, forms in unihan[field].items() for form in forms]
    found: defaultdict[str, str] = defaultdict(str)
    for c, form in couples + [(form, c) for c, form in couples]:
        if form not in c + found[c] and form <= "\uffff":
            found[c] += form
    return {c: forms for c, forms in found.items() if forms}


def write(name: str, rows: Iterable[Iterable[str]]) -> None:
    text = "".join(sorted("\t".join(row) + "\n" for row in rows))
    (TABLES / name).write_text(text, encoding="utf-8", newline="\n")


def main(ucd: Path) -> None:
    unihan = unihan_variants(ucd)
    write("preferred.tsv", preferred(ucd).items())
    write("simplified.tsv", simplified(unihan).items())
    write("han-variants.tsv", han_variants(unihan).items())
    write("lookalikes.tsv", ((c, each.replace(c, "")) for each in lookalikes() for c in each))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
