"""Vowels that are written before the consonant which they follow in speech, as Thai's เ is.

Alignment is monotone, so models see the consonant first. Every text has its own spoken order, and
every spoken order its own text, so neither conversion may be applied twice.
"""

import re

LEADING_VOWELS = (  # Unicode's Logical_Order_Exception
    "\u0e40\u0e41\u0e42\u0e43\u0e44"  # Thai
    "\u0ec0\u0ec1\u0ec2\u0ec3\u0ec4"  # Lao
    "\u19b5\u19b6\u19b7\u19ba"  # New Tai Lue
    "\uaab5\uaab6\uaab9\uaabb\uaabc"  # Tai Viet
)
_RANGES = [(0x0E01, 0x0E2E), (0x0E81, 0x0EAE), (0x0EDC, 0x0EDF), (0x1980, 0x19AB), (0xAA80, 0xAAAF)]
CONSONANTS = "".join(chr(code) for first, last in _RANGES for code in range(first, last + 1))

_VOWEL = re.compile(f"[{LEADING_VOWELS}]")
_CONSONANT = re.compile(f"([{CONSONANTS}])")
_RUN = re.compile(f"[{LEADING_VOWELS}{CONSONANTS}]{{2,}}")
_SPOKEN = re.compile(f"([{CONSONANTS}])([{LEADING_VOWELS}]+)")


def has_leading_vowels(text: str) -> bool:
    return _VOWEL.search(text) is not None


def in_spoken_order(written: str) -> str:
    """
    >>> in_spoken_order("ไทย")
    'ทไย'
    """
    return _moved(written, 1)


def in_written_order(spoken: str) -> str:
    """
    >>> in_written_order("ทไย")
    'ไทย'
    """
    pieces = _SPOKEN.split(spoken)
    if has_leading_vowels("".join(pieces[::3])):  # one that follows no consonant
        return _moved(spoken, -1)
    pieces[1::3], pieces[2::3] = pieces[2::3], pieces[1::3]
    return "".join(pieces)


def _moved(text: str, step: int) -> str:
    """Each vowel passes one consonant.

    One that has none to pass goes round to the other end of its run of such letters. If it stayed,
    the mistyped กเ and the usual เก would be one text to the model.
    """

    def rotated(run: re.Match[str]) -> str:
        pieces = _CONSONANT.split(run[0])
        vowels = pieces[::2]
        pieces[::2] = vowels[-step:] + vowels[:-step]
        return "".join(pieces)

    return _RUN.sub(rotated, text) if has_leading_vowels(text) else text
