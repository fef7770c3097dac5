"""The names that a study scores. One source with two origins is two names."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from namerank.api.remarks import warn_of_origins
from namerank.data.records import Pair, TrainingPair
from namerank.model.given_origins import GivenOrigins
from namerank.model.model import Model
from namerank.names.name import Name


class ScoredNames(NamedTuple):
    names: dict[Name, str]  # each with its source in the references
    references: list[Pair]

    @classmethod
    def of(cls, model: Model, pairs: Sequence[TrainingPair], origin: str | None) -> "ScoredNames":
        """An `origin` stands in for those of the pairs."""
        hints, encode = GivenOrigins(model), model.notation.source.encode
        common = hints.checked(origin)
        cells = (pair.origin if model.origins else None for pair in pairs)
        origins = [common or hints.lenient(cell) for cell in cells]
        warn_of_origins(hints)
        numbers: dict[tuple[str, str | None], int] = {}
        names, references, seen = {}, [], Counter[str]()
        for pair, each in zip(pairs, origins, strict=True):
            key = (folded := encode(pair.source)), each
            is_new = key not in numbers
            number = numbers.setdefault(key, seen[folded])
            source = f"{pair.source} #{number}" if number else pair.source
            if is_new:
                seen[folded] += 1
                names[Name(pair.source, each)] = source
            references.append(Pair(source, pair.target))
        return cls(names, references)
