"""From names to scored lists, in one of the ways that a model offers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.origins import likely_origins
from namerank.features.base import Group
from namerank.features.extraction import extract_features
from namerank.features.scores import GeneratorScore
from namerank.generation.first_stage import Decoded, FirstStage
from namerank.model.name_confidence import NameCalibrator
from namerank.model.repeats import Repeats
from namerank.names.name import Name
from namerank.names.origins import Origins
from namerank.names.parse import Convention
from namerank.names.parser import NameParser
from namerank.orthography.writing.written_form import WrittenForm
from namerank.reranking.confidence import Calibrator, Scored
from namerank.reranking.ranker import Ranker


@dataclass(frozen=True)
class Decoding:
    """What one call uses of a model. Its options choose this once, and no later step sees them."""

    first_stage: FirstStage
    groups: Sequence[Group]
    ranker: Ranker | None  # None keeps the order that the candidates came in
    calibrator: Calibrator
    repeats: Repeats | None
    written_form: WrittenForm
    origins: Origins | None = None
    parser: NameParser | None = None
    name_calibrator: NameCalibrator | None = None
    convention: Convention = Convention()  # noqa: RUF009

    def decode(self, names: Sequence[Name], *, whole: bool = False) -> Decoded:
        if self.origins is None:
            return self.first_stage.decode(names, whole=whole)
        splits, lists = self.first_stage.decode(self._located(names, self.origins), whole=whole)
        origins = likely_origins([split.name.chances for split in splits for _ in split.parts])
        return Decoded(splits, replace(lists, origins=origins))

    def _located(self, names: Sequence[Name], origins: Origins) -> list[Name]:
        """Each with the origin that it was given, or else those that all its words suggest."""
        encode = self.written_form.notation.source.encode
        unknown = [encode(name.text) for name in names if not name.origin]
        found = iter(origins.likeliest(unknown) if unknown else ())
        return [
            Name(text, origin, [(origin, 1.0)] if origin else next(found))
            for text, origin, _ in names
        ]

    def repeated(self, source: str, origin: str | None) -> dict[str, float]:
        return self.repeats.in_origin(source, origin) if self.repeats else {}

    def scored(self, lists: Lists, *, external: bool = False) -> Scored:
        """Unless they are reranked, another system's lists keep their order whatever its scores."""
        if self.ranker is None:
            scores = -np.log1p(lists.ranks) if external else lists.scores[SCORE].astype(np.float64)
            return Scored(lists, scores, generator_columns(lists), {"generator": scores})
        values = extract_features(lists, self.groups)
        shares = self.ranker.shares(values)
        return Scored(lists, sum(shares.values(), np.zeros(values.size)), values.numeric, shares)


def generator_columns(lists: Lists) -> dict[tuple[str, str], np.ndarray]:
    return {(GeneratorScore.name, name): column for name, column in lists.scores.items()}
