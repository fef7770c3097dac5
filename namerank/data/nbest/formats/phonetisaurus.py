"""Phonetisaurus: `word⇥score⇥tokens` or `word⇥tokens`, or `word tokens` from its PyPI wrapper."""

import logging
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from namerank.data.lists import CandidateList
from namerank.data.nbest.joining import join_characters
from namerank.data.nbest.nbest_file import (
    ListedCandidate,
    NbestFile,
    best_first,
    log_of_probability,
)
from namerank.data.nbest.shapes import AUTO, length_of
from namerank.data.records import Entry
from namerank.data.skips import Tally
from namerank.data.text.cleaning import clean_text, visible_text
from namerank.data.text.numbers import parse_number
from namerank.data.text.scripts import kind_of
from namerank.data.text.tokens import SPACE_MARK

_log = logging.getLogger("namerank")
_LAYOUT = "'word<tab>cost<tab>tokens', 'word<tab>tokens' or 'word tokens'"

_LONGEST_SYMBOL = 3
_MOST_SYMBOLS = 10_000


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    return _WordLines(nbest_file).lists()


class _Direction:
    """Costs or probabilities? The tool writes the best first, so costs rise within a list."""

    def __init__(self) -> None:
        self._word = self._top = ""
        self._last = self._highest = 0.0
        self._rises = 0
        self._all_in_range = True

    @property
    def has_probabilities(self) -> bool:
        return self._all_in_range and self._highest > 0 and self._rises <= 0

    @property
    def is_against_order(self) -> bool:
        return self._rises < 0 and not self.has_probabilities

    def note(self, word: str, value: float, text: str) -> None:
        if word != self._word:
            self._word, self._top = word, text
        elif text != self._top:
            self._rises += (value > self._last) - (value < self._last)
        self._last, self._highest = value, max(self._highest, value)
        self._all_in_range &= _is_probability(value)


class _NameEnds:
    """Where the name ends in a line of `phonetisaurus predict`, which has a space for every gap.

    It tells a name's later words from the candidate's symbols, which it learns from line ends.
    """

    def __init__(self) -> None:
        self._symbols: set[str] = set()
        self._scripts: Counter[str] = Counter()
        self._longest = 1
        self._has_titles = False
        self._previous: Sequence[str] = ()

    def note(self, tokens: Sequence[str]) -> None:
        for symbol in tokens[_most_words(tokens) :]:
            if symbol not in self._symbols and len(self._symbols) < _MOST_SYMBOLS:
                self._symbols.add(symbol)
                self._longest = max(self._longest, _letters(symbol))
                self._has_titles |= _letters(symbol) > 1 and symbol.istitle()
                if _letters(symbol):
                    self._scripts[kind_of(symbol)] += 1

    def differs_in_script(self, word: str) -> bool:
        script = kind_of(word)
        return bool(script) and 4 * self._scripts[script] < self._scripts.total()

    def count_words(self, tokens: Sequence[str], *, sure: bool = False) -> int:
        """How many of the tokens are the name. With `sure`, only on plain evidence."""
        if self.differs_in_script(tokens[0]):
            words = self._by_script(tokens)
            return 1 if sure and all(_letters(word) < 2 for word in tokens[1:words]) else words
        places = range(1, _most_words(tokens))
        words = 1 + max((at for at in places if self._is_word(tokens, at, sure)), default=0)
        # A name's lines differ in length, and must not be cut in different places for that.
        if tokens[: len(self._previous)] == self._previous:
            words = max(words, len(self._previous))
        self._previous = tokens[:words]
        return words

    def _by_script(self, tokens: Sequence[str]) -> int:
        words = 1
        for place, token in enumerate(tokens[1:-1], 2):
            if _letters(token):
                if kind_of(token) != kind_of(tokens[0]):
                    break
                words = place
        return words

    def _is_word(self, tokens: Sequence[str], place: int, sure: bool) -> bool:
        token = tokens[place]
        letters = _letters(token)
        if letters < 2 or token in self._symbols or kind_of(token) != kind_of(tokens[0]):
            return False
        if any(map(str.isdigit, token)) or (sure and self._longest > _LONGEST_SYMBOL):
            return False
        if letters > max(self._longest, _LONGEST_SYMBOL):
            return True
        if token.istitle() and not self._has_titles and tokens[0].istitle():
            return len(tokens) - place > 3 or not sure
        if sure or token.isupper() != tokens[0].isupper():
            return False
        # A short word, or a rare symbol. A name has about as many letters as it gets symbols.
        shortfall = len(tokens) - place - sum(map(_letters, tokens[:place]))
        return shortfall >= letters


