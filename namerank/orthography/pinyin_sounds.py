"""How far pinyin is from a name in any script, judged by sound and roughly."""

import functools
import re
import unicodedata
from collections.abc import Sequence

from namerank.data.text.cleaning import composed

# How other languages spell what pinyin spells so, the usual way first. The rest are as they look.
_INITIALS = {
    "c": "ts ch",
    "ch": "ch tch",
    "f": "f ph v",
    "j": "j g k",
    "k": "k c",
    "q": "ch ts z k",
    "r": "r j",
    "sh": "sh sch ch s",
    "w": "w v",
    "x": "sh s h ch",
    "y": "y j i",
    "z": "z ts s",
    "zh": "j z zh",
}
_FINALS = {
    "ai": "ai i",
    "ao": "o ao au u",
    "ei": "e ei",
    "ia": "a ia",
    "ian": "en ian an",
    "iao": "o iao io",
    "ie": "e ie",
    "iu": "u iu",
    "o": "o e",
    "ou": "o ou",
    "ue": "o ue",
    "ui": "ui uei",
    "un": "un on",
    "uo": "o uo",
}
_SYLLABLE = re.compile("([^aeiou]*)(.*)")
_SOUND_CLASSES = str.maketrans("bvwdgcqrzjyeu", "pfftkkklssiio")
_SYLLABARY = re.compile("KATAKANA|HIRAGANA|SYLLAB")
# A letter's name starts with its sound, as in BETA and ALEF, unless it is like EL, IE or YA.
_SOUND_IN_NAME = re.compile("^(?:e([^aeiou])$|[aeiou]([aeiou])$|(y[aou]$|[^aeiou]+|.))")


def romanised(name: str) -> str:
    """Plain Latin letters, guessed for other scripts from the names that Unicode gives them.

    >>> romanised("Émile"), romanised("Тейлор"), romanised("ミュラー"), romanised("안나")
    ('emile', 'teilor', 'miyura', 'anna')
    """
    return "".join(map(_sound_of, composed(name)))


@functools.cache
def _sound_of(letter: str) -> str:
    name = unicodedata.name(letter, "").partition(" WITH ")[0]
    if unicodedata.category(letter) not in ("Ll", "Lu", "Lo", "Mc", "Mn") or "-" in name:
        return ""
    last = name.rpartition(" ")[2].lower()
    if _SYLLABARY.search(name):
        return last
    is_sign = last in ("sign", "mark", "accent") or not re.search("LETTER|VOWEL|CHARACTER", name)
    return "" if is_sign else "".join(_SOUND_IN_NAME.findall(last)[0])


@functools.cache
def spellings_of(syllable: str) -> list[str]:
    """The ways in which a name might spell a toneless syllable, the usual one first.

    >>> spellings_of("qi")
    ['chi', 'tsi', 'zi', 'ki']
    """
    initial, final = _SYLLABLE.findall(syllable)[0]
    final = final.removesuffix("g")
    initials, finals = _INITIALS.get(initial, initial), _FINALS.get(final, final)
    return [start + end for start in initials.split(" ") for end in finals.split(" ")]


def sound_distance(spellings: Sequence[str], name: str) -> float:
    """The edits from the nearest spelling to a romanised name. A like sound counts half."""
    from rapidfuzz.distance import Indel

    classes = name.translate(_SOUND_CLASSES)
    return min(
        (Indel.distance(each, name) + Indel.distance(each.translate(_SOUND_CLASSES), classes)) / 2
        for each in spellings
    )
