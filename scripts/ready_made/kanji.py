"""Japanese names with their readings, and what each kanji reads as inside such names."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import combinations

from namerank.names.family_and_given import FAMILY, GIVEN, LAST_PIECE, PIECE, PLACE
from namerank.orthography.transforms.variants import unified
from scripts.ready_made.mecab import proper_nouns
from scripts.ready_made.sources import Entry, package_file
from scripts.trained_models.parsers import Listed

_KATAKANA = {code: code + 0x60 for code in range(0x3041, 0x3097)}
_READING, _KANJI = re.compile("[ァ-ヴー]+"), re.compile("[\u3400-\u9fff\uf900-\ufaff]")
_WORD = re.compile("[\u3400-\u9fff\uf900-\ufaffぁ-ゖァ-ヺー]+")
_NO_SYLLABLE_START = "ァィゥェォャュョッンー-"
_ROLES = {"人名,姓": FAMILY, "人名,名": GIVEN, "地域,一般": PLACE, "地名,一般": PLACE}
# For each MeCab dictionary: its file, the columns of its reading and pronunciation, the cost of a
# name that was never seen in text, and the fall in cost that makes a name e times as common.
_MECAB = {
    "ipadic": ("ipadic/dicdir/sys.dic", 7, 8, 8600, 700),
    "unidic-lite": ("unidic_lite/dicdir/sys.dic", 17, 9, 11000, 1500),
}
_COMMON_NAME, _LONGEST_PLACE = 30, 4
_IN_NAME_LIST, _IN_WIKIDATA, _IN_KANA = 0.15, 0.3, 0.03  # as counts
_COMMON_SURNAME = 3
_ROUNDS, _LEAST_PIECE, _OTHER_ROLE = 4, 0.4, 0.03

_Counts = defaultdict[tuple[str, str], float]  # by word and reading


def japanese_names(entries: Iterable[Entry]) -> Iterator[Listed]:
    """The same word and reading may come several times, with counts to add up."""
    counts = _readings(entries)
    for role, of_role in counts.items():
        for (word, reading), count in of_role.items():
            yield Listed(role, word, reading, count)
            if role != PLACE:
                yield Listed(role, reading.replace("-", ""), reading, count * _IN_KANA)
    tables = [
        (name.format(role), pieces)
        for role in (FAMILY, GIVEN)
        for name, pieces in zip((PIECE, LAST_PIECE), _pieces(counts[role]), strict=True)
    ]
    for role, _ in tables:
        for other, pieces in tables:
            share = 1 if other == role else _OTHER_ROLE
            yield from (Listed(role, *piece, count * share) for piece, count in pieces.items())
        yield from (Listed(role, kana, kana, 1) for kana in (*map(chr, _KATAKANA.values()), "ー"))


def _readings(entries: Iterable[Entry]) -> dict[str, _Counts]:
    counts: dict[str, _Counts] = {role: _Counts(float) for role in (FAMILY, GIVEN, PLACE)}
    parted: dict[tuple[str, str], str] = {}  # the readings that a pronunciation is known for

    def add(role: str, word: str, reading: str, count: float, said: str = "") -> None:
        word, reading = unified(word), reading.translate(_KATAKANA)
        if _KANJI.search(word) and _WORD.fullmatch(word) and _READING.fullmatch(reading):
            reading = parted.setdefault((word, reading), _with_breaks(reading, said))
            counts[role][word, reading] += count

    for package, (file, written, said, unseen, step) in _MECAB.items():
        for word, cost, cells in proper_nouns(package_file(package, file)):
            role = _ROLES.get(",".join(cells[2:4]))
            count = math.exp((unseen - cost) / step)
            count = min(count, math.sqrt(count * _COMMON_NAME))  # the lowest costs overstate
            if role and (role != PLACE or (len(word) <= _LONGEST_PLACE and count > 2)):
                add(role, word, cells[written], count, cells[said])
    for kind in ("man_org", "man_opti", "woman_org", "woman_opti"):
        for kana, _, *words in _name_list(f"first_name_{kind}"):
            for word in words:  # a reading with many spellings is a common one
                add(GIVEN, word, kana, _IN_NAME_LIST * len(words) ** 0.3)
    totals = defaultdict[str, float](float)
    for (word, _), count in counts[FAMILY].items():
        totals[word] += count
    for word, _, kana, _ in _name_list("last_name_org"):  # its counts are not free to use
        add(FAMILY, word, kana, max(totals[unified(word)], _COMMON_SURNAME))
    known = {role: {reading for _, reading in counts[role]} for role in (FAMILY, GIVEN)}
    for entry in entries:
        in_kana = [each for each in entry.others if re.fullmatch("[ぁ-ゖ]+", each)]
        if len(in_kana) == 1 and "HANGUL" not in entry.scripts:
            reading = in_kana[0].translate(_KATAKANA)
            role = GIVEN if reading in known[GIVEN] and reading not in known[FAMILY] else FAMILY
            for word in entry.others:
                add(role, word, reading, _IN_WIKIDATA)
    return counts


def _name_list(name: str) -> Iterator[list[str]]:
    file = f"japanese_personal_name_dataset/dataset/{name}.csv"
    text = package_file("japanese-personal-name-dataset", file).read_text("utf-8")
    return csv.reader(text.splitlines())


def _with_breaks(reading: str, said: str) -> str:
    """With a hyphen before each ウ or オ that does not lengthen the vowel before it: イノ-ウエ.

    Where the pronunciation is not known, that is a final オ, and ウ before エ, チ or ラ.
    """

    def is_apart(at: int) -> bool:
        if len(said) == len(reading):
            return said[at] != "ー"
        return reading[at:] == "オ" or reading[at : at + 2] in ("ウエ", "ウチ", "ウラ")

    return "".join(
        "-" * (at > 0 and kana in "ウオ" and _lengthens(reading[at - 1], kana) and is_apart(at))
        + kana
        for at, kana in enumerate(reading)
    )


def _lengthens(before: str, kana: str) -> bool:
    return before in "オコソトノホモヨロゴゾドボポョ" + "ウクスツヌフムユルグズヅブプュ" * (
        kana == "ウ"
    )


def _pieces(names: Mapping[tuple[str, str], float]) -> list[_Counts]:
    """The readings of a name's inner characters and of its last, by expectation maximisation."""
    ways = [
        [list(zip(word, cut, strict=True)) for cut in _cuts(reading.replace("-", ""), len(word))]
        for word, reading in names
        if len(word) <= 3
    ]
    shares: defaultdict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ROUNDS):
        inner, last = _Counts(float), _Counts(float)
        for each in ways:
            weights = [math.prod(map(shares.__getitem__, way)) for way in each]
            total = sum(weights)
            for way, weight in zip(each, weights, strict=True):
                if (share := weight / total) > 0.01:
                    for at, piece in enumerate(way, 1):
                        (last if at == len(way) else inner)[piece] += share
        shares = defaultdict(
            lambda: 1e-3, {p: inner.get(p, 0) + last.get(p, 0) for p in inner | last}
        )
    return [
        _Counts(
            float,
            {
                (kanji, "-" * (reading[0] in "ウオ") + reading): count
                for (kanji, reading), count in each.items()
                if count >= _LEAST_PIECE and _KANJI.match(kanji)
            },
        )
        for each in (inner, last)
    ]


@cache
def _cuts(reading: str, count: int) -> list[list[str]]:
    starts = [at for at in range(1, len(reading)) if reading[at] not in _NO_SYLLABLE_START]
    return [
        [reading[start:end] for start, end in zip((0, *cut), (*cut, len(reading)), strict=True)]
        for cut in combinations(starts, count - 1)
    ]
