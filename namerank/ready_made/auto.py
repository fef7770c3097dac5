"""`auto-en`: each name goes to the models of the languages that it may be in.

Its letters rule languages out, and an origin can settle the rest. Otherwise each model says how
likely the name is in its language, and their candidates are added up by those chances.
"""

import math
import re
import threading
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any

from namerank.data.errors import NamerankError
from namerank.data.lists import RankedList
from namerank.data.text.cleaning import visible_text
from namerank.data.text.scripts import LATIN, script_families, script_family
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.answers import Answer
from namerank.model.decoding import Decoding
from namerank.model.guesses import characters_of
from namerank.model.model import Model
from namerank.model.whole_names import added_up, answered, bare, chances_of
from namerank.names.countries import Countries
from namerank.names.language import Language
from namerank.names.lookalikes import in_script
from namerank.names.name import Name
from namerank.ready_made import catalogue
from namerank.ready_made.latin_letters import foreign_letters, in_latin_letters
from namerank.ready_made.loading import load_ready_made
from namerank.ready_made.scripts import letters_of, likely_writers, writings

RULE_TABLE, UNCHANGED = "anyascii", "unchanged"  # what answers when no model does

_UNLIKELY = 0.05  # a language with a smaller chance is not worth a second reading
_TWO_SCRIPTS = 0.5  # such a name may be a slip, or hold a remark, so a person should see it
_WORD = re.compile(r"[^\s(),/;-]+")

_Chances = Mapping[str, float]  # by language, the likeliest first


def model_of(code: str) -> str:
    return f"{code}-{catalogue.ENGLISH}"


class AutoModel:
    """It loads each model when a name first needs it. Threads can share it."""

    def __init__(self) -> None:
        self._models: dict[str, Model] = {}
        self._loading = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), ()

    def model(self, code: str) -> Model:
        with self._loading:
            if code not in self._models:
                self._models[code] = load_ready_made(model_of(code))
            return self._models[code]

    @cached_property
    def countries(self) -> Countries:
        return Countries.read(catalogue.ORIGINS)[0]

    @cached_property
    def standards(self) -> list[str]:
        listed = (each for model in catalogue.ready_made_models() for each in model.standards)
        return list(dict.fromkeys(listed))

    def languages(self, names: Sequence[Name], least: Sequence[float] = ()) -> list[_Chances]:
        """For each name; none if no model reads its script.

        `least` has the odds for each, against its likeliest language, that another must reach.
        """
        letters = [letters_of(name.text) for name in names]
        found = [
            self._settled(likely_writers(each), name.origin)
            for name, each in zip(names, letters, strict=True)
        ]
        logs: list[dict[str, float]] = [dict.fromkeys(codes, 0.0) for codes in found]
        for code, places in by_language([codes if codes[1:] else [] for codes in found]).items():
            parser = self.model(code).parser
            assert parser
            scores = parser.log_probabilities([names[at].text for at in places])
            for at, score in zip(places, scores, strict=True):
                logs[at][code] = score + writings()[code].log_odds(letters[at])
        return list(map(_likeliest, logs, least or repeat(_UNLIKELY)))

    def _settled(self, codes: list[str], origin: str | None) -> list[str]:
        """The language of most people from there, if it is one of these."""
        if not (origin and codes[1:]):
            return codes
        shares = self.countries.shares(origin)
        return [code for code in codes if shares.get(self._origins[code], 0) > 0.5] or codes

    @cached_property
    def _origins(self) -> dict[str, str]:
        return {code: Language.read(catalogue.language_file(code)).origin for code in writings()}


