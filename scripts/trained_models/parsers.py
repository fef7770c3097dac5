"""A ready-made model's parser, from its language's file, its dictionary and its corpus."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from namerank.data.records import TrainingPair
from namerank.data.text.cleaning import composed
from namerank.features.origin import Origin
from namerank.learning.pair_counts import PairCounts
from namerank.learning.vocabulary import Vocabulary
from namerank.model.model import Model
from namerank.names.alphabet import Alphabet
from namerank.names.cutting import Cutter
from namerank.names.foreign_origins import ForeignOrigins
from namerank.names.language import Language
from namerank.names.parser import NameParser
from namerank.ready_made import catalogue
from scripts.trained_models.origins import foreign_origins

WORD = "word"  # the role of every row, where names are taken word by word
_MOST_TARGETS = 12  # for one key
_RARE_SPELLING = 0.005  # of a word, by a table
_RARE_TABLE = 0.05  # the share of people who spell by it
# A foreign word counts 1, and more if it is the usual spelling of a well-known name.
_WELL_KNOWN, _BEARERS_A_COUNT = 10, 200

_Counts = defaultdict[str, defaultdict[str, float]]


class Listed(NamedTuple):
    """A row of a language's dictionary."""

    role: str
    word: str
    reading: str  # a spelling, or text for the usual table to spell; if empty, the word itself
    count: float  # type: ignore[assignment]


def with_parser(name: str, model: Model, pairs: Sequence[TrainingPair]) -> Model:
    """A model that was trained on these pairs, with all else that is known of its names."""
    (code, into_english), alphabet = catalogue.language_of(name), model.first_stage.alphabet
    language = Language.read(catalogue.language_file(code))
    abroad = foreign_origins(model, pairs, language, into_english)
    groups = [
        replace(group, origins=abroad.origins)
        if abroad.origins and isinstance(group, Origin)
        else group
        for group in model.groups
    ]
    parser = _parser(name, language, alphabet, pairs, abroad)
    record = model.record | {"origins": catalogue.origins_of(pairs)}
    return replace(model, groups=groups, parser=parser, record=record)


def _parser(
    name: str,
    language: Language,
    alphabet: Alphabet,
    pairs: Sequence[TrainingPair],
    abroad: ForeignOrigins,
) -> NameParser:
    code, into_english = catalogue.language_of(name)
    rows = dictionary(catalogue.dictionary_file(code))
    rows = rows if into_english else list(_reversed(rows, language))
    texts = {row.word for row in rows} | {pair.source for pair in pairs}
    keys = _keys(sorted(texts), Cutter(language, into_english, alphabet), alphabet)

    by_role: defaultdict[str, _Counts] = defaultdict(_no_counts)
    for role, word, reading, count in rows:
        by_role[role][keys[word]][reading or ("" if role == WORD else word)] += count
    words = by_role.pop(WORD, _no_counts())
    own = Vocabulary.learn(_commonest(words), words) if words else None
    dictionaries = {role: PairCounts.counted(_commonest(each)) for role, each in by_role.items()}

    bearers, counts = dict(catalogue.rows_of(catalogue.lexicon_file())), _no_counts()
    for pair in pairs:
        english = (pair.target if into_english else pair.source).lower()
        key, count = keys[pair.source], 1.0
        if pair.occurrences > 1:  # which a compatriot's word may be without being known abroad
            elsewhere = int(bearers.get(english, 0)) / _BEARERS_A_COUNT
            count += elsewhere + (0 if key in words else _WELL_KNOWN)
        counts[key][""] = max(counts[key][""], count)
    foreign = Vocabulary.learn(counts, [word for word in counts if word not in words] or counts)
    return NameParser(language, into_english, alphabet, foreign, own, dictionaries, abroad)


def _keys(texts: Sequence[str], cutter: Cutter, alphabet: Alphabet) -> dict[str, str]:
    """Folding all in one call is several times as quick."""
    joined = cutter.key(composed(alphabet.notation.source.fold("|".join(texts))))
    return dict(zip(texts, joined.split("|"), strict=True))


def _no_counts() -> _Counts:
    return defaultdict(lambda: defaultdict(float))


def dictionary(path: Path) -> list[Listed]:
    return [
        Listed(role, word, reading, float(n)) for role, word, reading, n in catalogue.rows_of(path)
    ]


def _reversed(rows: Iterable[Listed], language: Language) -> Iterator[Listed]:
    """From each spelling to its word. None if names in Latin letters are not to be read back."""
    if language.family_and_given and "forms_in_english" not in language.family_and_given:
        return
    tables = [(language.usual_table, 1.0)]
    if language.rare:
        tables.append((language.rare_table, _RARE_TABLE))

    @cache
    def spellings(reading: str) -> list[tuple[str, float]]:
        return [
            (text, share * weight)
            for table, weight in tables
            for text, (share, *_) in table.spellings(reading).items()
            if share >= _RARE_SPELLING and text.isascii()
        ]

    for role, word, reading, count in (row for row in rows if row.role not in language.traditions):
        is_spelling = reading and (role == WORD or not reading.islower())
        for text, share in [(reading, 1.0)] if is_spelling else spellings(reading or word.lower()):
            yield Listed(role, text, word, count * share)


def _commonest(counts: Mapping[str, Mapping[str, float]]) -> dict[str, Mapping[str, float]]:
    def first(targets: Mapping[str, float]) -> Mapping[str, float]:
        if len(targets) <= _MOST_TARGETS:
            return targets
        return dict(heapq.nlargest(_MOST_TARGETS, targets.items(), key=itemgetter(1)))

    return {key: first(targets) for key, targets in counts.items() if key}
