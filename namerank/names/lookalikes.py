"""Letters of one script that stand in a word of another, since they look the same."""

import unicodedata
from collections.abc import Callable

from namerank.data.text.cleaning import composed
from namerank.data.text.scripts import writing_system
from namerank.orthography.unicode import table


def in_script(word: str, script: str, usable: Callable[[str], bool] = bool) -> str | None:
    """The word with `usable` look-alikes for its letters of other scripts. None if one has none.

    >>> in_script("Aнжела", "CYRILLIC") == "Анжела", in_script("Aнжела", "LATIN")
    (True, None)
    """
    letters = []
    for character in word:
        if writing_system(character) not in ("", script):
            base, *marks = list(unicodedata.normalize("NFKD", character))
            # Models fold case, so k will do for к though only their capitals look alike.
            alike = "".join(table("lookalikes").get(each, "") for each in (base, base.swapcase()))
            fitting = (c for c in alike if writing_system(c) in ("", script) and usable(c))
            if (letter := next(fitting, None)) is None:
                return None
            character = letter + "".join(marks)
        letters.append(character)
    return composed("".join(letters))
