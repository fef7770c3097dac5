"""Which of the typed letters became which of a candidate's.

An explanation has the model's own letters: folded, perhaps stand-ins, and without titles or copies.
Here its segments are only used to cut the two texts that a person sees.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from namerank.model.explanations import Explanation
from namerank.orthography.words import GAPS, WORD_SEPARATORS

Segment = tuple[str, str]
Fold = Callable[[str], str]

_SEPARATORS = WORD_SEPARATORS + "־，"
_CLINGING = "'’׳."  # to the word before
_WORD = re.compile(rf"[^\s{GAPS}\0]+")
_SLACK = 2  # letters that folding may have added to a word, or taken from it


def typed_alignment(
    name: str, candidate: str, parts: Sequence[Explanation], fold: Fold = str
) -> list[list[Segment]]:
    """The segments of each word, in the name's order. `parts` are those of this candidate.

    >>> typed_alignment("Dr. 3rd", "д-р 3rd", [])
    [[('Dr.', 'д-р')], [('3rd', '3rd')]]
    """
    source, target = _Text(name, fold), _Text(candidate, str)
    spelled = [word for each in parts for word in _spelled_words(each, source)]
    read = source.located([each.word for each in spelled])
    written = target.located([each.text for each in spelled])
    words = []
    for part, here, there in zip(spelled, read, written, strict=True):
        if here and there:
            segments = _segments(part.segments, source, here, target, there)
            words += [(source.starts[here.start], each) for each in _by_word(segments)]
            source.use(here)
            target.use(there)
    words += _paired(source.unused_words(), [word for _, word in target.unused_words()])
    return [segments for _, segments in sorted(words, key=lambda word: word[0])]


class _Text:
    """A text, and its letters as they are compared: folded, split and without marks or signs."""

    def __init__(self, text: str, fold: Fold) -> None:
        self.text, self._fold, self._unused = text, fold, list(text)
        each_character = [self.letters_of(character) for character in text]
        self.letters = "".join(each_character)
        self.starts = [at for at, letters in enumerate(each_character) for _ in letters]

    def letters_of(self, text: str) -> str:
        folded = "".join(map(self._fold, text)).casefold()
        return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", folded)))

    def can_cut(self, at: int) -> bool:
        if not 0 < at < len(self.starts):
            return True
        return self.starts[at] != self.starts[at - 1] and _stands_alone(self.text[self.starts[at]])

    def span(self, letters: range) -> tuple[int, int]:
        end = self.starts[letters[-1]] + 1
        while end < len(self.text) and (
            self.text[end] in _CLINGING or not _stands_alone(self.text[end])
        ):
            end += 1
        return self.starts[letters.start], end

    def located(self, words: Sequence[str]) -> list[range]:
        """Where each word's letters are, or an empty range. Exact matches are placed first."""
        keys, free = list(map(self.letters_of, words)), self.letters
        found = [range(0)] * len(keys)
        for at in sorted(range(len(keys)), key=lambda at: keys[at] not in self.letters):
            place = found[at] = self._nearest(keys[at], free)
            free = free[: place.start] + "\0" * len(place) + free[place.stop :]
        return found

    def _nearest(self, key: str, free: str) -> range:
        slack = 0 if key in free else _SLACK
        places = (
            range(start, start + length)
            for length in range(max(len(key) - slack, 1), len(key) + slack + 1)
            for start in range(len(free) - length + 1)
            if (slack or free.startswith(key, start)) and "\0" not in free[start : start + length]
        )
        return min(
            (each for each in places if self.can_cut(each.start) and self.can_cut(each.stop)),
            key=lambda place: (
                Levenshtein.distance(key, free[place.start : place.stop]),
                self._is_inside_word(place.start) + self._is_inside_word(place.stop),
                abs(len(place) - len(key)),
            ),
            default=range(0),
        )

    def _is_inside_word(self, at: int) -> bool:
        return 0 < at < len(self.starts) and self.text[self.starts[at] - 1].isalnum()

    def use(self, letters: range) -> None:
        start, end = self.span(letters)
        self._unused[start:end] = "\0" * (end - start)

    def unused_words(self) -> list[tuple[int, str]]:
        words = _WORD.finditer("".join(self._unused))
        return [(word.start(), word[0]) for word in words if word[0].strip(_SEPARATORS)]


