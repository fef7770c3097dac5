"""Persian place names in either direction, in plain letters or in presentation forms."""

import unicodedata
from functools import cache
from pathlib import Path

from benchmarks import geonames
from benchmarks.places import place_spellings
from namerank import Pair, write_pairs

_PRESENTATION_FORMS = (*range(0xFB50, 0xFC00), *range(0xFE80, 0xFEF5))


def write_corpora(folder: Path) -> None:
    """Write en-fa, fa-en, en-fa-forms and fa-en-forms, which all hold the same pairs."""
    splits = geonames.corpus(list(place_spellings()), geonames.ALPHABETS["en-fa"])
    for split, plain in splits.items():
        shaped = [Pair(source, in_presentation_forms(target)) for source, target in plain]
        for suffix, pairs in (("", plain), ("-forms", shaped)):
            reverse = [Pair(target, source) for source, target in pairs]
            for name, content in ((f"en-fa{suffix}", pairs), (f"fa-en{suffix}", reverse)):
                (folder / name).mkdir(parents=True, exist_ok=True)
                write_pairs(content, folder / name / f"{split}.tsv")


def in_presentation_forms(word: str) -> str:
    """Each letter in the shape that its neighbours give it, as text copied from a PDF has it."""
    forms, shaped = _forms(), []
    for before, letter, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        joined = ("initial", before) in forms and ("final", letter) in forms
        joining = ("initial", letter) in forms and ("final", after) in forms
        shape = ("isolated", "initial", "final", "medial")[2 * joined + joining]
        shaped.append(forms.get((shape, letter), letter))
    return "".join(shaped)


@cache
def _forms() -> dict[tuple[str, str], str]:
    parts = {
        form: unicodedata.decomposition(form).split() for form in map(chr, _PRESENTATION_FORMS)
    }
    return {
        (part[0].strip("<>"), chr(int(part[1], 16))): form
        for form, part in parts.items()
        if len(part) == 2
    }
