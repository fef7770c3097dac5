"""Fitting a typed name to what a model was trained on."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.records import TrainingPair
from namerank.data.text.cleaning import clean_text, visible_text
from namerank.data.text.lines import by_lines
from namerank.data.text.scripts import HAN
from namerank.names.name import COPY_MARK, Name, SplitName
from namerank.names.pass_through import PassThrough
from namerank.names.stand_ins import StandIns
from namerank.orthography.notation import Notation
from namerank.orthography.side import Side
from namerank.orthography.transforms.syllable_parts import main_script, whole_letters
from namerank.orthography.transforms.symbols import Symbols
from namerank.orthography.transforms.variants import unified
from namerank.orthography.words import COPY, COPY_IN_WORD, GAPS, HYPHENS, WORD_SEPARATORS
from namerank.storage.state import Saved, State

_COMMAS = "،、"
_SEPARATORS = GAPS + "-'.," + _COMMAS
_REPEATED_GAP = re.compile(rf"([{GAPS}])\1+")
_GAP_OF_SCRIPT = {HAN: "·", "KATAKANA": "・", "HIRAGANA": "・"}
_WELL_SEEN = 20  # pairs, or one in a hundred, for a separator to be decoded like a letter
_TITLES = 3  # the fewest from which a word's translation or omission is learned
_OTHER_WIDTHS = re.compile("[\uff01-\uffee\u2160-\u217f]+")  # and Roman numerals in one character
_PARTS_WORDS = re.compile(r"[\s\d/\\&+;:,_-]")


@dataclass(frozen=True)
class Alphabet:
    notation: Notation
    letters: str  # those that the generator can read, commonest first, none of them split
    joiners: dict[str, str]  # what stands in the target for each separator
    # Where names are taken word by word, the separators among the letters. Their joiners are used
    # only beside something that the model cannot read.
    separators: str
    passing: PassThrough
    fallback: Side | None = None  # another way to fold a name that has unknown letters

    @classmethod
    def learn(
        cls, notation: Notation, pairs: Lists, derivations: Lists, *, split_at: str = ""
    ) -> "Alphabet":
        """From the folded pairs, and those that a generator learns. Names are cut at `split_at`."""
        joiners, rare = _joiners(derivations, notation)
        rare |= set(split_at)
        letters = "".join(c for c in _commonest_first(derivations) if c not in rare)
        return cls(notation, letters, joiners, "", _passing(notation, letters, pairs))

    @classmethod
    def of_full_names(cls, notation: Notation, names: Lists, words: Lists) -> "Alphabet":
        """From folded full names, and the pairs of words that a generator learns from."""
        joiners, rare = _joiners(names, notation)
        gaps = [c for c in _commonest_first(names) if c in GAPS and c not in rare]
        separators = "".join(gaps + [c for c in WORD_SEPARATORS if c not in GAPS])
        letters = "".join(c for c in _commonest_first(words) if c not in rare) + separators
        # A title is known with its full stop, though no operation may have one.
        if "." not in letters and np.count_nonzero(names.sources.symbols == ord(".")) >= _TITLES:
            letters += "."
        return cls(notation, letters, joiners, separators, _passing(notation, letters, names))

    def taught_by(self, pairs: Iterable[TrainingPair], spelled: Collection[str]) -> "Alphabet":
        """Words that would pass through stay whole if the model has them `spelled`."""
        passing = self.passing.taught_by(pairs, spelled)
        remembered = passing.unread_letters - self._known if self.separators else ()
        letters = self.letters + "".join(sorted(remembered))
        return replace(self, letters=letters, passing=replace(passing, letters=letters))

    def normalise(self, name: str) -> str:
        """The folded name, with known letters in place of unknown ones wherever some will do."""
        return self._plain_word(name) or self.notation.source.apply(self._read(name))

    def _plain_word(self, name: str) -> str | None:
        """The usual name, folded: a word of known letters, which no other rule would touch."""
        if not self.passing.is_plain(name) or self.notation.source.symbols:
            return None
        folded = self.notation.source.fold(name)
        return folded if self._known.issuperset(folded) else None

    def _read(self, name: str) -> str:
        """Only folded, since that is how a name is cut and its unknown letters are copied."""
        if symbols := self.notation.source.symbols:
            return "".join(self._symbol(symbols, each) for each in clean_text(name).split())
        name = self.passing.repaired(name)
        folded = self.notation.source.fold(name)
        if self._known.issuperset(folded):
            return folded
        if self.fallback and self._known.issuperset(other := self.fallback.fold(name)):
            return other
        return self._stand_ins.known(folded) or folded

    def split(self, name: Name, *, whole: bool = False) -> SplitName:
        """The normalised name, cut into parts at what is not to be read, unless `whole`."""
        text = name.text
        if whole:
            return SplitName(name, (self.normalise(text),))
        if word := self._plain_word(text):
            return SplitName(name, (word,))
        split = self._split(name)
        if split.copies:
            return split
        typed = set(self.notation.source.fold(self.passing.repaired(text)))
        replaced = typed.difference(*map(self.notation.source.undo, split.parts))
        return split._replace(stand_ins="".join(sorted(filter(str.isalpha, replaced))))

    def _split(self, name: Name) -> SplitName:
        text = name.text
        normal, copies = self._without_copies(self.passing.prepared(text))
        has_word = normal.strip(self.separators) or not normal
        if has_word and self._known.issuperset(normal):
            return SplitName(name, (self.notation.source.apply(normal),))
        pieces = self._words.split(normal)
        words, between = pieces[1::2], pieces[::2]
        if not words:
            return SplitName(name, (), (COPY,), (_plain_width(visible_text(text)),))
        # A letter with no stand-in is copied too.
        given, copies = iter(copies), []
        for character in "".join(between):
            if character not in self._joiners:
                copies.append(
                    next(given) if COPY_MARK.match(character) else _typed(character, text)
                )
        around = list(map(self._join, between))
        around[0], around[-1] = around[0].lstrip(GAPS), around[-1].rstrip(GAPS)
        return SplitName(name, list(map(self.notation.source.apply, words)), around, copies)

    def _without_copies(self, name: str) -> tuple[str, list[str]]:
        """The name as read, with a mark for each thing that passes through, and those things."""
        if symbols := self.notation.source.symbols:
            letters = [(self._symbol(symbols, clean_text(each)), each) for each in name.split()]
            normal = "".join(c if c in self._known else COPY_IN_WORD for c, _ in letters)
            return normal, [each for c, each in letters if c not in self._known]
        marked, copies = self.marked(name)
        return self._read(marked), copies

    def marked(self, name: str) -> tuple[str, list[str]]:
        """A prepared name with a COPY_MARK for each thing that passes through, and those things."""
        marked, copies, done = "", [], 0
        for span in self.passing.spans(name):
            start, end = self.passing.separators_around(name, span)
            start = max(start, done)
            before = "".join(map(self._beside_copy, name[start : span[0]]))
            after = "".join(map(self._beside_copy, name[span[1] : end]))
            copy = before + _plain_width(name[slice(*span)]) + after
            in_word = start > 0 and end < len(name) and not _parts_words(copy)
            if in_word and len(copy) == 1:
                copy = unified(copy)
            marked += name[done:start] + (COPY_IN_WORD if in_word else COPY)
            copies.append(copy)
            done = end
        return marked + name[done:], copies

    def _symbol(self, symbols: Symbols, symbol: str) -> str:
        """Its letter. In another case it is the same symbol only if the model has it in one."""
        letter = symbols.letter(symbol)
        if letter in self._known or self.notation.keep_case:
            return letter
        alike = [c for c in self.letters if symbols.text(c).casefold() == symbol.casefold()]
        return alike[0] if len(alike) == 1 else letter

    def _beside_copy(self, separator: str) -> str:
        """It stays as it was typed, unless only the source's script has it."""
        plain = unicodedata.normalize("NFKC", separator)
        if separator in "־׳":
            return unified(separator)
        if separator.isascii() or plain not in GAPS + _COMMAS:
            return _plain_width(separator)
        return self._joiners.get(plain, " ")

    def _join(self, text: str) -> str:
        joined = "".join(self._joiners.get(c, COPY if c == COPY else COPY_IN_WORD) for c in text)
        return _REPEATED_GAP.sub(r"\1", joined)

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self.letters)

    @cached_property
    def _stand_ins(self) -> StandIns:
        return StandIns(self.letters, by_word=bool(self.separators))

    @cached_property
    def _words(self) -> re.Pattern[str]:
        inner = re.escape(self.letters)
        edge = re.escape("".join(c for c in self.letters if c not in self.separators))
        return re.compile(f"([{edge}](?:[{inner}]*[{edge}])?)" if edge else "(?!)")

    @cached_property
    def _joiners(self) -> dict[str, str]:
        return dict.fromkeys(_COMMAS, self.joiners.get(",", ",")) | self.joiners

    def state(self) -> State:
        return {
            "letters": self.letters,
            "joiners": self.joiners,
            "separators": self.separators,
            "passing": self.passing.state(),
            "fallback": self.fallback.state() if self.fallback else None,
        }

    @classmethod
    def restore(cls, saved: Saved, notation: Notation) -> "Alphabet":
        letters, separators = saved.value("letters", str), saved.value("separators", str)
        passing = PassThrough.restore(saved.part("passing"), notation, letters)
        fallback = Side.restore(saved.parts("fallback")) if "fallback" in saved else None
        return cls(notation, letters, saved.table("joiners"), separators, passing, fallback)


