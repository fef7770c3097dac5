"""Many short texts as the lines of one, since a call costs more than a name's letters do."""

from collections.abc import Callable, Sequence


def by_lines(change: Callable[[str], str], texts: Sequence[str]) -> list[str]:
    """Each text changed. `change` must keep line breaks, and take them for the ends of a text.

    >>> by_lines(str.title, ["anna", "van\\ndam"])
    ['Anna', 'Van\\nDam']
    """
    changed = change("\n".join(texts)).split("\n")
    return changed if len(changed) == len(texts) else list(map(change, texts))
