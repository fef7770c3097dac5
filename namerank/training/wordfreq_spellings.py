"""Undoing wordfreq's folding: its `weiss` is also entered as `weiß`, as a candidate has it.

The rules come from folding single letters with wordfreq's own code and data.
"""

import gzip
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np

from namerank.data.text.scripts import script_of
from namerank.data.word_lists import WordCounts
from namerank.orthography.transforms.folding import fold_target

_MOST_SPELLINGS = 64  # of one word in one script
_DOT_ABOVE = "\u0307"  # what folding leaves of the dot of İ
_SERBIAN = "абвгдђежзијклљмнњопрстћуфхцчџш"

_Rules = dict[str, list[str]]  # from wordfreq's letters to those of candidates


class TargetLetters(NamedTuple):
    """What candidates can be made of."""

    letters: frozenset[str]  # as written, and folded
    all_capitals: bool = False

    @classmethod
    def of(cls, targets: Collection[str]) -> "TargetLetters":
        text = "".join(targets)
        letters = frozenset(text + fold_target(text))
        letters |= {"İ"} if _DOT_ABOVE in letters else set()
        return cls(letters, 2 * sum(map(str.isupper, targets)) > len(targets))

    @classmethod
    def usual(cls) -> "TargetLetters":
        """For unknown targets: Latin, Serbian and Chinese letters, and the curly apostrophe."""
        latin, han = range(0x21, 0x250), range(0x3400, 0xA000)
        return cls(frozenset(chain(map(chr, chain(latin, han)), _SERBIAN, "’")))


def dropped_marks(language: str) -> str:
    """The vowel points and tatweels that wordfreq removes, if the language has an abjad."""
    from wordfreq.language_info import get_language_info
    from wordfreq.preprocess import remove_marks

    if not get_language_info(language)["remove_marks"]:
        return ""
    letters = "".join(map(chr, range(0xD800)))
    return "".join(sorted(set(letters) - set(remove_marks(letters))))


def with_spellings(words: WordCounts, targets: TargetLetters) -> WordCounts:
    """A list from wordfreq, followed by its words' other spellings, each with the word's count."""
    same_script, other_script, capitals = _rules(words.folded_as, targets.letters)
    if not (same_script or other_script or capitals):
        return words
    respellers = [_Respeller(same_script, targets.letters)] if same_script else []
    respellers += [_Respeller(other_script, ())] if other_script else []
    from_capitals = str.maketrans(capitals)
    added, rows = [], []
    for row, word in enumerate(fold_target(words.text).split("\n")):
        spellings = [word]
        for respeller in respellers:
            spellings += respeller.spellings(word)
        if targets.all_capitals:
            spellings += [each.translate(from_capitals) for each in spellings]
        elif word[:1] in capitals:
            spellings += [each[0].translate(from_capitals) + each[1:] for each in spellings]
        if len(spellings) > 1:
            others = list(dict.fromkeys(spellings))[1:]
            added += others
            rows += [row] * len(others)
    counts = np.append(words.counts, words.counts[rows])
    return words._replace(text="\n".join([words.text, *added]), counts=counts)


class _Respeller:
    def __init__(self, rules: _Rules, alphabet: Collection[str]) -> None:
        """Letters may stay as they are only if the alphabet has them. An empty one takes none."""
        self._changes_all = not alphabet
        self._options = {
            key: [key, *options] if all(letter in alphabet for letter in key) else options
            for key, options in rules.items()
        }
        runs = sorted((key for key in rules if len(key) > 1), key=len, reverse=True)
        for run in runs:  # nj is њ in most words, but нј in some
            apart = map("".join, product(*(self._options.get(each, each) for each in run)))
            self._options[run] = list(dict.fromkeys([*self._options[run], *apart]))
        letters = "".join(re.escape(key) for key in rules if len(key) == 1)
        patterns = [*map(re.escape, runs), *([f"[{letters}]"] if letters else [])]
        self._keys = re.compile(f"({'|'.join(patterns)})")

    def spellings(self, word: str) -> Iterable[str]:
        parts = self._keys.split(word)
        if len(parts) == 1 or (self._changes_all and any(map(str.isalpha, parts[::2]))):
            return ()
        choices = (self._options[part] if at % 2 else [part] for at, part in enumerate(parts))
        return map("".join, islice(product(*choices), _MOST_SPELLINGS))


def _rules(language: str, letters: Collection[str]) -> tuple[_Rules, _Rules, dict[str, str]]:
    """Those within a script, those into another, and those that hold only for capitals."""
    same_script: _Rules = defaultdict(list)
    other_script: _Rules = defaultdict(list)
    capitals: dict[str, str] = {}
    keys = dict(_keys(language, sorted({*letters, *map(fold_target, letters)})))
    for letter, key in keys.items():
        folded = fold_target(letter)
        if not key or key == folded:
            continue
        if keys.get(folded) != key:  # the Turkish I and İ
            capitals |= {key: folded} if len(key) == 1 else {}
        elif letter == folded:
            is_transliterated = script_of(letter[0]) not in (script_of(key[0]), "")
            (other_script if is_transliterated else same_script)[key].append(folded)
    return same_script, other_script, capitals


def _keys(language: str, letters: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each letter with what wordfreq's lists have for it, by the steps of its `lossy_tokenize`."""
    import msgpack
    from ftfy.fixes import uncurl_quotes
    from langcodes import Language
    from wordfreq.language_info import get_language_info
    from wordfreq.preprocess import preprocess_text
    from wordfreq.util import data_path

    tag, simplified = Language.get(language), {}
    if get_language_info(language)["lookup_transliteration"]:
        # wordfreq.chinese cannot be imported without a tokeniser that nothing here needs.
        with gzip.open(data_path("_chinese_mapping.msgpack.gz")) as file:
            simplified = msgpack.load(file, strict_map_key=False)
    for letter in letters:
        if all(unicodedata.category(each)[0] not in "CZ" for each in letter):
            key = uncurl_quotes(preprocess_text(letter, tag).translate(simplified))
            yield letter, fold_target(key)
