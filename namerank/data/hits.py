"""What a search finds."""

from typing import NamedTuple


class Hit(NamedTuple):
    """A name of the list that may be the one that was searched for.

    Args:
        text: As the list spells it.
        id: Its id, or else the number of its row from 1.
        probability: That the two are the same name, which does not make them the same person.
        words: Each word of the query with the word of this name that it matched. A word that
            matched none stands beside an empty string.

    >>> Hit("PUTIN, Vladimir", "Q7747", 0.99).id
    'Q7747'
    """

    text: str
    id: str | int
    probability: float
    words: tuple[tuple[str, str], ...] = ()


class SearchResult(NamedTuple):
    """A name that was searched for, and what was found.

    Args:
        source: The name.
        candidates: Its hits, best first. With none, there is no match.

    >>> SearchResult("Анна", ()).candidates
    ()
    """

    source: str
    candidates: tuple[Hit, ...]
