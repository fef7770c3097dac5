"""The plain values that pass between files, models and callers."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from types import MappingProxyType
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from namerank.data.errors import NamerankError


class Pair(NamedTuple):
    """A name and one correct transliteration of it.

    Args:
        source: The name.
        target: Its transliteration.

    >>> Pair("Anna", "安娜").target
    '安娜'
    """

    source: str
    target: str


class AnnotatedPair(Pair):
    """How `read_pairs` hands a count and an origin on to `fit`. A field would break unpacking."""

    occurrences: float = 1.0
    origin: str | None = None


def annotated(pair: Pair, occurrences: float, origin: str | None = None) -> Pair:
    if occurrences == 1 and not origin:
        return Pair(*pair)
    made = AnnotatedPair(*pair)
    made.occurrences, made.origin = occurrences, origin or None
    return made


def occurrences_of(pair: Pair) -> float:
    return pair.occurrences if isinstance(pair, AnnotatedPair) else 1.0


class NameWithOrigin(str):
    """How `read_names` hands an origin on to a model."""

    origin: str | None = None


def with_origin(name: str, origin: str) -> str:
    made = NameWithOrigin(name)
    made.origin = origin or None
    return made


def origin_of(record: object) -> str | None:
    """Plain strings and tuples have none."""
    return record.origin if isinstance(record, AnnotatedPair | NameWithOrigin | Result) else None


@dataclass(frozen=True, slots=True)
class TrainingPair:
    """A pair inside the package, with all that is known of it."""

    source: str
    target: str
    occurrences: float = 1.0
    is_bundled: bool = False  # then a user cannot mend it, so no warning names it
    origin: str | None = None


class Candidate(NamedTuple):
    """A transliteration that namerank ranked.

    Args:
        text: As the training targets are written.
        probability: Within the name's whole list, however many of it are shown.

    >>> text, probability = Candidate("安娜", 0.9)
    """

    text: str
    probability: float


class LogProbability(float):
    """A score that its file gave as a probability."""

    __slots__ = ()


class Entry(NamedTuple):
    """A candidate as another system listed it.

    Args:
        text: The candidate.
        score: Higher is better.
        features: The system's own columns, by name.

    >>> Entry("安娜", -1.5, {"LM0": -3.0}).features["LM0"]
    -3.0
    """

    text: str
    score: float | None = None
    features: Mapping[str, float] = MappingProxyType({})


FOREIGN_CONFIDENCES = "ignored the confidence of {}, as it is no number from 0 to 1"


def checked_confidence(value: object) -> float | None:
    """NaN is how pandas says that there is none."""
    if value is None or (isinstance(value, float) and value != value):
        return None
    if isinstance(value, bool) or not isinstance(value, float | Real) or not 0 <= float(value) <= 1:
        raise NamerankError(f"a confidence cannot be {value!r:.40}; give 0 to 1, or None")
    return float(value)


class _Confident:
    """A confidence beside a name and its list. As a third field it would break unpacking."""

    _confidence: float | None = None

    @property
    def confidence(self) -> float | None:
        """The chance that the first candidate is right, or None if nothing has estimated it."""
        return self._confidence

    def __repr__(self) -> str:
        fields = super().__repr__()
        if self._confidence is None:
            return fields
        return f"{fields[:-1]}, confidence={self._confidence!r})"

    def _replace(self, /, **fields: Any) -> Self:
        """The confidence is of the first candidate, so it goes if another takes that place."""
        given = fields.pop("confidence", ...)
        new = super()._replace(**fields)  # type: ignore[misc]
        if given is ...:
            kept = self._confidence is not None and _first_text(new) == _first_text(self)
            given = self._confidence if kept else None
        vars(new).update({key: each for key, each in vars(self).items() if key != "_confidence"})
        return _with_confidence(new, given)

    __replace__ = _replace


_Record = TypeVar("_Record", bound=_Confident)


def _with_confidence(record: _Record, confidence: float | None) -> _Record:
    if type(confidence) is float and 0.0 <= confidence <= 1.0:  # spares each result a call
        record._confidence = confidence
    elif confidence is not None:
        record._confidence = checked_confidence(confidence)
    return record


def _first_text(record: Any) -> object:
    first = record[1][0] if isinstance(record[1], Sequence) and record[1] else None
    return first[0] if isinstance(first, tuple) else first


class _NbestFields(NamedTuple):
    source: str
    entries: Sequence[Entry]


class NbestList(_Confident, _NbestFields):
    """A name as another system transliterated it.

    Args:
        source: The name.
        entries: Its distinct, non-empty candidates, best first.
        confidence: That of a result in JSON Lines. It is no field of the tuple.

    >>> NbestList("Anna", [Entry("安娜"), Entry("安纳")]).entries[0].text
    '安娜'
    """

    def __new__(
        cls, source: str, entries: Sequence[Entry], *, confidence: float | None = None
    ) -> Self:
        return _with_confidence(tuple.__new__(cls, (source, entries)), confidence)


class _ResultFields(NamedTuple):
    source: str
    candidates: Sequence[Candidate]


class Result(_Confident, _ResultFields):
    """A name as namerank ranked it.

    Args:
        source: The name as it was given, trimmed.
        candidates: Best first.
        confidence: The chance that the first is right, allowing for the answer not being in the
            list. It is no field of the tuple, so unpacking and `==` pass it over.
        origin: The origin that the name was read in, if the model knows any. It is no field either.
        model: What answered for `auto-en`: a model such as ru-en, `anyascii` for the rule table,
            or `unchanged` for a name in Latin letters. Nor is this a field.

    >>> source, candidates = result = Result("Anna", [Candidate("安娜", 0.9)], confidence=0.8)
    >>> result.confidence
    0.8
    """

    origin: str | None = None
    model: str | None = None

    def __new__(
        cls,
        source: str,
        candidates: Sequence[Candidate],
        *,
        confidence: float | None = None,
        origin: str | None = None,
        model: str | None = None,
    ) -> Self:
        result = tuple.__new__(cls, (source, candidates))
        if origin:
            result.origin = origin
        if model:
            result.model = model
        return _with_confidence(result, confidence)


def confidence_of(named_list: object) -> float | None:
    """Plain tuples serve as results too, and have none."""
    return named_list.confidence if isinstance(named_list, _Confident) else None


class Frame(Protocol):
    """A pandas DataFrame, known without importing pandas."""

    @property
    def columns(self) -> object: ...

    @property
    def iloc(self) -> object: ...


class Series(Protocol):
    """A pandas Series, likewise."""

    @property
    def name(self) -> object: ...

    @property
    def iloc(self) -> object: ...


def is_frame(value: object) -> bool:
    """Of pandas or a library like it. A Series has attributes by its labels, so ask the class."""
    return hasattr(type(value), "columns")


def is_missing(value: object) -> bool:
    """None and the missing values of numpy and pandas, known without importing either."""
    return str(value) in {"None", "nan", "<NA>", "NaT"}


FilePath = str | os.PathLike[str]

_Targets = str | Iterable[str]
_PairItem = Iterable[_Targets | float | None]
PairData = (
    FilePath
    | Frame
    | Mapping[str, _Targets]
    | Mapping[tuple[str, str], float]
    | Iterable[_PairItem]
)
"""A file, a DataFrame, a mapping from each source to its targets or from each pair to its count,
or (source, target) or (source, target, count) items."""

_Scored = tuple[str, float | None] | tuple[str, float | None, Mapping[str, float]]
_Candidates = Collection[str | _Scored]
ListData = Mapping[str, _Candidates] | Iterable[tuple[str, _Candidates]]
"""Names with their candidates. Each is text, (text, score) or (text, score, features)."""

ResultData = FilePath | Frame | ListData | Iterable[Sequence[object] | Mapping[str, object]]
"""Names with their ranked candidates, also as a file, or as the rows or objects that it holds."""

RowData = FilePath | Frame | Mapping[str, object] | Iterable[Iterable[object]]
"""A table of any columns: a file, a DataFrame, a mapping from the first to the second, or rows."""
