"""Columns that hold the parts of one person's name, and answers that agree across them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from namerank.data.lists import RankedList
from namerank.data.tabular.headers import NAME_PARTS, folded
from namerank.orthography.words import WORD_SEPARATORS
from namerank.tables.spans import chances_by_letters, is_unspaced, letters_only, spans_of, widened

WHOLE_DEPTH = 10  # candidates

_MOST_PARTS = 3  # among columns that no label explains
_LONGEST_UNSPACED_PART = 2  # letters; a whole Chinese or Korean name usually has three
_ANY_PART = len(NAME_PARTS)
_UNLISTED = 1e-9  # the probability of a spelling that a part has only within the whole


def persons_in(
    labels: Sequence[str], samples: Sequence[Sequence[str]], one_person: bool | None
) -> list[list[int]]:
    """Groups of these columns, each with the family name first. `samples` are their first cells.

    >>> persons_in(["First name", "Surname", "mother_surname"], [[], [], []], None)
    [[1, 0], [2]]
    """
    columns, roles = range(len(labels)), list(map(_role, labels))
    if one_person is None and all(part == _ANY_PART for part, _ in roles):
        one_person = len(labels) <= _MOST_PARTS and _hold_parts(samples)
    if one_person is False:
        return [[column] for column in columns]
    groups = defaultdict(list)
    for column in sorted(columns, key=lambda column: roles[column][0]):
        groups[None if one_person else roles[column][1]].append(column)
    persons = []
    for group in groups.values():
        # Beside a surname, `name` is the given name. Beside both parts, it is the whole.
        parts = [column for column in group if roles[column][0] != _ANY_PART]
        is_whole = one_person or (len(parts) == 1 and len(group) == 2)
        together = group if is_whole else parts
        persons += [together, *([column] for column in group if column not in together)]
    return [each for each in persons if each]


def _role(label: str) -> tuple[int, frozenset[str]]:
    """Which part of a name a label stands for, and its other words, which say whose it is."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", " ", label)
    words = set(re.findall(r"[^\W_]+", folded(spaced))) - {"name"}
    for part, known in enumerate(NAME_PARTS):
        if words & known:
            return part, frozenset(words - known)
    return _ANY_PART, frozenset(words)


def _hold_parts(samples: Sequence[Sequence[str]]) -> bool:
    columns = [[cell.strip() for cell in cells if cell.strip()] for cells in samples]
    if not all(columns) or any(median(len(c.split()) for c in cells) > 1 for cells in columns):
        return False
    unspaced = [[len(cell) for cell in cells if is_unspaced(cell[0])] for cells in columns]
    return not all(unspaced) or min(median(each) for each in unspaced) <= _LONGEST_UNSPACED_PART


def in_agreement(whole: RankedList, parts: Sequence[RankedList]) -> list[RankedList]:
    """Each part as the whole name's answer spells it. If that is unclear, as it is alone."""
    answer = whole.texts[0]
    spans = spans_of(answer, list(map(chances_by_letters, parts)))
    if spans is None:
        return list(parts)
    agreed, letters, chances = [], letters_only(answer), chances_by_letters(whole)
    for part, span in zip(parts, spans, strict=True):
        text = answer[widened(answer, span, WORD_SEPARATORS)]
        # The part is also right in each candidate that differs only in the other parts.
        before, own = len(letters_only(answer[: span.start])), letters_only(text)
        where = (before == 0, before + len(own) == len(letters))
        within = sum(
            chance
            for other, chance in chances.items()
            if other == letters or _has(other, own, letters[before + len(own) :][:1], *where)
        )
        confidence = min(max(within, span.chance), 1.0)
        others = dict(zip(part.texts, part.probabilities, strict=True))
        candidates = {text: others.pop(text, _UNLISTED)} | others
        agreed.append(
            part._replace(
                texts=list(candidates),
                probabilities=list(candidates.values()),
                confidence=confidence,
                origin=whole.origin,
                model=whole.model,
            )
        )
    return agreed


def _has(candidate: str, part: str, following: str, is_first: bool, is_last: bool) -> bool:
    if is_last:
        return candidate.endswith(part)
    return candidate.startswith(part + following) if is_first else part + following in candidate
