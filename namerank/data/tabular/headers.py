"""Find where a table's data starts, under any titles and column names."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from namerank.data.tabular.delimited import Row
from namerank.data.text.cleaning import clean_text
from namerank.data.text.scripts import NUMBER, kind_of, script_families, usual_kind
from namerank.data.text.spaced_symbols import are_spaced, is_spaced_out

SOURCE_LABELS = frozenset({"source", "src", "sourcename", "input", "original", "原文", "原名"})
TARGET_LABELS = frozenset(
    {"target", "tgt", "trg", "targetname", "transliteration", "reference", "ref", "output", "译名"}
)
NAME_LABELS = frozenset({"name", "word", "surname", "fullname", "姓名", "名前", "имя", "الاسم"})
LIST_LABELS = SOURCE_LABELS | NAME_LABELS
# Words in the labels of a family name, a given name and a middle name.
NAME_PARTS = [
    frozenset(words.split())
    for words in (
        "surname family last lastname familyname lname nachname familienname apellido apellidos "
        "nom cognome sobrenome фамилия прізвище επώνυμο 姓 姓氏 苗字 성 العائلة משפחה นามสกุล",
        "given first forename firstname givenname fname vorname nombre prénom prenom nome "
        "имя όνομα 名 이름 الأول פרטי ชื่อ",
        "middle middlename patronymic отчество батькові",
    )
]
COUNT_LABELS = frozenset({"count", "frequency", "freq", "occurrence", "weight"})
INDEX_LABELS = frozenset({"id", "index", "no", "number", "rank", "row", "#", "序号", "编号"})
ADDED_SUFFIXES = ("transliterated", "confidence", "review")  # of the columns that `table` adds

# These also name other things, or are names themselves, so the cells below have to agree.
_LOOSE_COUNT_LABELS = frozenset(
    {"n", "num", "cnt", "total", "frequencie", "次数", "频次", "频率", "頻度", "빈도", "частота"}
)
_OTHER_LABELS = """
    candidate probability score note comment type language lang origin gender country translation
    first last given family latin roman romanized romanization native foreign pinyin hanzi kana
    katakana kanji hangul cyrillic english chinese japanese korean arabic persian farsi russian
    hebrew hindi thai greek french german spanish vietnamese en zh cn ja jp ko ar fa ru he hi th
    el fr de es vi eng zho jpn kor ara rus 英文 中文 英文名 中文名 英语 汉语 拼音 英語 日本語
    カタカナ 영어 한국어 한글 английский русский
    pronunciation pron transcription phone phoneme grapheme spelling symbol ipa arpabet sampa xsampa
"""
_LABELS = frozenset(_OTHER_LABELS.split()).union(
    SOURCE_LABELS, TARGET_LABELS, NAME_LABELS, COUNT_LABELS, INDEX_LABELS
)
MOST_TITLE_ROWS = 20


class Start(NamedTuple):
    """How many rows lie above the data, and whether the last of them names the columns."""

    rows_above: int = 0
    has_header: bool = False


def folded(cell: str) -> str:
    return clean_text(cell).casefold()


def stem(cell: str) -> str:
    """A column's name without case, numbering or plural: `Target 2` and `targets` are `target`."""
    word = re.sub(r"[\s_.-]+|\d+$", "", folded(cell).removeprefix("# "))
    return word.removesuffix("s") if len(word) > 3 else word


def is_label(cell: str) -> bool:
    words = re.findall(r"[^\W\d_]+", folded(cell))
    return stem(cell) in _LABELS or (len(words) > 1 and all(stem(w) in _LABELS for w in words))


def may_name_counts(cell: str) -> bool:
    """Such as `n` or `pair count`, which are less sure than COUNT_LABELS."""
    words = re.findall(r"[^\W\d_]+", folded(cell))
    return stem(cell) in _LOOSE_COUNT_LABELS or any(stem(word) in COUNT_LABELS for word in words)


def answered_columns(cells: Sequence[str]) -> list[tuple[int, int, int]]:
    """In a header that `table` wrote: where each column of names, its answers and its review are.

    >>> answered_columns(["id", "Name", "Name_transliterated", "Name_confidence", "Name_review"])
    [(1, 2, 4)]
    """
    answer, _, review = ADDED_SUFFIXES
    if review not in "".join(cells).lower():
        return []
    labels = [re.sub(r"[\s_-]", "", folded(cell)) or str(at + 1) for at, cell in enumerate(cells)]
    places = {label: labels.index(label) for label in labels}
    return sorted(
        (at, places[label + answer], places[label + review])
        for label, at in places.items()
        if label + answer in places and label + review in places
    )