def _passing(notation: Notation, letters: str, pairs: Lists) -> PassThrough:
    sources = by_lines(notation.source.joined, pairs.sources.texts())
    targets = by_lines(notation.target.joined, pairs.targets.texts())
    return PassThrough.learn(notation, letters, list(zip(sources, targets, strict=True)))


def _plain_width(typed: str) -> str:
    return _OTHER_WIDTHS.sub(lambda run: unicodedata.normalize("NFKC", run[0]), typed)


def _parts_words(copy: str) -> bool:
    """Whether what follows is a new word, as after the slash of a/b and not the # of an#a."""
    paired = any(unicodedata.category(c) in ("Ps", "Pe", "Pi", "Pf") or c.isalpha() for c in copy)
    return paired or bool(_PARTS_WORDS.search(copy))


def _typed(letter: str, name: str) -> str:
    """A folded letter in the case that the name has it in."""
    return letter.upper() if letter.upper() in name and letter not in name else letter


def _commonest_first(pairs: Lists) -> list[str]:
    counts = Counter("".join(pairs.sources.texts()))
    return whole_letters(letter for letter, _ in counts.most_common())


def _joiners(pairs: Lists, notation: Notation) -> tuple[dict[str, str], set[str]]:
    """What the targets have for each separator, and the separators that are too rare to learn."""
    script = main_script(pairs.targets)
    written: defaultdict[str, Counter[str]] = defaultdict(Counter)
    separators = set(_SEPARATORS)
    for source, target in zip(pairs.sources.texts(), pairs.targets.texts(), strict=True):
        if separators.isdisjoint(source):
            continue
        for separator in sorted(separators.intersection(source)):
            between = [c for c in target if c in separators]
            written[separator][separator if separator in between else "".join(between[:1])] += 1
    # What ＝ becomes, such as a hyphen, says little of a space.
    gaps = sum((written[gap] for gap in GAPS if gap not in HYPHENS), Counter[str]())
    gap = gaps.most_common(1)[0][0] if gaps else _GAP_OF_SCRIPT.get(script, " ")
    usual = dict.fromkeys(GAPS, gap) | {"'": ""}
    usual |= {sign: _GAP_OF_SCRIPT.get(script, sign) for sign in "-,."}
    usual |= dict.fromkeys(_COMMAS, usual[","])
    if main_script(pairs.sources) in _GAP_OF_SCRIPT:  # there it is typed for the middle dot
        usual["."] = gap
    if notation.target.symbols:
        usual = dict.fromkeys(usual, "")
    enough = min(_WELL_SEEN, pairs.size / 100)
    rare = {each for each in _SEPARATORS if written[each].total() < enough}
    for each in rare - {"'"}:  # a few strays that vanished are no reason to fuse two words
        del written[each][""]
    joiners = {
        each: written[each].most_common(1)[0][0] if written[each] else usual[each]
        for each in _SEPARATORS
    }
    return joiners, rare
