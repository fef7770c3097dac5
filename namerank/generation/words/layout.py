"""The order that a name's words are written in, and what joins them."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from namerank.arrays.combinations import best_combinations
from namerank.arrays.dtypes import BoolArray
from namerank.arrays.keys import pair_keys
from namerank.arrays.links import OTHER_ORDER, SPELLED_OUT, Links
from namerank.arrays.lists import Lists
from namerank.arrays.strings import SPACE, Strings, offsets_of, owners_of, ranges, sum_runs
from namerank.learning.classifier import Classifier, Examples
from namerank.learning.word_inputs import Inputs, WordKeys, gathered
from namerank.orthography.words import ORDERS, Words, arrangements
from namerank.storage.state import Saved, State

ORDER, JOINERS = "order", "joiners"  # named scores

_MOST_JOINERS, _MIN_SHARE = 6, 0.0005  # a rarer order or joiner is never proposed
_WELL_SEEN = 20  # gaps, or one in so many, for a separator's joiners to be learned
_WAYS_TO_JOIN = 4  # for each order
_FLOOR = -12.0  # of a log probability
_MIN_ORDER = -8.0  # for it to be proposed

_LONGEST_PATTERN = 4


class Layouts(NamedTuple):
    """Some for each name. Each has a row for every word of its name, in the source's order."""

    offsets: np.ndarray  # the layouts of each name
    rows: np.ndarray  # offsets
    places: np.ndarray
    joiners: Strings
    orders: np.ndarray
    scores: dict[str, np.ndarray]


