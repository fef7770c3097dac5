"""Whose name is it? A ready-made model takes each name in several ways, and weighs them.

Any name may be a foreigner's, whose words the model spells as those of one origin or another. It
may also be that of one of the language's own people, which its dictionary and its tables spell.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Self

import numpy as np

from namerank.learning.pair_counts import PairCounts
from namerank.learning.vocabulary import Vocabulary
from namerank.names.alphabet import Alphabet
from namerank.names.countries import ANYWHERE
from namerank.names.cutting import Cut, Cutter, Token
from namerank.names.family_and_given import FamilyAndGiven
from namerank.names.foreign_origins import ForeignOrigins
from namerank.names.language import Language
from namerank.names.name import Name
from namerank.names.origins import Origins
from namerank.names.own_words import OwnWords
from namerank.names.parse import Convention, Parse, Word
from namerank.names.vowel_marks import VowelMarks
from namerank.orthography.words import COPY
from namerank.storage.state import InconsistentState, Saved, State

_UNLIKELY = 0.01  # of a name's odds; such a parse is not worth spelling out
# Where most people are compatriots, even those of foreign descent spell as they do.
_AT_HOME, _ABROAD = 0.9999, 0.01

_Own = OwnWords | FamilyAndGiven


class NameParser:
    def __init__(
        self,
        language: Language,
        into_english: bool,
        alphabet: Alphabet,
        foreign: Vocabulary,
        own: Vocabulary | None,
        dictionaries: Mapping[str, PairCounts],
        abroad: ForeignOrigins,
    ) -> None:
        """Compatriots' names are `own` words, with a dictionary for each tradition of spelling.

        Or else they are a family name and a given name, with a dictionary for each role.
        """
        self.countries, self._abroad = abroad.countries, abroad
        self._language, self._into_english = language, into_english
        self._foreign, self._words, self._dictionaries = foreign, own, dictionaries
        self._cutter, self._encode = (
            Cutter(language, into_english, alphabet),
            alphabet.notation.source.encode,
        )
        self._own = self._own_in(language)
        self._by_country = {code: self._own_in(each) for code, each in language.by_country.items()}

    def _own_in(self, language: Language) -> _Own | None:
        common = language, self._into_english, self._cutter
        if self._words:
            return OwnWords(*common, self._words, self._dictionaries)
        return FamilyAndGiven(*common, self._dictionaries) if self._dictionaries else None

    @property
    def standards(self) -> list[str]:
        return list(self._language.standards) if self._into_english else []

    @property
    def orders_names(self) -> bool:
        """Whether it knows the family name from the given name, and can put either first."""
        return self._into_english and isinstance(self._own, FamilyAndGiven)

    def strangers(self, letters: str) -> str:
        """Those that are no mere variant of one of the language's letters."""
        return "".join(each for each in letters if ord(each) not in self._language.alike)

    def parses(self, names: Sequence[Name], convention: Convention) -> list[list[Parse]]:
        """At least one for each name. Their odds add up to 1."""
        cuts = [self._cutter.cut(name.text, literally=bool(convention.standard)) for name in names]
        by_origin = defaultdict(list)
        for name, cut in zip(names, cuts, strict=True):
            if cut.tokens:
                by_origin[name.origin].append(cut)
        found: dict[str | None, Iterator[list[Parse]]] = {
            origin: (self._by_standard(cut, convention) for cut in wordy)
            if convention.standard
            else self._weighed(wordy, origin or "", convention)
            for origin, wordy in by_origin.items()
        }
        # The model copies a name that has no word.
        return [
            _likely(next(found[name.origin]))
            if cut.tokens
            else [Parse(1.0, [Word.for_model(name.text)], ("", ""))]
            for name, cut in zip(names, cuts, strict=True)
        ]

    def log_probabilities(self, names: Sequence[str]) -> list[float]:
        """How likely each is among the names in this language, foreigners' included."""
        cuts, share = list(map(self._cutter.cut, names)), self._own_share("")
        keys = [token.key for cut in cuts for token in cut.tokens]
        foreign = self._foreign.log_probabilities(keys) if keys else {}

        def mixed(as_own: float, as_foreign: float) -> float:
            return float(np.logaddexp(as_own + math.log(share), as_foreign + math.log(1 - share)))

        if self._words and keys:
            own = self._words.log_probabilities(keys)
            return [sum(mixed(own[t.key], foreign[t.key]) for t in cut.tokens) for cut in cuts]
        return [
            mixed(self._as_compatriot(cut), sum(foreign[token.key] for token in cut.tokens))
            for cut in cuts
        ]

    def _as_compatriot(self, cut: Cut) -> float:
        if not (cut.tokens and isinstance(self._own, FamilyAndGiven)):
            return -math.inf
        probability = self._own.probability_of(cut)
        return math.log(probability) if probability else -math.inf

    def _weighed(
        self, cuts: Sequence[Cut], hint: str, convention: Convention
    ) -> Iterator[list[Parse]]:
        foreign = self._foreign.log_probabilities([t.key for cut in cuts for t in cut.tokens])
        odds = 1 / self._own_share(hint) - 1
        own = self._own_parses(cuts, hint, foreign, convention, _UNLIKELY * odds)
        likely = self._abroad.likely(list(map(self._telling_words, cuts)), hint)
        target = None if self._into_english else self._language
        for cut, parses, origins in zip(cuts, own, likely, strict=True):
            parses = [each._replace(origin=self._language.origin, is_own=True) for each in parses]
            if not (parses and any(map(self._cutter.is_beyond_model, cut.tokens))):
                words = [
                    self._as_foreign(cut, token, odds * math.exp(foreign[token.key]), convention)
                    for token in cut.tokens
                ]
                parse = Parse(odds, words, cut.around, 1.0, cut.copies)
                parses += self._abroad.parses(parse, cut, origins, target)
            has_marks = self._into_english and self._language.vowel_marks
            yield list(map(self._with_vowel_marks, parses)) if has_marks else parses

    def _telling_words(self, cut: Cut) -> str:
        """Titles, initials and words that the model cannot read say nothing of an origin."""
        words = (token for token in cut.tokens if len(token.key) > 1 or not token.fixed)
        return self._encode(" ".join(t.text for t in words if not self._cutter.is_beyond_model(t)))

    def _own_share(self, hint: str) -> float:
        """Of such names, those that are compatriots'."""
        language, shares = self._language, self.countries.shares(hint)
        usual = language.own_share if self._into_english else language.own_share_in_english
        share = shares.get(language.origin, 0.0) + shares.get(ANYWHERE, 0.0) * usual
        return _AT_HOME if shares.get(language.origin, 0.0) > 0.5 else max(share, _ABROAD)

    def _own_parses(
        self,
        cuts: Sequence[Cut],
        hint: str,
        foreign: Mapping[str, float],
        convention: Convention,
        least: float,
    ) -> Iterator[list[Parse]]:
        """With no hint, letters such as traditional characters may suggest a country."""
        if (own := self._by_country.get(hint, self._own)) is None:
            yield from ([] for _ in cuts)
            return
        suggested = {} if hint else self._language.variant_letters
        for cut, parses in zip(cuts, own.parses(cuts, foreign, convention, least), strict=True):
            if suggested and any(token.folded != token.text for token in cut.tokens):
                parses = _scaled(parses, 1 - sum(suggested.values()))
                for country, share in suggested.items():
                    (more,) = self._own_parses([cut], country, foreign, convention, least)
                    parses += _scaled(more, share)
            yield parses

    def _as_foreign(self, cut: Cut, token: Token, least: float, convention: Convention) -> Word:
        """The model spells it, unless it cannot, or it is a compatriot's name beside a remark."""
        word = token.fixed
        if self._cutter.is_beyond_model(token):
            word = self._alone(cut, token, convention)
        elif self._into_english and _has_remark(cut):
            word = word or self._alone(cut, token, convention, least)
        return word or Word.for_model(token.text)

    def _by_standard(self, cut: Cut, convention: Convention) -> list[Parse]:
        # In a syllabary beside the dictionary's script, nothing shows where to cut a word.
        is_beyond = any(map(self._cutter.is_beyond_model, cut.tokens))
        is_syllabic = self._language.more_scripts and not is_beyond
        own = None if is_syllabic and len(cut.tokens) == 1 else self._own
        if isinstance(own, FamilyAndGiven) and (found := own.parses_of(cut, convention)):
            return found
        table = self._language.standard_tables[convention.standard or ""]
        words, copies = [], list(cut.copies)
        for token in cut.tokens:
            # Accents count in a standard, though a dictionary's key may lack them.
            letters = token.key if table.unread(token.folded) else token.folded
            unread = table.unread(letters)
            needs_dictionary = is_syllabic or unread or _has_remark(cut)
            word = self._alone(cut, token, convention) if needs_dictionary else None
            if word is None:
                word = Word(token.text, {table.spelled(letters, token.text) or token.text: 1.0})
                copies += filter(None, [unread])
            words.append(word)
        return [Parse(1.0, words, cut.around, 1.0, copies)]

    def _alone(
        self, cut: Cut, token: Token, convention: Convention, least: float = 0
    ) -> Word | None:
        """One word by its likeliest parse. Only beside a remark can it be a whole name."""
        if not isinstance(self._own, FamilyAndGiven):
            return None
        parses = self._own.parses_of(Cut([token], ["", ""], ["", ""], ()), convention, least)
        if not _has_remark(cut):
            parses = [each for each in parses if len(each.words) == 1]
        if not parses:
            return None
        best = max(parses, key=lambda parse: parse.odds)
        ways = product(*(word.listed.items() for word in best.words))
        spellings = (zip(*way, strict=True) for way in ways)
        return Word(
            token.text, {" ".join(texts): math.prod(chances) for texts, chances in spellings}
        )

    def _with_vowel_marks(self, parse: Parse) -> Parse:
        table = self._language.marks_table
        words = [word._replace(marks=VowelMarks.of(table, word.text)) for word in parse.words]
        return parse._replace(words=words)

    def state(self) -> State:
        return {
            "language": self._language.state(),
            "into_english": self._into_english,
            "abroad": self._abroad.state(),
            "foreign": self._foreign.state(),
            "own": self._words.state() if self._words else None,
            "dictionaries": [
                {"name": name} | each.state() for name, each in self._dictionaries.items()
            ],
        }

    @classmethod
    def restore(cls, saved: Saved, alphabet: Alphabet, origins: Origins | None) -> Self:
        language = Language.restore(saved.part("language"))
        into_english = saved.value("into_english", bool)
        foreign = Vocabulary.restore(saved.part("foreign"))
        own = Vocabulary.restore(saved.part("own")) if "own" in saved else None
        parts = saved.parts("dictionaries")
        dictionaries = {part.value("name", str): PairCounts.restore(part) for part in parts}
        abroad = ForeignOrigins.restore(saved.part("abroad"), origins)
        try:
            return cls(language, into_english, alphabet, foreign, own, dictionaries, abroad)
        except (re.error, LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as e:
            raise InconsistentState(f"its language is invalid: {e}") from None


def _has_remark(cut: Cut) -> bool:
    """Whether brackets or other signs part its words, as in 姚明 (篮球)."""
    return any(COPY in gap for gap in cut.gaps[1:-1])


def _scaled(parses: Sequence[Parse], share: float) -> list[Parse]:
    return [parse._replace(odds=parse.odds * share) for parse in parses]


def _likely(parses: list[Parse]) -> list[Parse]:
    total = sum(parse.odds for parse in parses)
    least = min(_UNLIKELY * total, max(parse.odds for parse in parses))
    kept = sorted((parse for parse in parses if parse.odds >= least), key=lambda parse: -parse.odds)
    return _scaled(kept, 1 / sum(parse.odds for parse in kept))
