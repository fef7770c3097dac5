"""Restoring capitals as the training targets have them: van Dam, O'Neil, McDonald, Il'ya."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

from namerank.data.text.cleaning import composed
from namerank.orthography.numerals import is_folded_numeral
from namerank.orthography.transforms.variants import with_small_i
from namerank.orthography.words import COPY_IN_WORD
from namerank.storage.state import Saved, State

_APOSTROPHES = "'’‘`ʹʻʼʾʿ"
_LETTER = rf"(?:[^\W\d_{_APOSTROPHES}]|{COPY_IN_WORD})"
_WORD = re.compile(rf"{_LETTER}(?:{_LETTER}|[\u0300-\u036f]|[{_APOSTROPHES}]+(?={_LETTER}))*")
_LONGEST_PREFIX = 4  # Fitz
_UPPER, _LOWER = "upper", "lower"
_INSIDE = "inside"  # the context of any letter but a word's first
_NUMERAL = "numeral"  # that of a Roman numeral's letters

_Contexts = tuple[str, ...]  # one context, and then the more general ones that it backs off to
_Votes = defaultdict[_Contexts, Counter[str]]


class _Word(NamedTuple):
    text: str
    before: str  # ^ at the start, a hyphen, a full stop, 0 for a digit, or else a space
    after: str  # $ at the end, a hyphen, or else a space

    @classmethod
    def at(cls, found: re.Match[str]) -> "_Word":
        before = found.string[: found.start()].rstrip(_APOSTROPHES)[-1:] or "^"
        after = found.string[found.end() :].lstrip(_APOSTROPHES + ".")[:1] or "$"
        before = before if before in "^-." else "0" if before.isdigit() else " "
        return cls(found[0], before, after if after in "$-" else " ")


@dataclass(frozen=True)
class Casing:
    """A word that training has is written as it was there. Any other goes letter by letter."""

    letters: dict[str, str]  # "upper" or "lower", by context
    words: dict[str, str]  # those that the letters' contexts would miswrite, by context
    dotless: bool  # whether I is the capital of ı

    @classmethod
    def learn(cls, targets: Iterable[str], dotless: bool) -> "Casing | None":
        """From distinct, composed targets. None if they are written in small letters."""
        cased = [target for target in targets if target.lower() != target.upper()]
        styles = Counter(map(_style, cased))
        style = max(styles, key=lambda each: (styles[each], each != _LOWER), default=_LOWER)
        if style == _LOWER:
            return None
        # One name typed all in capitals says nothing of how its words are written.
        usual = (target for target in cased if _style(target) == style)
        words = Counter(_Word.at(word) for target in usual for word in _WORD.finditer(target))
        by_letter = cls(_rules(_letter_votes(words, style, dotless), _LOWER), {}, dotless)
        return cls(by_letter.letters, _rules(by_letter._word_votes(words), ""), dotless)

    def _word_votes(self, words: Counter[_Word]) -> _Votes:
        """An empty vote is for going letter by letter."""
        votes: _Votes = defaultdict(Counter)
        for word, count in words.items():
            small = word._replace(text=lower(word.text, self.dotless))
            written = "" if self._by_letter(small) == word.text else word.text
            holds_anywhere = not written.islower() and len(written) > 2  # unlike van, and XI
            for contexts in _backing_off(_word_contexts(small)):
                vote = written if holds_anywhere or contexts[0] != small.text else ""
                votes[contexts][vote] += count
        return votes

    def write(self, smalls: list[str]) -> list[str]:
        """Composed texts in small letters, cased. Candidates share most of their words."""
        known, needs_care = self._known_words, self._needs_care

        def is_usual(small: str) -> bool:
            return small.isalpha() and small not in known and not needs_care.match(small)

        @functools.cache
        def initial(letter: str, before: str = "") -> str:
            return self._with_initial(_Word(letter, before or "^", "$"))

        @functools.cache
        def piece(small: str, before: str, after: str) -> str:
            """Text between spaces or ends. What stands beyond a space does not matter to a word."""
            if is_usual(small) and not is_folded_numeral(small):
                return initial(small[0], before) + small[1:]
            spaced = _WORD.sub(self._written, before + small + after)
            return spaced[len(before) : len(spaced) - len(after)]

        def by_pieces(small: str) -> str:
            if small.upper() == small:
                return small
            if " " not in small:
                return _WORD.sub(self._written, small)
            first, *inner, last = small.split(" ")
            inner = [piece(each, " ", " ") for each in inner]
            return " ".join([piece(first, "", " "), *inner, piece(last, " ", "")])

        return [
            initial(small[0]) + small[1:] if is_usual(small) else by_pieces(small)
            for small in smalls
        ]

    @functools.cached_property
    def _known_words(self) -> frozenset[str]:
        return frozenset(context.partition("\t")[0] for context in self.words)

    def _written(self, found: re.Match[str]) -> str:
        word = _Word.at(found)
        return _first(self.words, _word_contexts(word)) or self._by_letter(word)

    def _by_letter(self, word: _Word) -> str:
        text = word.text
        if _is_numeral(word) and self.letters.get(_NUMERAL) == _UPPER:
            return text.upper()
        if self._needs_care.match(text):
            cases = (_first(self.letters, _letter_contexts(word, at)) for at in range(len(text)))
            letters = (
                self._upper(c) if case == _UPPER else c for c, case in zip(text, cases, strict=True)
            )
            return composed("".join(letters))
        return self._with_initial(word)

    def _with_initial(self, word: _Word) -> str:
        if _first(self.letters, _letter_contexts(word, 0)) == _UPPER:
            return composed(self._upper(word.text[0]) + word.text[1:])
        return word.text

    @functools.cached_property
    def _needs_care(self) -> re.Pattern[str]:
        """Matches from the start of the words that may have a capital inside."""
        if self.letters.get(_INSIDE) == _UPPER:
            return re.compile("")
        prefixes = {context.split("\t")[1] for context in self.letters if context[:6] == "prefix"}
        starts = "|".join(map(re.escape, prefixes)) or "(?!)"
        return re.compile(f"{starts}|[^{_APOSTROPHES}]*+[{_APOSTROPHES}]")

    def _upper(self, letter: str) -> str:
        """ß stays, and ı where I is not its capital: they would be read back as other letters."""
        capital = "İ" if self.dotless and letter == "i" else letter.upper()
        return capital if lower(capital, self.dotless) == letter.replace("ς", "σ") else letter

    def state(self) -> State:
        return asdict(self)

    @classmethod
    def restore(cls, saved: Saved) -> "Casing":
        letters = saved.table("letters")
        saved.require(all("\t" in each or each[:6] != "prefix" for each in letters), "letters")
        return cls(letters, saved.table("words"), saved.value("dotless", bool))


def lower(text: str, dotless: bool) -> str:
    return (with_small_i(text) if dotless else text).lower()


def _style(target: str) -> str:
    return _UPPER if target.isupper() else _LOWER if target.islower() else "mixed"


def _letter_votes(words: Iterable[_Word], style: str, dotless: bool) -> _Votes:
    votes: _Votes = defaultdict(Counter)
    for word in words:
        if _is_numeral(word._replace(text=word.text.lower())):
            votes[_NUMERAL,][_UPPER if word.text.isupper() else _LOWER] += 1
        if style != _UPPER and len(word.text) > 1 and word.text.isupper():
            continue  # an acronym or a numeral
        small = word._replace(text=lower(word.text, dotless))
        if word.text.islower() and word.before != "-" and word.after != "$":
            continue  # a particle, which is known as a word
        for at, letter in enumerate(word.text):
            if letter.lower() == letter.upper():
                continue
            own = _letter_contexts(small, len(lower(word.text[:at], dotless)))
            for contexts in [own] if own[0].startswith("elided") else _backing_off(own):
                votes[contexts][_LOWER if letter.islower() else _UPPER] += 1
    return votes


def _is_numeral(word: _Word) -> bool:
    return word.before == " " and is_folded_numeral(word.text)


def _backing_off(contexts: _Contexts) -> Iterator[_Contexts]:
    return (contexts[at:] for at in range(len(contexts)))


def _rules(votes: _Votes, default: str) -> dict[str, str]:
    """What wins in each context, where that beats what backing off would give."""
    rules: dict[str, str] = {}
    for contexts in sorted(votes, key=len):
        backed_off = _first(rules, contexts[1:])
        best, count = votes[contexts].most_common(1)[0]
        if count > votes[contexts][default if backed_off is None else backed_off]:
            rules[contexts[0]] = best
    return rules


def _letter_contexts(word: _Word, at: int) -> _Contexts:
    text, prefix = word.text, word.text[:at]
    if at == 0:
        if word.before == "0":
            return "first\t0", _INSIDE
        general = f"first\t{word.before}", "first"
        elided = text[1:2] in tuple(_APOSTROPHES)
        return (f"elided\t{word.before}\t{text[0]}", *general) if elided else general
    contexts = [f"prefix\t{prefix}\t{text[at]}", f"prefix\t{prefix}"]
    if prefix[-1] in _APOSTROPHES:
        kind = "elision" if at == 2 else "apostrophe"  # O'Neil says nothing of Il'ya
        return f"prefix\t{prefix[:-1]}\t'", kind, _INSIDE
    return (*contexts, _INSIDE) if 2 <= at <= _LONGEST_PREFIX else (_INSIDE,)


def _word_contexts(word: _Word) -> _Contexts:
    """The moon of Ki-moon and the van of van Dam say nothing of Moon, or of Van as a last word."""
    exact = "\t".join(word)
    return (exact,) if word.before in "-0" else (exact, f"{word.text}\t{word.after}", word.text)


def _first(rules: Mapping[str, str], contexts: Sequence[str]) -> str | None:
    for context in contexts:
        if context in rules:
            return rules[context]
    return None
