"""What a ready-made model knows of origins. Unlike training, it knows how common each name is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from namerank.data.records import TrainingPair
from namerank.model.model import Model
from namerank.names.countries import Countries
from namerank.names.cutting import Cutter
from namerank.names.foreign_origins import ROLES, ForeignOrigins
from namerank.names.language import Language
from namerank.names.origins import Origins
from namerank.ready_made import catalogue

_RARE_NAME = 0.5  # what any word of a corpus counts for in its origin

_Counted = tuple[str, str, float]  # a label, a word and its count


def foreign_origins(
    model: Model, pairs: Sequence[TrainingPair], language: Language, into_english: bool
) -> ForeignOrigins:
    """For a model that was trained on these pairs."""
    countries, shares = Countries.read(catalogue.ORIGINS)
    if model.origins is None:
        return ForeignOrigins(countries, None, {})
    rows = list(catalogue.rows_of(catalogue.NAMES_BY_ORIGIN))
    words = [(origin, word, float(count)) for origin, _, word, count in rows]
    if into_english:
        words = list(_as_written(by_label(words), pairs))
    encode = model.notation.source.encode
    origins = Origins.learn(by_label((a, encode(word), n) for a, word, n in words), shares)
    key, roles = Cutter(language, into_english, model.first_stage.alphabet).key, {}
    for origin in () if into_english else language.family_first:
        own = ((role, key(word), float(n)) for a, role, word, n in rows if a == origin and role)
        roles[origin] = Origins.learn(by_label(own), dict.fromkeys(ROLES, 1.0))
    return ForeignOrigins(countries, origins, roles)


def _as_written(
    in_english: dict[str, dict[str, float]], pairs: Sequence[TrainingPair]
) -> Iterable[_Counted]:
    """A name's bearers count for its usual spellings in the other script."""
    for pair in pairs:
        if pair.origin:
            bearers = in_english.get(pair.origin, {}).get(pair.target.lower(), 0.0)
            yield pair.origin, pair.source, _RARE_NAME + (bearers if pair.occurrences > 1 else 0)


def by_label(words: Iterable[_Counted]) -> dict[str, dict[str, float]]:
    counts: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for label, word, count in words:
        counts[label][word] = counts[label].get(word, 0.0) + count
    return dict(sorted(counts.items()))
