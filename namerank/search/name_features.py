"""The features that say whether two names are the same, once their words are matched."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.strings import Strings, owners_of
from namerank.search.name_pairs import IDENTICAL, LEAST_ODDS, Matches
from namerank.search.rules import WordRules
from namerank.search.word_pairs import ComparedWords, Features

_RAREST = 13.0
_MOST_WORDS = 3  # that count, so that a long name cannot outweigh a word that differs
_STEPS = (LEAST_ODDS, -4.0, -2.0, 0.0, 2.0, 4.0, IDENTICAL)  # between which log odds count evenly


class _Roles(NamedTuple):
    """Of each compared word."""

    initial: np.ndarray
    title: np.ndarray
    particle: np.ndarray
    patronymic: np.ndarray

    @classmethod
    def of(cls, compared: ComparedWords, rules: WordRules) -> "_Roles":
        likeliest = compared.words.spellings.spans().take(compared.words.offsets[:-1])
        keys, is_foreign = likeliest.keys(), ~compared.words.is_own

        def among(texts: frozenset[str] | tuple[str, ...], *keys: np.ndarray) -> np.ndarray:
            index = KeyIndex(Strings.of(list(texts)).spans().keys())
            return np.any([index.find(each) >= 0 for each in keys], axis=0)

        endings = [
            likeliest._replace(starts=np.maximum(likeliest.ends - size, likeliest.starts)).keys()
            for size in set(map(len, rules.patronymics))
        ]
        return cls(
            compared.words.are_initials,
            among(rules.titles, keys, compared.letter_keys) & is_foreign,
            among(rules.particles, keys) & is_foreign,
            among(rules.patronymics, *endings),
        )


class NameFeatures:
    def __init__(self, matches: Matches) -> None:
        self.names, self.links, self.odds, self.is_initial, self.used = matches
        self.roles = _Roles.of(self.names.compared, self.names.rules)

    def of(self, rarities: np.ndarray) -> Features:
        """`rarities` are those of the links' words."""
        left, right = (self._unmatched(side) for side in (0, 1))
        agreement, order = self._agreement(rarities.clip(max=_RAREST)), self._order()
        both = {key: left[key] + right[key] for key in left}
        conflicts = np.minimum(left["words"], right["words"])
        letters = np.minimum(*(each["words"] + each["initials"] for each in (left, right)))
        is_whole = both["words"] + both["initials"] + agreement["initials"] == 0
        is_extra, is_short = conflicts == 0, agreement["words"] < 2
        has_ends = (both["first"] == 0) & ((both["last"] == 0) | order["turned"])
        sure = np.exp(agreement["log chance"] * 3)
        return (
            {f"matched: {key}": each for key, each in agreement.items()}
            | {f"order: {key}": each for key, each in order.items()}
            | {f"extra: {key}": each * is_extra for key, each in both.items()}
            | {
                "bias": np.ones(self.names.size),
                "cut: cost": sum(side.costs for side in self.names.sides),
                "all words": is_whole,
                "all words: sure": is_whole * sure,
                "extra: sure": (is_extra & ~is_whole & ~is_short & has_ends) * sure,
                "all words: one": is_whole & (agreement["words"] == 1),
                "all words: one, sure": (is_whole & (agreement["words"] == 1)) * sure,
                "at most one word: sure": (is_short & ~is_whole) * sure,
                "at most one word: rarity": is_short * agreement["rarity"],
                "at most one word: extra": is_short & (both["words"] > 0),
                "differ: words": conflicts,
                "differ: any word": conflicts > 0,
                "differ: initial": letters > conflicts,
                "differ: only inside": (conflicts > 0) & (both["first"] + both["last"] == 0),
                "differ: further words": (conflicts > 0) * (both["words"] - 2 * conflicts),
                "extra: several": is_extra & (both["words"] > 1),
                "extra: last, turned": is_extra * both["last"] * order["turned"],
                "extra: patronymics, turned": is_extra * both["patronymics"] * order["turned"],
                "extra: first, turned": is_extra * both["first"] * order["turned"],
            }
        )

    def _total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.links.owners, values, self.names.size)

    def _agreement(self, rarities: np.ndarray) -> dict[str, np.ndarray]:
        pairs, roles, links = self.names.word_pairs, self.roles, self.links
        is_slight = (roles.title | roles.particle)[pairs.firsts[links.pairs]]
        is_slight &= (roles.title | roles.particle)[pairs.seconds[links.pairs]]
        is_word = ~self.is_initial & ~(is_slight & ~self._ends_name())
        odds = np.where(is_word, self.odds, np.inf)
        log_chances = -np.logaddexp(0, -odds)
        weakest = np.full(self.names.size, IDENTICAL)
        np.minimum.at(weakest, links.owners, odds)
        rarity, words = self._total(is_word * rarities * np.exp(log_chances)), self._total(is_word)
        doubt = 1 - np.exp(self._total(log_chances))
        return {
            "words": words.clip(max=_MOST_WORDS),
            "no word": words == 0,
            "at most one word": words < 2,
            "initials": self._total(self.is_initial).clip(max=_MOST_WORDS),
            "any initial": self._total(self.is_initial) > 0,
            "initial for the last word": self._total(self.is_initial & self._ends_name()) > 0,
            "joined words": self._total(links.lengths.sum(axis=1) > 2),
            "log chance": self._total(log_chances) / 3,
            **{f"weakest, {a} to {b}": (weakest.clip(a, b) - b) / 2 for a, b in pairwise(_STEPS)},
            "mean odds": (self._total(is_word * self.odds) / words.clip(min=1) - IDENTICAL) / 4,
            "rarity": rarity.clip(max=30) / 10,
            "rarity, up to 10": rarity.clip(max=10) / 10,
            "rarity, up to 20": rarity.clip(max=20) / 10,
            "rarity, in doubt": rarity.clip(max=30) / 10 * doubt,
        }

    def _ends_name(self) -> np.ndarray:
        """Whether each link holds the last word of both names."""
        ends = np.column_stack([side.offsets[self.links.owners + 1] for side in self.names.sides])
        return (self.links.starts + self.links.lengths == ends).all(axis=1)

    def _order(self) -> dict[str, np.ndarray]:
        """A name is turned if moving its first words to its end gives the other's order."""
        owners, places = self.links.owners, self.links.starts[:, 1]
        is_first = np.diff(owners, prepend=-1) > 0
        descents = self._total(~is_first & (np.diff(places, prepend=0) < 0))
        wraps = self._total(places * is_first) > self._total(places * np.roll(is_first, -1))
        is_turned = (descents == 1) & wraps
        return {"turned": is_turned, "shuffled": (descents > 0) & ~is_turned}

    def _unmatched(self, number: int) -> dict[str, np.ndarray]:
        side, roles, compared = self.names.sides[number], self.roles, self.names.compared
        rows = np.flatnonzero(~self.used[number])
        owners, words = owners_of(side.offsets)[rows], side.words[rows]
        is_last = rows + 1 == side.offsets[owners + 1]
        is_slight = roles.title[words] | (roles.particle[words] & ~is_last)
        is_word = ~is_slight & ~roles.initial[words]
        # Titles and particles aside, what stands before all matched words is the first word.
        before = np.cumsum(self.used[number])
        leads = before[rows] == np.append(0, before)[side.offsets[owners]]
        trails = before[rows] == before[side.offsets[owners + 1] - 1]
        is_plain = is_word & ~roles.patronymic[words]
        rarities = compared.rarities[compared.words.offsets[words]].clip(max=_RAREST) / 10
        counted = {
            "words": is_word,
            "initials": roles.initial[words],
            "first initials": roles.initial[words] & leads,
            "titles": is_slight,
            "patronymics": is_word & ~is_plain,
            "first": is_word & leads,
            "last": is_plain & trails,
            "rarity": is_plain * rarities,
            "rarity, at an end": (is_plain & (leads | trails)) * rarities,
        }
        return {key: np.bincount(owners, each, self.names.size) for key, each in counted.items()}