def is_header(cells: Sequence[str]) -> bool:
    """Whether the row is made of usual column names. `Target` beside `塔吉特` is a pair."""
    if answered_columns(cells):
        return True
    filled = [cell for cell in cells if cell.strip()]
    labels = {folded(cell) for cell in filled if is_label(cell)}
    if labels and _spells_symbols(filled) and not all(map(is_spaced_out, filled)):
        return False  # a word beside its phones
    if len(labels) > 1:
        labels.update(folded(cell) for cell in filled if may_name_counts(cell))
    numbered_by_pandas = filled == list(map(str, range(len(filled))))
    if len(filled) > 1 and (len(labels) == len(filled) or numbered_by_pandas):
        return True
    one_script = len(script_families("".join(filled))) == 1
    return len(labels) > 1 and one_script and NUMBER not in map(kind_of, filled)


def is_symbols_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether the row names the columns of a table that has one of spaced symbols."""
    if _spells_symbols(cells):
        return False
    if is_header(cells):
        return True
    for index, cell in enumerate(cells):
        column = [row[index] for _, row in below[:200] if index < len(row)]
        if are_spaced(column) and sum(map(bool, map(str.strip, cells))) > 1:
            symbols = set(" ".join(column).split())
            too_long = re.search(rf"[^\W\d_]{{{max(map(len, symbols)) + 3}}}", cell)
            is_named = len(cell.strip()) > 2 and cell.strip() not in symbols and is_label(cell)
            if too_long or is_named:
                return True
    return False


def _spells_symbols(cells: Sequence[str]) -> bool:
    """`n o` and `n a m e` are no labels, although `ref 1` and `zh 2` are."""
    return any(is_spaced_out(re.sub(r"^# |(?<=\w\w) \d$", "", cell.strip())) for cell in cells)


def find_symbols_start(rows: Sequence[Row], wanted: Collection[str] = ()) -> Start:
    """As `find_start`, where scripts and digits say nothing because a column holds symbols."""
    start = Start()
    for index, (_, cells) in enumerate(rows[:MOST_TITLE_ROWS]):
        if has_names(cells, wanted) or (is_header(cells) and not _spells_symbols(cells)):
            return Start(index + 1, True)
        if is_symbols_header(cells, rows[index + 1 :]):
            start = Start(index + 1, True)
        elif _spells_symbols(cells):
            break
    return start


def has_names(cells: Sequence[str], wanted: Collection[str]) -> bool:
    return bool(wanted) and set(map(folded, wanted)) <= set(map(folded, cells))


def find_start(
    rows: Sequence[Row], wanted: Collection[str] = (), *, labelled_only: bool = False
) -> Start:
    """`rows` are the table's first non-blank rows; `wanted` are column names that it must have."""
    top = rows[:MOST_TITLE_ROWS]
    for index, (_, cells) in enumerate(top):
        if has_names(cells, wanted):
            return Start(index + 1, True)
    kinds = set() if labelled_only else _body_kinds(rows)
    start = Start()
    for index, (line, cells) in enumerate(top):
        filled = [cell for cell in cells if cell.strip()]
        if is_header(cells):
            start = Start(index + 1, True)
        elif start.has_header and is_header(top[start.rows_above - 1][1]):
            break
        elif len(kinds) < 2:
            continue  # titles look like data here, so only a header can end them
        elif len(filled) == 1:
            if index + 1 < len(rows) and rows[index + 1][0] > line + 1 and not start.has_header:
                start = Start(index + 1, False)
        elif _is_unlike_body(filled, kinds):
            start = Start(index + 1, NUMBER not in map(kind_of, filled))
        elif index > 0 or len(rows) < 2 or not is_header(rows[1][1]):
            break
    return start


def _body_kinds(rows: Sequence[Row]) -> set[str]:
    """The kinds of the columns, judged by the lower rows."""
    body = [cells for _, cells in rows[min(len(rows) // 2, MOST_TITLE_ROWS) :][:100]]
    width = max(map(len, body), default=0)
    return {usual_kind(c[i] for c in body if i < len(c)) for i in range(min(width, 50))} - {""}


def _is_unlike_body(filled: list[str], kinds: set[str]) -> bool:
    """A row in one script, above rows that each hold two scripts or a number."""
    scripts = script_families("".join(filled))
    if len(scripts) != 1 or len(set(map(folded, filled))) == 1:
        return False
    if len(kinds - {NUMBER}) > 1:
        letterless = [cell for cell in filled if not script_families(cell)]
        dates_or_labels = all(re.search(r"\d", cell) or is_label(cell) for cell in letterless)
        return not letterless or (scripts == {"LATIN"} and dates_or_labels)
    is_labelled = any(map(is_label, filled)) or filled[0].rstrip().endswith(":")
    return NUMBER in kinds and is_labelled and NUMBER not in map(kind_of, filled)
