"""A query's way to its hits: its forms, a short list for each, their scores, and the best."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.data.hits import Hit, SearchResult
from namerank.data.text.cleaning import composed
from namerank.reranking.confidence import sigmoid
from namerank.search.cutting import letters_of, pieces_of
from namerank.search.forms import Forms
from namerank.search.indexed_list import IndexedList
from namerank.search.name_pairs import Matches, NamePairs
from namerank.search.reading import read_forms
from namerank.search.rules import word_rules
from namerank.search.scorer import bundled_scorer

SHORT_LIST = 40
_ROUNDS, _LONGER, _CROWDED = 3, 4, 0.25
_DIGITS = 6


def find(listed: IndexedList, names: Sequence[str], n: int, threshold: float) -> list[SearchResult]:
    """Where aliases of a few ids fill a short list, the query gets a longer one."""
    hits: list[tuple[Hit, ...]] = [()] * len(names)
    pending, depth = list(range(len(names))), max(SHORT_LIST, 2 * n)
    for _ in range(_ROUNDS):
        found = _hits(listed, [names[at] for at in pending], n, threshold, depth)
        for at, (own, _) in zip(pending, found, strict=True):
            hits[at] = own
        pending = [at for at, (_, is_crowded) in zip(pending, found, strict=True) if is_crowded]
        if not pending or depth >= listed.forms.size:
            break
        depth *= _LONGER
    return list(map(SearchResult, names, hits))


def _hits(
    listed: IndexedList, names: Sequence[str], n: int, threshold: float, depth: int
) -> list[tuple[tuple[Hit, ...], bool]]:
    """Each name's, and whether much of its short list passed and yet gave too few."""
    queries, owners = read_forms(names)
    if not queries.size:
        return [((), False)] * len(names)
    lists = listed.postings.short_lists(queries, bundled_scorer().known, depth)
    matches, exact = scored(listed, queries, lists)
    probabilities, owners = exact.round(_DIGITS), owners.repeat(lists.lengths)
    order = np.lexsort((lists.symbols, -exact, owners))
    order = order[probabilities[order] >= threshold]
    passed = np.split(order, owners[order].searchsorted(range(1, len(names))))
    forms, found = _ScoredForms(listed, lists.symbols, probabilities, matches), []
    for name, rows in zip(names, passed, strict=True):
        hits = tuple(islice(forms.hits(name, rows.tolist()), n))
        found.append((hits, len(hits) < n and len(rows) > _CROWDED * depth))
    return found


def scored(listed: IndexedList, queries: Forms, lists: Strings) -> tuple[Matches, np.ndarray]:
    """The probability of each listed form in each query's list."""
    scorer = bundled_scorer()
    pairs = NamePairs(queries, listed.forms, lists, word_rules(), scorer.known)
    matches, features = scorer.name_features(pairs, listed.postings)
    odds = scorer.name_odds(features, listed.forms.size)
    return matches, np.where(pairs.are_identical, 1.0, sigmoid(odds))


class _ScoredForms(NamedTuple):
    """A row for each pair of a query's form and a listed one."""

    listed: IndexedList
    forms: np.ndarray
    probabilities: np.ndarray
    matches: Matches

    def hits(self, name: str, rows: list[int]) -> Iterator[Hit]:
        """Each id once, by the first of its names."""
        (entries, offsets), seen = self.listed.entries, set()
        in_query = _as_typed(name) if rows else {}
        for row in rows:
            form = self.forms[row]
            for entry in map(int, entries[offsets[form] : offsets[form + 1]]):
                if (found := self.listed.id_of(entry)) not in seen:
                    seen.add(found)
                    text = self.listed.names.text(entry)
                    in_list = _as_typed(text)
                    words = tuple(
                        (_shown(asked, in_query), _shown(listed, in_list))
                        for asked, listed in self.matches.words(row)
                    )
                    yield Hit(text, found, float(self.probabilities[row]), words)


def _as_typed(name: str) -> dict[str, str]:
    return {letters_of(piece): piece for piece in pieces_of(name)}


def _shown(words: Sequence[str], typed: dict[str, str]) -> str:
    return " ".join(typed.get(word) or composed(word) for word in words)