@dataclass(frozen=True)
class AutoDecoding:
    """What one call uses of `auto-en`. An option goes to those models that have it."""

    auto: AutoModel
    rerank: bool = True
    fast: bool = False
    standard: str | None = None
    given_first: bool = False

    def __post_init__(self) -> None:
        if self.standard is not None and self.standard not in self.auto.standards:
            remedy = f"choose from {', '.join(self.auto.standards)}"
            raise NamerankError(f"this model has no standard {self.standard!r}; {remedy}")

    def decoding(self, code: str) -> Decoding:
        model = self.auto.model(code)
        return model.decoding(
            rerank=self.rerank,
            fast=self.fast,
            standard=self.standard if self.standard in model.standards else None,
            given_first=self.given_first and bool(model.parser and model.parser.orders_names),
        )

    def answered(self, names: Sequence[Name], n: int) -> list[RankedList]:
        repaired = [name._replace(text=without_lookalikes(name.text)) for name in names]
        prepared = list(map(self._in_one_script, repaired))
        languages = self.auto.languages(prepared)
        lists: list[dict[str, RankedList]] = [{} for _ in names]
        for code, places in by_language(languages).items():
            # Lists are added up whole, so that `n` changes no probability.
            for is_mixed in (False, True):
                some = [at for at in places if (len(languages[at]) > 1) == is_mixed]
                depth = MAX_CANDIDATES if is_mixed else n
                asked = [prepared[at] for at in some]
                found = answered(self.decoding(code), asked, depth) if asked else []
                for at, ranked in zip(some, found, strict=True):
                    lists[at][code] = ranked._replace(model=model_of(code))
        finished = [
            _finished(name.text, self._mixed(own, chances, n) if own else _unread(a.text, b.text))
            for name, a, b, own, chances in zip(
                names, repaired, prepared, lists, languages, strict=True
            )
        ]
        return list(map(self._with_confidence_by_script, repaired, finished))

    def _with_confidence_by_script(self, name: Name, whole: RankedList) -> RankedList:
        """The main script's model has none in what it copied, though another has answered that."""
        if whole.confidence or not _has_two_scripts(name.text):
            return whole
        by_script = defaultdict(list)
        for word in _WORD.findall(name.text):
            by_script[frozenset(script_families(word))].append(word)
        if any(len(scripts) != 1 for scripts in by_script):
            return whole
        parts = self.answered([name._replace(text=" ".join(w)) for w in by_script.values()], 1)
        written = set(_WORD.findall(whole.texts[0].lower()))
        if not all(written.issuperset(_WORD.findall(each.texts[0].lower())) for each in parts):
            return whole
        confidence = _TWO_SCRIPTS * math.prod(each.confidence or 0.0 for each in parts)
        copied = characters_of(each.copied for each in parts)
        return whole._replace(confidence=round(confidence, 8), copied=copied)

    def _mixed(self, lists: Mapping[str, RankedList], chances: _Chances, n: int) -> RankedList:
        if len(lists) == 1:
            return next(iter(lists.values()))
        weighed = {
            code: chances_of(
                Answer(each.source, [*each.texts], [*each.probabilities], each.confidence or 0.0),
                chances[code],
            )
            for code, each in lists.items()
        }
        every = [each for code in chances for each in weighed[code]]
        answer = added_up("", every, 1 if self.standard else MAX_CANDIDATES)
        first = bare(answer.texts[0])
        best = max(chances, key=lambda code: sum(p for t, p in weighed[code] if bare(t) == first))
        return lists[best]._replace(
            texts=answer.texts[:n],
            probabilities=answer.probabilities[:n],
            confidence=round(answer.confidence, 8),
        )

    def _in_one_script(self, name: Name) -> Name:
        """Words in a second script are answered first, and the main script's model copies them."""
        if not _has_two_scripts(name.text):
            return name
        main = _main_script(name.text)

        def answer(word: re.Match[str]) -> str:
            if _main_script(word[0]) in (main, ""):
                return word[0]
            return self.answered([Name(word[0], name.origin)], 1)[0].texts[0]

        return name._replace(text=_WORD.sub(answer, name.text))


def by_language(languages: Sequence[Sequence[str] | _Chances]) -> dict[str, list[int]]:
    """The places of the names that each language has."""
    places = defaultdict(list)
    for at, codes in enumerate(languages):
        for code in codes:
            places[code].append(at)
    return places


def _likeliest(logs: Mapping[str, float], least: float) -> _Chances:
    if len(logs) < 2:
        return dict.fromkeys(logs, 1.0)
    best = max(logs.values())
    odds = {code: math.exp(logs[code] - best) for code in sorted(logs, key=lambda c: -logs[c])}
    kept = {code: each for code, each in odds.items() if each >= least}
    return {code: each / sum(kept.values()) for code, each in kept.items()}


def _main_script(text: str) -> str:
    """That of most of its letters which are not Latin, if it has any."""
    counts = Counter(map(script_family, foreign_letters(text)))
    return counts.most_common(1)[0][0] if counts else ""


def _has_two_scripts(text: str) -> bool:
    return len(script_families(text)) > 1


def without_lookalikes(text: str) -> str:
    """John, typed with a Cyrillic о, is a Latin word."""

    def repaired(found: re.Match[str]) -> str:
        word = found[0]
        is_latin = sum(script_family(c) == LATIN for c in word) > len(foreign_letters(word))
        return (is_latin and in_script(word, LATIN)) or word

    return _WORD.sub(repaired, text) if _has_two_scripts(text) else text


def _unread(name: str, prepared: str) -> RankedList:
    """A name that no model reads as a whole. One in Latin letters is right as it is."""
    is_latin = not foreign_letters(name)
    confidence = float(is_latin and any(map(str.isalpha, name)))
    model = UNCHANGED if is_latin else RULE_TABLE
    return RankedList(name, [visible_text(prepared)], [1.0], confidence, None, model)


def _finished(source: str, ranked: RankedList) -> RankedList:
    """With the name as it was typed, and Latin letters for all that was copied."""
    copied = "".join(c for c in ranked.copied if c in source and in_latin_letters(c) == c)
    ranked = ranked._replace(source=source, copied=copied)
    if "".join(ranked.texts).isascii():
        return ranked
    chances: Counter[str] = Counter()
    for text, probability in zip(ranked.texts, ranked.probabilities, strict=True):
        chances[in_latin_letters(text)] += probability  # type: ignore[assignment]
    texts, probabilities = zip(*chances.most_common(), strict=True)
    by_table = foreign_letters(ranked.texts[0])
    return ranked._replace(
        texts=texts,
        probabilities=probabilities,
        confidence=0.0 if by_table else ranked.confidence,
        guessed=characters_of([ranked.guessed, by_table]),
    )
