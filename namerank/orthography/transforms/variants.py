"""Other ways to type the same name, which Unicode's normal forms leave apart."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from namerank.data.text.cleaning import clean_text, composed
from namerank.orthography.unicode import table

_VOICED = "\u3099"
_LOOSE_VOICING = re.compile(" (?=[\u3099\u309a])")
_KANA_REPEAT = re.compile("([ぁ-ゖァ-ヺ])[ゝゞヽヾ]")
_HAN_REPEAT = re.compile(
    "([\u3400-\u9fff\U00020000-\U000323af])[\ufe00-\ufe0f\U000e0100-\U000e01ef]?[々〻]"
)
_WORD_REPEAT = re.compile("([ก-ๅ็-๎]+) ?ๆ|([ກ-ໄ່-ໍ]+) ?ໆ|([ក-៓]+) ?ៗ")
_GERSHAYIM = re.compile("(?<=[\u0591-\u05ea])''(?=[א-ת])")
_DOUBLING = re.compile("[ゝゞヽヾ々〻ๆໆៗ']")  # each of the four above needs one of these
_DASH_AFTER_VOWEL = re.compile("(?<=[ぁ-ぢつ-をゔァ-ヂツ-ヲヴ])-")
_KANA_WORDS = re.compile("[ぁ-ゖァ-ヺー]{3}-[ぁ-ゖァ-ヺー]{3}")
_ABJADS = ("ARABIC", "HEBREW", "SYRIAC", "SAMARITAN", "MANDAIC")
_OF_ANY_SCRIPT = ("COMBINING", "VARIATION", "ZERO")

_WELL_SEEN = 20  # names that have a mark
_USUAL_SHARE = 0.05  # of the names, for a vowel point
_TURKISH_SHARE = 0.1  # of the names, for ı and İ


def unified(name: str) -> str:
    """The name as it is usually encoded, in its own letter case.

    >>> unified("佐々木"), unified("ハ゛ラ"), unified("O´Neil")
    ('佐佐木', 'バラ', "O'Neil")
    """
    name = clean_text(name)
    if name.isascii():
        return name
    if not _unusual_starts().isdisjoint(name):
        name = _unusual().sub(lambda found: _preferred()[found[0]], name)
    name = composed(_LOOSE_VOICING.sub("", name))
    if not _DOUBLING.search(name):
        return name
    name = _GERSHAYIM.sub('"', name)
    name = _WORD_REPEAT.sub(lambda found: 2 * found[found.lastindex or 0], name)
    return _KANA_REPEAT.sub(_repeated_kana, _HAN_REPEAT.sub(r"\1\1", name))


@functools.cache
def _preferred() -> dict[str, str]:
    """With half-width kana, and Thai and Lao am in halves, so that the other rules see those."""
    forms = [*map(chr, range(0xFF66, 0xFFA0)), "ำ", "ຳ"]
    return table("preferred") | {c: unicodedata.normalize("NFKC", c) for c in forms}


@functools.cache
def _unusual_starts() -> frozenset[str]:
    return frozenset(each[0] for each in _preferred())


@functools.cache
def _unusual() -> re.Pattern[str]:
    sequences = sorted((each for each in _preferred() if len(each) > 1), key=len, reverse=True)
    singles = "".join(each for each in _preferred() if len(each) == 1)
    starts = "".join(_unusual_starts())
    return re.compile(f"(?=[{starts}])(?:{'|'.join(sequences)}|[{singles}])")


def _repeated_kana(found: re.Match[str]) -> str:
    kana, mark = found[1], found[0][-1]
    plain = unicodedata.normalize("NFD", kana)[0]
    return kana + composed(plain + _VOICED * (mark in "ゞヾ"))


def with_long_vowels(folded: str) -> str:
    """Take a dash after a kana's vowel for ー. One who types ー too means one between words."""

    def read(dash: re.Match[str]) -> str:
        around = folded[max(dash.start() - 3, 0) : dash.end() + 3]
        return "-" if "ー" in folded and _KANA_WORDS.fullmatch(around) else "ー"

    return _DASH_AFTER_VOWEL.sub(read, folded)


