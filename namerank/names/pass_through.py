"""What is no name, and is copied as it was typed: numbers, signs and words in other scripts."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain, starmap

from namerank.data.records import TrainingPair
from namerank.data.text.cleaning import visible_text
from namerank.data.text.scripts import writing_system
from namerank.names.lookalikes import in_script
from namerank.orthography.notation import Notation
from namerank.orthography.numerals import NUMERAL_LETTERS, roman_numerals, with_latin_numerals
from namerank.orthography.transforms.variants import unified
from namerank.orthography.words import WORD_SEPARATORS
from namerank.storage.state import Saved, State

# A name's shape has one of these for each character, so that patterns can work on it.
_READ, _FOREIGN, _MARK, _DIGIT, _SIGN, _GAP, _INNER = "afm0s '"
_WORD = re.compile("[^ ]+")
_LETTERS = re.compile("[af][afm]*")
_FOREIGN_LETTERS = re.compile("f[fm]*")
_NOT_LETTERS = re.compile("[0s][0sm]*")
_QUOTED = re.compile(r"(?<!\S)(['‘])\w[^'‘’]*(['’])(?!\w)")
_ORDINAL = re.compile(r"\d+[^\W\d_]{1,2}")

_SUFFIX = 2  # letters beside a number that can belong to it
_RARE_SHARE = 0.01  # of the pairs
_SIGN_SEEN, _SCRIPT_SEEN = 20, 200  # pairs that are enough, whatever their share

Span = tuple[int, int]


@dataclass(frozen=True)
class PassThrough:
    notation: Notation
    letters: str  # all that the generator knows, strays included
    scripts: list[str]  # those that it reads
    signs: str  # digits and other signs that are letters to it, like the 3 of 3ali
    reads_numbers: bool = False
    taught: tuple[str, ...] = ()  # folded words that would pass, but for training's spellings

    @classmethod
    def learn(
        cls, notation: Notation, letters: str, folded: Sequence[tuple[str, str]]
    ) -> "PassThrough":
        """A word that its target has as it is shows nothing to be a letter."""
        seen = Counter(chain.from_iterable(starmap(_kinds_in_pair, folded)))
        rare = _RARE_SHARE * len(folded)

        def is_letter(sign: str) -> bool:
            if sign.isnumeric():
                return seen["digits"] >= rare
            paired = sign == "&" or unicodedata.category(sign) in ("Ps", "Pe")
            return seen[sign] >= min(_SIGN_SEEN, rare) and (notation.keep_case or not paired)

        scripts = sorted(set(map(writing_system, letters)) - {""})
        signs = "".join(c for c in letters if not c.isalpha())
        if 2 * seen["numbers"] >= len(folded):
            return cls(notation, letters, scripts, signs, reads_numbers=True)
        usual = [each for each in scripts if seen[each] >= min(_SCRIPT_SEEN, rare)]
        return cls(notation, letters, usual or scripts, "".join(filter(is_letter, signs)))

    def taught_by(self, pairs: Iterable[TrainingPair], spelled: Collection[str]) -> "PassThrough":
        """Leave to the model those of its `spelled` words that most targets do not copy."""
        votes: Counter[str] = Counter()
        for pair in pairs:
            if self.is_plain(pair.source):
                continue
            for word, _ in self._copied_by_word(self.prepared(pair.source)):
                copied = word.strip(".").casefold() in pair.target.casefold()
                votes[self.notation.source.encode(word)] += -1 if copied else 1
        taught = sorted(word for word, vote in votes.items() if vote > 0 and word in spelled)
        return replace(self, taught=tuple(taught))

    def is_plain(self, name: str) -> bool:
        """A quick test for the usual name: one word that has nothing to copy or to repair."""
        is_word = name.isascii() and name.isalpha() and "LATIN" in self.scripts
        return is_word and bool(name.strip(NUMERAL_LETTERS))

    def prepared(self, name: str) -> str:
        """The name in which `spans` looks: as typed, but with Latin letters in its numerals."""
        name = visible_text(name)
        may_mix = "CYRILLIC" in self.scripts or "GREEK" in self.scripts
        return with_latin_numerals(name) if may_mix and not self.notation.keep_case else name

    @property
    def unread_letters(self) -> set[str]:
        """What the taught words have that would pass through anywhere else."""
        letters = "".join(map(self.notation.source.undo, self.taught))
        return {c for c in letters if self.shape(c) in (_FOREIGN, _DIGIT, _SIGN)}

    def spans(self, name: str) -> list[Span]:
        """What to copy of a name, in order. Two spans have something to read between them."""
        found: list[Span] = []
        for _, spans in self._copied_by_word(name):
            for start, end in sorted(spans):
                if found and not _LETTERS.search(self.shape(name[found[-1][1] : start])):
                    start, last = found.pop()
                    end = max(end, last)
                found.append((start, end))
        return found

    def repaired(self, name: str) -> str:
        """The name with the look-alikes in its words replaced."""
        shape = self.shape(name)
        if _FOREIGN not in shape and len(self.scripts) < 2:
            return name
        for run in reversed(list(_LETTERS.finditer(shape))):
            start, end = run.span()
            name = name[:start] + (self._readable(name[start:end]) or name[start:end]) + name[end:]
        return name

    def shape(self, name: str) -> str:
        return name.translate(self._shapes)

    def separators_around(self, name: str, span: Span) -> Span:
        """The span with the separators beside it, less any that is a letter of the next word."""

        def is_separator(at: int, outward: int) -> bool:
            kind, beyond = self.shape(name[at]), self.shape(name[at + outward : at + outward + 1])
            is_letter = (
                beyond in (_READ, _MARK) and self.notation.source.encode(name[at]) in self.letters
            )
            return kind == _GAP or (kind == _INNER and not is_letter)

        start, end = span
        while start > 0 and is_separator(start - 1, -1):
            start -= 1
        while end < len(name) and is_separator(end, 1):
            end += 1
        return start, end

    def _copied_by_word(self, name: str) -> Iterator[tuple[str, list[Span]]]:
        shape = self.shape(name)
        others = [] if self.notation.keep_case else [*roman_numerals(name), *_quotes(name)]
        if not (others or _FOREIGN in shape or _DIGIT in shape or _SIGN in shape):
            return
        for word in _WORD.finditer(shape):
            start, end = word.span()
            spans = [(start + a, start + b) for a, b in self._in_word(name[start:end], word[0])]
            spans += [span for span in others if start <= span[0] < end]
            if spans and self.notation.source.encode(name[start:end]) not in self._taught:
                yield name[start:end], spans

    def _in_word(self, word: str, shape: str) -> Iterator[Span]:
        is_number = _READ not in shape and not self.reads_numbers
        for run in _NOT_LETTERS.finditer(shape):
            if is_number or not all(
                c in self.signs for c in self.notation.source.encode(word[run.start() : run.end()])
            ):
                yield run.span()
        for run in _LETTERS.finditer(shape):
            start, end = run.span()
            letters = word[start:end]
            if self._belongs_to_number(word[:start], letters, word[end:]):
                yield start, end
            elif _FOREIGN in run[0] and not self._readable(letters):
                script = _scripts_of(letters)[0]
                if script not in self.scripts and in_script(letters, script):
                    yield start, end
                else:
                    yield from (
                        each.span() for each in _FOREIGN_LETTERS.finditer(shape, start, end)
                    )

    def _belongs_to_number(self, before: str, letters: str, after: str) -> bool:
        """As in 21st, 1º and R2D2, but not Li2 or 14世."""
        digits = (c for c in before[-1:] + after[:1] if c.isdecimal())
        if len(letters) > _SUFFIX or all(
            self.notation.source.encode(c) in self.signs for c in digits
        ):
            return False
        return letters.isupper() or (
            letters.islower() and (before.isdecimal() or len(letters) == 1)
        )

    def _readable(self, letters: str) -> str | None:
        """The letters in the one of their own scripts that the model reads, if they can be."""
        present = _scripts_of(letters)
        if len(present) > 1 and "KATAKANA" in present and set(present) <= set(self.scripts):
            return letters  # Japanese mixes its scripts in a word
        spellings = (
            in_script(letters, each, self._knows) for each in present if each in self.scripts
        )
        return next(filter(None, spellings), None)

    def _knows(self, character: str) -> bool:
        return self.notation.source.fold(character) in self.letters

    @cached_property
    def _taught(self) -> frozenset[str]:
        return frozenset(self.taught)

    @cached_property
    def _shapes(self) -> "_Shapes":
        return _Shapes(self.scripts)

    def state(self) -> State:
        return {
            "scripts": self.scripts,
            "signs": self.signs,
            "reads_numbers": self.reads_numbers,
            "taught": list(self.taught),
        }

    @classmethod
    def restore(cls, saved: Saved, notation: Notation, letters: str) -> "PassThrough":
        scripts, signs = saved.texts("scripts"), saved.value("signs", str)
        reads_numbers, taught = saved.value("reads_numbers", bool), tuple(saved.texts("taught"))
        return cls(notation, letters, scripts, signs, reads_numbers, taught)


class _Shapes(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, scripts: list[str]) -> None:
        self._scripts = scripts

    def __missing__(self, code: int) -> str:
        usual = unified(chr(code)) or " "
        plain = unicodedata.normalize("NFKC", usual)
        category = unicodedata.category(usual[0])
        if plain in WORD_SEPARATORS:
            kind = _GAP
        elif plain in ("'", ".", "`"):
            kind = _INNER
        elif category[0] == "N":
            kind = _DIGIT
        elif script := _script_as_read(chr(code)):
            kind = _READ if script in self._scripts else _FOREIGN
        else:
            kind = _MARK if category[0] in "LM" or category == "Cf" else _SIGN
        self[code] = kind
        return kind


def _quotes(name: str) -> list[Span]:
    """Single quotes around a part of a name, as against apostrophes."""
    quoted = _QUOTED.search(name) if " " in name else None
    return [quoted.span(1), quoted.span(2)] if quoted else []


@cache
def _script_as_read(character: str) -> str:
    """A radical is no letter to Unicode, but is read as its Han character."""
    usual = unified(character)[:1] or " "
    is_kangxi = "\u2f00" <= usual <= "\u2fdf"
    return writing_system(unicodedata.normalize("NFKC", usual) if is_kangxi else usual)


def _scripts_of(letters: str) -> list[str]:
    """The commonest first."""
    return [each for each, _ in Counter(filter(None, map(_script_as_read, letters))).most_common()]


def _kinds_in_pair(source: str, target: str) -> Collection[str]:
    if source.isascii() and source.isalpha():
        return () if source in target else ("LATIN",)
    return {kind for word in source.split() if word not in target for kind in _kinds_in(word)}


def _kinds_in(word: str) -> Iterator[str]:
    """The scripts and signs of a folded word, and whether it is a number or has digits."""
    if word.isascii() and word.isalpha():
        yield "LATIN"
        return
    yield from (writing_system(c) or c for c in set(word))
    if any(map(str.isnumeric, word)) and not _ORDINAL.fullmatch(word):
        yield "digits" if any(map(str.isalpha, word)) else "numbers"
