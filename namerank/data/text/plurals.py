"""Counts in messages."""


def count_of(count: int, noun: str, plural: str = "") -> str:
    """
    >>> count_of(1, "pair"), count_of(1200, "pair"), count_of(0, "class", "classes")
    ('1 pair', '1,200 pairs', '0 classes')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
