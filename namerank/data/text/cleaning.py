"""Remove from a name what its writer could not see, and refuse what cannot be a name."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.records import is_frame, is_missing, origin_of, with_origin

# Soft hyphen, direction marks, zero-width space, word joiner, BOM, and the NUL that pads
# fixed-width exports. ZWNJ and ZWJ are part of spelling, so they stay.
_INVISIBLE = re.compile(r"[\0\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_SPACES = re.compile(r"[^\S\x1c-\x1f]+")
_BREAK = re.compile(r" *(?:[\t-\r\x85\u2028\u2029] *)+")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_NOT_TEXT = re.compile(r"[\0-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def visible_text(text: str) -> str:
    """Trimmed, with no invisible marks and with single plain spaces, in its own code points.

    Whatever may be written out as an answer is cleaned no further: scorers compare code points.

    >>> visible_text("\\u200e van\\xa0Dyke ")
    'van Dyke'
    """
    if not text.isprintable() or "  " in text:
        text = _SPACES.sub(" ", _INVISIBLE.sub("", text))
    return text.strip()


def clean_text(text: str) -> str:
    """The visible text in NFC, the form in which texts are compared."""
    return composed(visible_text(text))


def composed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def are_clean(texts: Iterable[str]) -> bool:
    """One quick test of many texts. If they pass, each is filled, printable and its `clean_text`.

    >>> are_clean(["van Dyke", "Lee"]), are_clean(["van Dyke", " Lee"]), are_clean(["Lee", ""])
    (True, False, False)
    """
    whole = f" {' '.join(texts)} "  # an empty or a padded text doubles a space
    return "  " not in whole and whole.isprintable() and unicodedata.is_normalized("NFC", whole)


def trim(text: str) -> str:
    """The text as typed, less the padding around it."""
    return text.strip().strip("\0\ufeff").strip()


def on_one_line(text: str) -> str:
    """Trimmed, with a space for the tabs and line breaks that a cell can hold.

    >>> on_one_line("Anna \\r\\nSmith\\t")
    'Anna Smith'
    """
    return text.strip() if text.isprintable() else _BREAK.sub(" ", trim(text))


def stray_character(text: str) -> str | None:
    """The first character that no output format can carry."""
    found = None if text.isprintable() else _NOT_TEXT.search(text)
    return found[0] if found else None


def name_fault(name: str, longest: int = limits.MAX_NAME_LENGTH) -> str | None:
    """Why this cannot be taken as a name, with the remedy. None if it can."""
    if len(name) > longest:
        return (
            f"the name {name[:20]!r}... has {len(name):,} characters, over the limit of "
            f"{longest:,}; shorten or remove it"
        )
    if not (stray := stray_character(name)):
        return None
    if "\udc80" <= stray <= "\udcff":
        return (
            f"byte 0x{ord(stray) & 0xFF:02X} is not valid UTF-8, in the name {readable(name)!r}; "
            "retype it, or name its file's encoding with --encoding"
        )
    return f"the name {name!r} holds the control character U+{ord(stray):04X}; remove it"


def readable(text: str) -> str:
    """With U+FFFD for each byte that was never decoded."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def checked_name(name: str) -> str:
    """A name that a caller gave, trimmed. What cannot be one is refused."""
    if not isinstance(name, str):
        raise NamerankError(f"the name {name!r} is not text; pass names as strings")
    if name.isalpha() and len(name) <= limits.MAX_NAME_LENGTH:  # the usual name
        return name
    name = trim(name)
    if fault := name_fault(name) if clean_text(name) else "a name is empty; remove it":
        raise NamerankError(fault)
    return name


def checked_names(names: Iterable[str], remedy: str) -> Iterator[str]:
    """Lazily, with the position in any error. `remedy` is for a caller who gave one string."""
    if isinstance(names, str):
        raise NamerankError(f"expected many names, not one string; {remedy}")
    if is_frame(names):
        raise NamerankError(
            'expected names, not a DataFrame; pass one column, as in frame["name"], or have a '
            'Transliterator add its answers to the frame with table(frame, "name")'
        )
    return map(_checked_at, count(), names)


def _checked_at(index: int, name: str) -> str:
    try:
        checked = checked_name(name)
    except NamerankError as fault:
        is_blank = not clean_text(name) if isinstance(name, str) else is_missing(name)
        hint = ". `Transliterator.table` keeps the blank cells of a column" if is_blank else ""
        raise NamerankError(f"name {index + 1} (at index {index}): {fault}{hint}") from None
    return with_origin(checked, origin) if (origin := origin_of(name)) else checked


def as_origin(cell: object) -> str | None:
    """None for a blank or missing one."""
    is_none = not isinstance(cell, str) and is_missing(cell)
    return None if is_none else clean_text(str(cell)) or None
