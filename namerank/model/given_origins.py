"""From the origins that a caller gives to those that a model knows."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from namerank.data.errors import NamerankError
from namerank.data.records import origin_of
from namerank.data.text.cleaning import as_origin, checked_names
from namerank.data.text.plurals import count_of
from namerank.model.model import Model
from namerank.names.countries import Countries
from namerank.names.name import Name

_SHOWN = 12
_MOST_UNKNOWN = 1000  # values to remember, so that a column of ids cannot fill the memory


class GivenOrigins:
    def __init__(self, model: Model | Countries) -> None:
        self._countries, self._origins = (
            (model, None)
            if isinstance(model, Countries)
            else (model.parser and model.parser.countries, model.origins)
        )
        self._unknown: Counter[str] = Counter()

    def checked(self, origin: object) -> str | None:
        """One for all names. Unlike a cell of a column, it is an error if it is unknown."""
        if (typed := as_origin(origin)) is None:
            return None
        if (found := self._resolved(typed)) is None:
            raise NamerankError(f"there is no origin {typed!r:.60}; give {self._choices()}")
        return found or None

    def names(
        self, names: Iterable[str], origin: object, origins: Iterable[object] | None
    ) -> Iterator[Name]:
        """Lazily. A name from `read_names` may carry an origin of its own."""
        if origins is not None and (origin is not None or isinstance(origins, str)):
            raise NamerankError("give `origin` for all names, or `origins` with one for each")
        common, names = self.checked(origin), checked_names(names, "use `transliterate` for one")
        if origins is None:
            return (Name(a, common or self.lenient(origin_of(a))) for a in names)
        return (Name(a, self.lenient(b)) for a, b in _paired(names, origins))

    def lenient(self, cell: object) -> str | None:
        if cell is None or (typed := as_origin(cell)) is None:
            return None
        if (found := self._resolved(typed)) is None:
            is_kept = typed in self._unknown or len(self._unknown) < _MOST_UNKNOWN
            self._unknown[typed if is_kept else ""] += 1
        return found or None

    def is_unknown(self, cell: object) -> bool:
        return (typed := as_origin(cell)) is not None and self._resolved(typed) is None

    def from_result(self, taken: str | None) -> str | None:
        """The hint that has a name read in the origin that a result was read in."""
        return (taken and self._resolved(taken)) or None

    def unknown(self) -> str:
        """What to say of the cells that `lenient` did not know. Empty if there were none."""
        if not self._unknown:
            return ""
        values = _some([repr(value[:40]) for value, _ in self._unknown.most_common() if value])
        names = count_of(self._unknown.total(), "name")
        return f"Took the origin of {names} as not known: {values}. Give {self._choices()}."

    def _resolved(self, typed: str) -> str | None:
        if self._countries:
            return self._countries.resolve(typed)
        if self._origins:
            return self._origins.label(typed)
        raise NamerankError(
            "this model knows no origins; leave them out, or train it with --origin-column"
        )

    def _choices(self) -> str:
        if self._countries or not self._origins:
            return "a country by its ISO code or English name, or a language, as in FR or French"
        return f"one of {_some(list(self._origins.labels))}"


def _some(values: list[str]) -> str:
    return ", ".join(values[:_SHOWN]) + (", ..." if values[_SHOWN:] else "")


def _paired(names: Iterable[str], origins: Iterable[object]) -> Iterator[tuple[str, object]]:
    for count, (name, origin) in enumerate(zip_longest(names, origins, fillvalue=...)):
        if name is ... or origin is ...:
            fewer = count_of(count, "name" if name is ... else "origin")
            raise NamerankError(f"there are only {fewer}; give one origin, or None, for each name")
        yield name, origin