class _LayoutInputs:
    """What the networks for order and joiners see of a name. Saved models depend on all of it."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._patterns = (
            Strings.of([each[:_LONGEST_PATTERN] for each in words.patterns]).spans().keys()
        )
        self._keys = WordKeys.of(words.spans)

    def of_names(self, names: np.ndarray) -> Inputs:
        """The first two words and the last two, however long the name."""
        first, end = self._words.offsets[names], self._words.offsets[names + 1]
        every, longer = np.arange(len(names)), np.flatnonzero(end - first > 2)
        return gathered(
            (every, self._patterns[names]),
            self._keys.for_examples(every, first),
            self._keys.for_examples(every, end - 1),
            self._keys.for_examples(longer, first[longer] + 1),
            self._keys.for_examples(longer, end[longer] - 2),
            self._keys.for_examples(np.tile(every, 2), np.append(first, end - 1)),
        )

    def of_neighbours(self, left: np.ndarray, right: np.ndarray) -> Inputs:
        """Two words that are written side by side, with what was between them in the source."""
        words, every = self._words, np.arange(len(left))
        names, places = words.owners[left], words.places
        distance = np.clip(right - left, -2, 2)
        between = pair_keys(words.separators[np.maximum(left, right)].astype(np.int64), distance)
        spot = pair_keys(np.minimum(places[right], _LONGEST_PATTERN), distance)
        return gathered(
            (every, between),
            (every, pair_keys(self._patterns[names], spot)),
            (every, self._keys.identities[words.offsets[names]]),
            (every, self._keys.identities[words.offsets[names + 1] - 1]),
            self._keys.for_examples(every, left),
            self._keys.for_examples(every, right),
        )


@dataclass(frozen=True)
class LayoutModel:
    orders: BoolArray  # those of ORDERS that training showed
    order_model: Classifier
    joiners: list[str]  # commonest first
    joiner_model: Classifier
    by_rule: dict[str, str]  # the joiner for each separator that is too rare to learn

    @classmethod
    def learn(cls, names: Lists, seed: int) -> "LayoutModel":
        """From names that have a transliterated word, and whose every target word has a source."""
        links, words = names.word_links, Words.of(names.sources)
        clear = (links.total(links.spellings.scores[SPELLED_OUT]) > 0) & (links.added == 0)
        inputs = _LayoutInputs(words)

        # A name of one word shows its order only where its spelling has several.
        spaced = sum_runs(names.targets.symbols == SPACE, names.targets.offsets) > 0
        rows = np.flatnonzero(clear & (links.orders != OTHER_ORDER) & ((words.counts > 1) | spaced))
        orders = np.bincount(links.orders[rows], minlength=len(ORDERS)) > _MIN_SHARE * len(rows)
        orders[0] = True
        rows = rows[orders[links.orders[rows]]]
        examples = Examples(*inputs.of_names(rows), _allowed_orders(words, orders)[rows])
        order_model = Classifier.learn(examples, links.orders[rows], seed)

        left, right = _neighbours(links)
        left, right = left[clear[links.owners[left]]], right[clear[links.owners[left]]]
        counts = Counter(links.joiners.take(right).texts()).most_common(_MOST_JOINERS)
        joiners = [text for text, count in counts if count > _MIN_SHARE * len(right)] or [" "]
        in_order = right[right == left + 1]
        by_rule = _rules(words.separators[in_order], links.joiners.take(in_order), joiners[0])
        chosen = _numbers(links.joiners.take(right), joiners)
        left, right, chosen = (each[chosen >= 0] for each in (left, right, chosen))
        examples = Examples(*inputs.of_neighbours(left, right), _any_of(len(left), joiners))
        return cls(orders, order_model, joiners, Classifier.learn(examples, chosen, seed), by_rule)

    def propose(self, words: Words) -> Layouts:
        """The likely layouts of each name that has words."""
        inputs, patterns = _LayoutInputs(words), words.patterns
        order_scores = self._order_scores(words, inputs)
        likely = order_scores > _MIN_ORDER
        names, orders = np.nonzero(likely)
        sequences = [
            arrangements(patterns[name])[order] for name, order in np.argwhere(likely).tolist()
        ]
        counts = words.counts[names]
        written = np.array([word for sequence in sequences for word in sequence], np.int64)
        written += np.repeat(words.offsets[names], counts)

        # Each order has a slot for each gap, which any joiner can fill.
        starts = offsets_of(counts)[:-1]
        gaps = ranges(starts + 1, counts - 1)
        joiner_scores = self._joiner_scores(inputs, written[gaps - 1], written[gaps])
        ruled = np.full(len(written), -1)
        in_order = gaps[written[gaps] == written[gaps - 1] + 1]
        ruled[in_order] = _numbers(
            Strings.of_letters(words.separators[written[in_order]]), [*self.by_rule]
        )
        joiner_scores[ruled[gaps] >= 0] = [0, *[_FLOOR] * (len(self.joiners) - 1)]
        options = np.arange(len(gaps) + 1) * len(self.joiners)
        ways = best_combinations(
            offsets_of(counts - 1), options, joiner_scores.ravel(), _WAYS_TO_JOIN
        )

        # So far the words are as written. A layout's rows are in the source's order.
        arranged = owners_of(ways.offsets)
        sizes = counts[arranged]
        rows = offsets_of(sizes)
        places = ranges(np.zeros_like(sizes), sizes)
        numbers = np.full(rows[-1], len(self.joiners))
        numbers[places > 0] = ways.chosen.symbols % len(self.joiners)
        at = ranges(starts[arranged], sizes)
        numbers = np.where(ruled[at] >= 0, len(self.joiners) + 1 + ruled[at], numbers)
        by_source = np.lexsort((written[at], owners_of(rows)))
        return Layouts(
            offsets_of(np.bincount(names[arranged], minlength=len(patterns))),
            rows,
            places[by_source].astype(np.int32),
            Strings.of([*self.joiners, "", *self.by_rule.values()]).take(numbers[by_source]),
            orders[arranged].astype(np.int32),
            {ORDER: order_scores[names, orders][arranged], JOINERS: ways.scores},
        )

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        """The log probabilities of layouts that were found elsewhere."""
        links, words = lists.word_links, Words.of(lists.sources)
        inputs = _LayoutInputs(words)
        order_scores = _with_floor(self._order_scores(words, inputs))
        left, right = _neighbours(links)
        word = ranges(words.offsets[lists.owners], np.diff(links.offsets))
        neighbours = np.column_stack([word[left], word[right]])
        distinct, pair = np.unique(neighbours, axis=0, return_inverse=True)
        joiner_scores = _with_floor(self._joiner_scores(inputs, *distinct.T))
        used = joiner_scores[pair.ravel(), _numbers(links.joiners.take(right), self.joiners)]
        return {
            ORDER: order_scores[lists.owners, links.orders],
            JOINERS: np.bincount(links.owners[right], used, lists.targets.size),
        }

    def _order_scores(self, words: Words, inputs: _LayoutInputs) -> np.ndarray:
        names = np.flatnonzero(words.counts)
        scores = np.full((len(words.counts), len(ORDERS)), -np.inf)
        examples = Examples(*inputs.of_names(names), _allowed_orders(words, self.orders)[names])
        scores[names] = self.order_model.log_probabilities(examples)
        return scores

    def _joiner_scores(
        self, inputs: _LayoutInputs, left: np.ndarray, right: np.ndarray
    ) -> np.ndarray:
        examples = Examples(*inputs.of_neighbours(left, right), _any_of(len(left), self.joiners))
        return np.maximum(self.joiner_model.log_probabilities(examples), _FLOOR)

    def state(self) -> State:
        return {
            "orders": self.orders.astype(np.uint8),
            "order_model": self.order_model.state(),
            "joiners": self.joiners,
            "joiner_model": self.joiner_model.state(),
            "by_rule": self.by_rule,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "LayoutModel":
        orders, joiners = saved.array("orders", np.bool_, (len(ORDERS),)), saved.texts("joiners")
        saved.require(orders[0] and joiners, "its choices")
        order_model = Classifier.restore(saved.part("order_model"), len(ORDERS))
        joiner_model = Classifier.restore(saved.part("joiner_model"), len(joiners))
        return cls(orders, order_model, joiners, joiner_model, saved.table("by_rule"))


def _rules(separators: np.ndarray, written: Strings, usual: str) -> dict[str, str]:
    """What the few examples have. With none, hyphens and commas stay where words are spaced."""
    rules = {}
    for separator in "-,،、":
        examples = written.take(np.flatnonzero(separators == ord(separator))).texts()
        if not examples:
            rules[separator] = usual if usual != " " else "-" if separator == "-" else ", "
        elif len(examples) < min(_WELL_SEEN, len(separators) / _WELL_SEEN):
            rules[separator] = Counter(examples).most_common(1)[0][0]
    return rules


def _allowed_orders(words: Words, seen: np.ndarray) -> np.ndarray:
    numbers: dict[str, int] = {}
    rows = [numbers.setdefault(pattern, len(numbers)) for pattern in words.patterns]
    possible = [[order in arrangements(each) for order in range(len(ORDERS))] for each in numbers]
    return np.array(possible, np.bool_).reshape(-1, len(ORDERS))[rows] & seen


def _any_of(examples: int, joiners: list[str]) -> np.ndarray:
    return np.ones((examples, len(joiners)), np.bool_)


def _neighbours(links: Links) -> tuple[np.ndarray, np.ndarray]:
    """The links of every two words that are written side by side."""
    rows = links.as_written
    together = np.flatnonzero(np.diff(links.owners[rows]) == 0)
    return rows[together], rows[together + 1]


def _numbers(written: Strings, joiners: list[str]) -> np.ndarray:
    numbers = {text: number for number, text in enumerate(joiners)}
    return np.array([numbers.get(text, -1) for text in written.texts()], np.int64)


def _with_floor(scores: np.ndarray) -> np.ndarray:
    """With a last column, for a choice that training never showed."""
    return np.maximum(np.pad(scores, ((0, 0), (0, 1)), constant_values=_FLOOR), _FLOOR)