def _most_words(tokens: Sequence[str]) -> int:
    """At least half of what follows the first word is taken to be symbols."""
    return max(1, min(len(tokens) - 1, len(tokens) // 2 + 1))


def _letters(token: str) -> int:
    """0 for markup such as `&apos;` and `<unk>`."""
    letters = "".join(filter(str.isalpha, token))
    return length_of(letters) if letters and token[0] not in "&<" else 0


class _WordLines:
    def __init__(self, nbest_file: NbestFile) -> None:
        self._file = nbest_file
        self._direction, self._ends = _Direction(), _NameEnds()
        self._has_scores = self._needed_sources = False
        summary = "guessed where the name ends in {}, which --sources would settle"
        self._guessed = Tally(nbest_file.file.label, summary, "line")

    def lists(self) -> Iterator[CandidateList]:
        for line, word, entries, _ in self._file.gather(self._items()):
            if self._direction.has_probabilities:
                entries = list(self._as_probabilities(line, entries))
            yield CandidateList(line, self._source(word), best_first(entries))
        self._guessed.report()
        if self._direction.is_against_order:
            message = "%s: read the scores as costs, so the lowest wins, although it comes last."
            _log.warning(message, self._file.file.label)
        if self._file.sources is not None and not self._needed_sources:
            _log.warning("%s: ignored --sources, as the lines have names.", self._file.file.label)

    def _note(self, text: str) -> None:
        word, *rest = _fields(text)
        if len(rest) == 2:
            self._has_scores = True
            self._direction.note(word, parse_number(rest[0]), text)
        elif rest and " " not in word:
            self._ends.note([word, *rest[0].split()])
        if rest:
            self._file.source_shape.note(word)
            self._file.shape.note(rest[-1])

    def _items(self) -> Iterator[ListedCandidate | None]:
        top = top_word = previous = ""
        for line, text in self._file.surveyed_lines(self._note, symbols=True):
            word, score, tokens = self._parts(line, text)
            if word != top_word and visible_text(word) != visible_text(top_word):
                top, top_word = text, word
            elif self._has_scores and text == top != previous:
                yield None  # the same word was decoded twice in a row
            previous = text
            yield ListedCandidate(line, top_word, Entry(self._file.shape.join(tokens), score))

    def _parts(self, line: int, text: str) -> tuple[str, float | None, str]:
        word, *rest = _fields(text)
        if not 1 <= len(rest) <= 2 or "|||" in rest[-1]:  # the tool allows no bar in a symbol
            raise self._file.layout_error(line, _LAYOUT)
        # An editor may have trimmed the last tab off a line with an empty candidate.
        self._has_scores = self._has_scores or len(rest) == 2
        if self._has_scores:
            return word, 0.0 - self._file.number(line, rest[0], "cost"), "".join(rest[1:])
        if " " in word:
            return word, None, rest[0]
        # The wrapper puts its word separator after the first word, even if that is a tab.
        tokens = [word, *rest[0].split()]
        words = self._count_words(line, tokens, has_tab="\t" in text)
        if words == 1:
            return word, None, rest[0]
        return " ".join(tokens[:words]), None, " ".join(tokens[words:])

    def _count_words(self, line: int, tokens: list[str], has_tab: bool) -> int:
        if self._file.sources is not None:
            self._needed_sources = True
            for words in range(len(tokens), 0, -1):
                if _folded(" ".join(tokens[:words])) in self._names:
                    return words
        words = self._ends.count_words(tokens, sure=has_tab)
        if words > 1 and (has_tab or not self._ends.differs_in_script(tokens[0])):
            self._guessed.add(line, " ".join(tokens[:words]))
        return words

    @cached_property
    def _names(self) -> set[str]:
        """A set, since the wrapper leaves out some names and moves those in its lexicon."""
        return set(map(_folded, self._file.sources or ()))

    def _source(self, word: str) -> str:
        shape = self._file.source_shape
        # A space is no symbol to this tool, so people mark it on both sides.
        if shape.name == AUTO and self._file.shape.join is join_characters:
            return shape.join(word).replace(SPACE_MARK, " ")
        return shape.join(word)

    def _as_probabilities(self, line: int | None, entries: Sequence[Entry]) -> Iterator[Entry]:
        score = 0.0
        for entry in entries:
            value = -(entry.score or 0.0)
            if not _is_probability(value):
                cause = f"{value:g} is no probability, as the scores above it are"
                raise self._file.file.error(line, f"{cause}; give the output of one run")
            # These are joint probabilities, and for a long name lie far below the usual floor.
            score = math.log(value) if value else min(score, log_of_probability(0))
            yield entry._replace(score=score)


def _fields(text: str) -> list[str]:
    fields = text.split("\t") if "\t" in text else text.lstrip().split(" ", 1)
    return fields if "".join(fields[3:]).strip() else fields[:3]


def _is_probability(value: float) -> bool:
    return 0 <= value <= 1


def _folded(name: str) -> str:
    """The wrapper's `--casing` changes the names that it prints."""
    return clean_text(name).casefold()
