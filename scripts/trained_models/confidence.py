"""Fitting a ready-made model's confidence, on the model-labelled full names of its language."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from namerank.data.text.scripts import script_of
from namerank.model.model import Model
from namerank.model.name_confidence import NameCalibrator
from namerank.model.whole_names import answered, clues
from namerank.names.language import Language
from namerank.names.name import Name
from namerank.orthography.words import WORD_SEPARATORS
from namerank.ready_made import catalogue

_GAP = re.compile(f"[{re.escape(WORD_SEPARATORS)}＝]+")
_IGNORED = re.compile(f"{_GAP.pattern}|['’.\u0300-\u0305\u0307-\u036f\u200c]")
_STROKED = str.maketrans("łøđı", "lodi")
_IN_WORDS = 3  # one name in so many is also asked word by word
# In log odds, from model-labelled names to real ones. Set with the lists of real people as dev.
_SHIFT_INTO_ENGLISH, _SHIFT_FROM_ENGLISH = 0.15, -0.15


def fitted_confidence(name: str, model: Model) -> NameCalibrator:
    """For the answers of a model that has its parser."""
    assert model.parser
    names, references = zip(*_examples(name), strict=True)
    decoding = replace(model, name_calibrator=None).decoding()
    lists = answered(decoding, names, 1)
    right = [_loose(a.texts[0]) == _loose(b) for a, b in zip(lists, references, strict=True)]
    found = list(map(clues, lists, model.parser.parses(names, decoding.convention)))
    shift = _SHIFT_INTO_ENGLISH if catalogue.language_of(name)[1] else _SHIFT_FROM_ENGLISH
    return NameCalibrator.fit(found, right, shift)


def _examples(name: str) -> Iterator[tuple[Name, str]]:
    """Every other name comes with its country. Those in a script that is only read are left out."""
    code, into_english = catalogue.language_of(name)
    unwritten = Language.read(catalogue.language_file(code)).more_scripts
    for at, (*sides, country) in enumerate(catalogue.rows_of(catalogue.people_file(code))):
        source, target = sides[:: -1 if into_english else 1]
        if not into_english and any(script_of(c) in unwritten for c in target):
            continue
        yield Name(source, country if at % 2 else None), target
        words, spellings = _GAP.split(source), _GAP.split(target)
        if at % _IN_WORDS == 0 and 1 < len(words) == len(spellings):
            yield from zip(map(Name, words), spellings, strict=True)


def _loose(text: str) -> str:
    """Without case, joiners and accents, so that a fair way of writing one spelling counts."""
    return _IGNORED.sub("", unicodedata.normalize("NFD", text.casefold().translate(_STROKED)))
