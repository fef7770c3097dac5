"""Counts in messages."""


def count_of(count: int, noun: str) -> str:
    """
    >>> count_of(1, "pair"), count_of(1200, "pair")
    ('1 pair', '1,200 pairs')
    """
    return f"{count:,} {noun if count == 1 else noun + 's'}"