class _SpelledWord(NamedTuple):
    word: str
    text: str
    segments: Sequence[Segment]


def _spelled_words(part: Explanation, source: _Text) -> Iterator[_SpelledWord]:
    """A model of full names may write them in another order, so each is looked for alone."""
    if len(part.words) < 2:
        yield _SpelledWord(part.word, part.text, part.segments)
        return
    segments = (each for each in part.segments if not each[0] or each[0] not in WORD_SEPARATORS)
    for word, text in part.words:
        own, missing = [], len(source.letters_of(word))
        while missing > 0 and (segment := next(segments, None)):
            own.append(segment)
            missing -= len(source.letters_of(segment[0]))
        yield _SpelledWord(word, text, own)


def _stands_alone(character: str) -> bool:
    """A mark cannot be drawn apart, and nor can the vowel or final of a Hangul syllable."""
    is_mark = unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf")
    return not (is_mark or "\u1160" <= character <= "\u11ff")


def _segments(
    own: Sequence[Segment], source: _Text, here: range, target: _Text, there: range
) -> list[Segment]:
    """The model's segments in the shown texts. Those that would cut a letter are joined."""
    starts = _starts([a for a, _ in own], source, here), _starts([b for _, b in own], target, there)
    first, last = zip(source.span(here), target.span(there), strict=True)
    cuts = [first]
    for (read, _), a, b in zip(own, *starts, strict=True):
        if read and a is not None and b is not None and cuts[-1][0] < a < last[0]:
            cuts.append((a, b))
    return [(source.text[a:c], target.text[b:d]) for (a, b), (c, d) in pairwise([*cuts, last])]


def _starts(pieces: Sequence[str], shown: _Text, place: range) -> Iterator[int | None]:
    """Where each piece starts in the shown text. None where that cannot be cut."""
    letters = list(map(shown.letters_of, pieces))
    same, done = _same_places("".join(letters), shown.letters[place.start : place.stop]), 0
    for number, (piece, own) in enumerate(zip(pieces, letters, strict=True)):
        following, at = "".join(pieces[number:])[:1] or " ", place.start + same.get(done, 0)
        is_sound = (own or not piece) and _stands_alone(following) and shown.can_cut(at)
        if is_sound and done in same:
            yield shown.starts[at] if at < place.stop else shown.span(place)[1]
        else:
            yield None
        done += len(own)


def _same_places(own: str, shown: str) -> dict[int, int]:
    """For each place between the model's letters that has one, its place between those shown."""
    if own != shown and sorted(own) == sorted(shown):  # as with a vowel that is written first
        return {at: at for at in range(len(own) + 1) if sorted(own[:at]) == sorted(shown[:at])}
    return {
        block.src_start + step: block.dest_start + step
        for block in Levenshtein.opcodes(own, shown)
        if block.tag in ("equal", "replace")
        for step in range(block.src_end - block.src_start + 1)
    }


def _by_word(segments: Sequence[Segment]) -> list[list[Segment]]:
    words: list[list[Segment]] = [[]]
    for read, written in segments:
        words[-1].append((read.strip(GAPS), written.strip(GAPS)))
        words += [[]] if read[-1] in GAPS else []
    return list(filter(None, words))


def _paired(typed: list[tuple[int, str]], written: list[str]) -> list[tuple[int, list[Segment]]]:
    """What the model did not spell: copies, and then titles and words from a rule table."""
    pairs, others = [], []
    for at, word in typed:
        if word in written:
            written.remove(word)
            pairs.append((at, [(word, word)]))
        else:
            others.append((at, word))
    if len(others) == len(written):
        return pairs + [(at, [(a, b)]) for (at, a), b in zip(others, written, strict=True)]
    rest = " ".join(word for _, word in others), " ".join(written)
    return [*pairs, (others[0][0] if others else 0, [rest])]