def dashes_lengthen(sources: Sequence[str], targets: Sequence[str]) -> bool:
    """Whether these folded sources have long vowels, and next to never a dash that parts kana."""
    text = "\n".join(sources)
    if "ー" not in text and not _DASH_AFTER_VOWEL.search(text):
        return False
    pairs = zip(sources, targets, strict=True)
    dashed = [target for source, target in pairs if _DASH_AFTER_VOWEL.search(source)]
    parted = sum("-" in target or " " in target for target in dashed)
    return parted < len(sources) / 100


@functools.cache
def _is_optional_mark(character: str) -> bool:
    """A vowel point, a loose accent, a tatweel or a joiner. An Indic vowel sign is none."""
    if character == "ـ":
        return True
    kind, name = unicodedata.category(character), unicodedata.name(character, "")
    return kind in ("Mn", "Cf") and name.startswith(_ABJADS + _OF_ANY_SCRIPT)


def without_optional_marks(folded: str, kept: str) -> str:
    """A name that has nothing else keeps them."""
    if folded.isascii():
        return folded
    read = "".join(c for c in folded if c in kept or not _is_optional_mark(c))
    return " ".join(read.split()) or folded


def usual_marks(names: Sequence[str], targets: Sequence[str]) -> str:
    """The optional marks that enough of these folded names have, or are told apart by."""
    marks = set(filter(_is_optional_mark, set("".join(names))))
    marked = [found for name in names if (found := marks.intersection(name))] if marks else []
    counts = Counter(mark for found in marked for mark in found)
    if not marks or 2 * len(marked) > len(names):
        return "".join(sorted(marks))
    first: dict[str, tuple[str, str]] = {}
    telling: Counter[str] = Counter()
    unmarking = dict.fromkeys(map(ord, marks))
    for name, target in zip(names, targets, strict=True):
        other, its_target = first.setdefault(name.translate(unmarking), (name, target))
        telling.update(set(name) ^ set(other) if target != its_target else ())
    usual = _USUAL_SHARE * len(names)

    def is_read(mark: str) -> bool:
        is_point = unicodedata.name(mark).startswith(_ABJADS)
        return counts[mark] >= max(_WELL_SEEN, is_point * usual) or telling[mark] >= usual

    return "".join(sorted(filter(is_read, marks)))


def is_simplified_chinese(names: Sequence[str]) -> bool:
    """Japanese has some simplified forms, but far more characters that Chinese simplified."""
    text = "".join(names)
    if not re.search("[\u4e00-\u9fff]", text):
        return False
    counts, forms = Counter(text), table("simplified")
    simple = {form for form in forms.values() if not _in_japanese_use(form)}
    return sum(counts[c] for c in simple) > sum(counts[c] for c in forms)


def _in_japanese_use(character: str) -> bool:
    return bool(character.encode("shift_jis", "ignore"))


def simplified(folded: str) -> str:
    return folded.translate(_to_simplified())


@functools.cache
def _to_simplified() -> dict[int, str]:
    return str.maketrans(table("simplified"))


def has_dotless_i(names: Sequence[str]) -> bool:
    """Whether I is the capital of ı in these names, and İ that of i, as in Turkish."""
    text = "".join(names)
    if not any(sign in text for sign in "ıİ\u0307"):
        return False
    shown = list(map(_shows_dots, names))
    against = sum("I" in name and not dots for name, dots in zip(names, shown, strict=True))
    return sum(shown) >= max(_TURKISH_SHARE * len(names), against, 2)


def with_small_i(text: str) -> str:
    """Turkish capitals I and İ in lower case, which `lower` would get wrong."""
    return composed(text).replace("I", "ı").replace("İ", "i")


def with_evident_small_i(name: str) -> str:
    """The same in the words that show Turkish dots, or in all of a name that is in capitals."""
    if not _shows_dots(name):
        return name
    parts = [name] if name.isupper() else re.split(r"\b", name)
    return "".join(with_small_i(part) if _shows_dots(part) else part for part in parts)


def without_second_dot(folded: str) -> str:
    """Folding leaves the dot of İ on an i that has one already."""
    return folded.replace("i\u0307", "i")


def _shows_dots(text: str) -> bool:
    return "ı" in text or "İ" in composed(text)
