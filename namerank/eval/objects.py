"""Names with their lists, from Python objects. The text is left as it is."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.records import (
    FOREIGN_CONFIDENCES,
    Candidate,
    Entry,
    LogProbability,
    checked_confidence,
    confidence_of,
)
from namerank.data.skips import Tally

_LIST_KEYS = ("candidates", "candidate", "targets", "target", "text")


class NamedList(NamedTuple):
    source: str
    members: Sequence[Any]
    confidence: float | None = None

    @classmethod
    def of(cls, item: Any) -> "NamedList":
        """From a source with its list, such as an `NbestList`."""
        return cls(item[0], item[1], confidence_of(item))


def named_lists(data: Any) -> Iterator[NamedList]:
    """Read a mapping, a DataFrame or (source, list) items. `text_of` reads a list's members.

    A row that has a single text in place of a list joins the other such rows of its source.
    """
    foreign = Tally("the results", FOREIGN_CONFIDENCES, "item", "item")
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        data = _frame_rows(data, foreign)
    elif hasattr(data, "items"):
        data = data.items()
    if not isinstance(data, Iterable):
        raise NamerankError(
            f"a {type(data).__name__} holds no names. Give a path, a mapping, a DataFrame or "
            "(source, candidates) items."
        )
    gathered: dict[str, Any] = {}
    for number, item in enumerate(data, 1):
        source, members, confidence = _fields(number, item)
        if isinstance(members, str):
            named = _named(number, source, [], confidence, foreign)
            gathered.setdefault(source, named).members.append(members)
        else:
            listed = members if isinstance(members, Sequence) else list(members)
            yield _named(number, source, listed, confidence, foreign)
    foreign.report()
    yield from gathered.values()


def _named(
    number: int, source: str, members: Sequence[Any], confidence: Any, foreign: Tally
) -> NamedList:
    """Users' tables may have a column of that name, on a scale of its own."""
    try:
        return NamedList(source, members, checked_confidence(confidence))
    except NamerankError:
        foreign.add(number, str(confidence))
        return NamedList(source, members)


def text_of(member: Any) -> str:
    """The text of a string, a Candidate, an Entry or an object from JSON Lines."""
    text = member
    if isinstance(member, tuple | list) and member:
        text = member[0]
    elif isinstance(member, Mapping):
        text = member.get("text")
    if not isinstance(text, str):
        raise NamerankError(
            f"the candidate {member!r:.60} is not text. Give candidates as strings."
        )
    return text


def probability_of(member: Any) -> float | None:
    """None for bare text, and for a score that was not given as a probability."""
    match member:
        case Entry(score=LogProbability() as score):
            return min(round(math.exp(score), 12), 1.0)  # so that 0.9 reaches a threshold of 0.9
        case Candidate(probability=float(given)) | {"probability": float(given) | int(given)}:
            return given if 0 <= given <= 1 else None
    return None


def _fields(number: int, item: Any) -> tuple[str, Iterable[Any], Any]:
    sides, confidence = item, confidence_of(item)
    if isinstance(item, NamedList):
        sides, confidence = item[:2], item.confidence
    elif isinstance(item, Mapping):
        confidence = item.get("confidence")
        sides = item.get("source"), next((item[key] for key in _LIST_KEYS if key in item), None)
    match sides:
        case (str() as source, Iterable() as members):
            return source, members, confidence
    raise NamerankError(
        f"item {number}, {item!r:.60}, is not a source with its candidates. Give both as text "
        "(in pandas, read with dtype=str and keep_default_na=False)."
    )


def _frame_rows(frame: Any, foreign: Tally) -> Iterable[Sequence[Any]]:
    if len(frame.columns) < 2:
        raise NamerankError("the DataFrame has too few columns. Give it `source` and `candidate`.")
    positions = {str(name).strip().casefold(): index for index, name in enumerate(frame.columns)}
    # Unnamed columns are read like the TSV: source, rank, candidate, or else source, candidate.
    source, rank, text = (0, 1, 2) if len(frame.columns) > 2 else (0, None, 1)
    if named := next((key for key in _LIST_KEYS if key in positions), None):
        source, rank, text = positions.get("source", 0), positions.get("rank"), positions[named]
    rows: list[Any] = list(zip(frame.iloc[:, source], frame.iloc[:, text], strict=True))
    if "confidence" in positions:
        sure = zip(rows, frame.iloc[:, positions["confidence"]], strict=True)
        rows = [_named(at, row[0], row[1], each, foreign) for at, (row, each) in enumerate(sure, 1)]
    if rank is None:
        return rows
    try:
        ranks = [int(value) for value in frame.iloc[:, rank]]
    except (TypeError, ValueError):
        raise NamerankError(
            f"the DataFrame's column {frame.columns[rank]!r} does not hold ranks. "
            "Name the columns `source`, `rank` and `candidate`."
        ) from None
    # Names stay in the order of their first rows.
    order = {name: index for index, name in enumerate(dict.fromkeys(row[0] for row in rows))}
    ranked = sorted(zip(ranks, rows, strict=True), key=lambda row: (order[row[1][0]], row[0]))
    return [row for _, row in ranked]
