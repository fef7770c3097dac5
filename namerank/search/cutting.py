"""From a name as a list has it to the pieces that are read one by one."""

import re
import unicodedata
from functools import cache

from anyascii import anyascii

from namerank.data.text.scripts import HAN, script_family
from namerank.names.language import Language
from namerank.names.short_words import with_stops
from namerank.orthography.transforms.folding import fold_source
from namerank.orthography.transforms.variants import simplified, unified, without_optional_marks
from namerank.ready_made import catalogue
from namerank.ready_made.auto import without_lookalikes
from namerank.ready_made.scripts import writers_of

# Where nothing need part a family name from a given name, only the whole name shows its words.
_READ_WHOLE = (HAN, "HANGUL")
_ALIASES = re.compile(r"[;|；]|\b[af][./]k[./]a\b\.?", re.IGNORECASE)
_ASIDE = re.compile(r"\(([^()]*)\)|\[([^][]*)\]|(?<!\S)[\"“«]([^\"”»]*)[\"”»]")
_COMMA = re.compile("[,،、]")
_PLAIN_NAME = re.compile("[A-Za-z ,'-]*")
_ASCII_WORD = re.compile("[A-Za-z0-9][A-Za-z0-9'`]*")
_NOT_SPELLED = re.compile("[^a-z0-9]")
# By the kinds of its characters. Marks, apostrophes and joiners stay with the letter before them.
_WORD = re.compile("w[wm]*(?:qw[wm]*)*|e(?:[em]|g+e)*")


def versions_of(name: str) -> list[list[str]]:
    """The pieces of each name that the text holds, the given names first if a comma shows them.

    >>> versions_of("PUTIN, Vladimir V.")
    [['Vladimir', 'V', 'PUTIN']]
    >>> versions_of("习近平 (Xi Jinping)")
    [['习近平', 'Xi', 'Jinping'], ['习近平'], ['Xi', 'Jinping']]
    """
    if (stopped := with_stops(name)) != name:  # MS may be initials, and NG a family name
        return [*versions_of(stopped), _given_first(name)]
    if _PLAIN_NAME.fullmatch(name):
        return [pieces] if (pieces := _given_first(name)) else []
    versions = []
    for alias in _ALIASES.split(unicodedata.normalize("NFKC", unified(name))):
        versions.append(_given_first(alias))
        if asides := ["".join(groups) for groups in _ASIDE.findall(alias)]:
            versions.append(_given_first(_ASIDE.sub(" ", alias)))
            versions += [each for each in map(_given_first, asides) if _is_full_name(each)]
    return [each for each in versions if each]


def has_words(name: str) -> bool:
    return any(character.isalnum() and spelling_of(character) for character in name)


def _is_full_name(pieces: list[str]) -> bool:
    return len(pieces) > 1 or any(map(is_read_whole, pieces))


def _given_first(name: str) -> list[str]:
    family, *given = map(pieces_of, _COMMA.split(name, 1))
    if given and family and given[0] and is_read_whole(family[-1]) and is_read_whole(given[0][0]):
        return pieces_of(_COMMA.sub(" ", name))
    return given[0] + family if given else family


def pieces_of(text: str) -> list[str]:
    """Its words. Those in Chinese, Japanese or Korean letters stay together.

    >>> pieces_of("J.K. O’Neil-Smith"), pieces_of("J·K·罗琳 山田")
    (['J', 'K', 'O’Neil', 'Smith'], ['J', 'K', '罗琳 山田'])
    """
    if text.isascii():
        return _ASCII_WORD.findall(text)
    kinds = "".join(map(_kind, text))
    return [without_lookalikes(text[slice(*found.span())]) for found in _WORD.finditer(kinds)]


@cache
def _kind(character: str) -> str:
    """w or e for a letter, m for a mark, q for a quote inside a word, g for a gap; or a space."""
    category = unicodedata.category(character)
    if is_read_whole(character):
        return "e"
    if category[0] == "M" or category in ("Cf", "Lm") or character in "'`’‘׳":
        return "m"
    if category[0] in "LN":
        return "w"
    return "q" if character in '"״' else "g" if character in " -·・‧•゠=" else " "


def is_read_whole(piece: str) -> bool:
    return script_family(piece[0]) in _READ_WHOLE


def has_model(piece: str) -> bool:
    """Whether a ready-made model reads it."""
    return not piece.isascii() and any(map(writers_of, piece.lower()))


def spelling_of(text: str) -> str:
    """In small Latin letters and digits alone.

    >>> spelling_of("Łukasz O'Neil")
    'lukaszoneil'
    """
    plain = (text if text.isascii() else anyascii(text)).lower()
    return plain if plain.isalnum() else _NOT_SPELLED.sub("", plain)


def letters_of(word: str) -> str:
    """The form in which two words of one script are the same. Without a model, its spelling.

    >>> letters_of("Müller"), letters_of("習"), letters_of("أَحمد") == letters_of("احمد")
    ('muller', '习', True)
    """
    if not has_model(word):
        return spelling_of(word)
    folded = simplified(without_optional_marks(fold_source(unified(word)), ""))
    return folded.translate(_same_letters())


@cache
def _same_letters() -> dict[int, int | None]:
    """Where two languages each prefer their own form of a letter, the first one's is taken."""
    same: dict[int, int] = {}
    for code in catalogue.LANGUAGES:
        for letter, usual in Language.read(catalogue.language_file(code)).alike.items():
            letter, usual = (ord(simplified(chr(each))) for each in (letter, usual))
            if letter not in same.values():
                same.setdefault(letter, same.get(usual, usual))
    return dict.fromkeys(map(ord, " -")) | same
