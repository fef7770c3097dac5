"""The words and compounds of Arabs' and Iranians' full names, as their bearers spell them."""

import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing

from namerank.data.records import Pair
from namerank.model.whole_names import bare
from namerank.names.forms import NAME, Templates
from namerank.names.language import Language
from namerank.names.tables import capitalised
from namerank.names.vowel_marks import VowelMarks
from namerank.ready_made import catalogue
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.english import without_accents
from scripts.ready_made.obscenities import is_obscene
from scripts.ready_made.sources import Entry, package_file
from scripts.trained_models.parsers import WORD, Listed

_PERSIAN_COUNTRIES = {"IR": 1.0, "AF": 0.3, "PK": 0.0}  # with what a bearer there counts for
_MAGHREB, _EGYPT, _MASHREQ, _LITERARY = "maghreb", "egypt", "mashreq", "literary"
_TRADITIONS = dict.fromkeys(("DZ", "MA", "TN", "MR"), _MAGHREB) | dict.fromkeys(
    ("EG", "SD"), _EGYPT
)
_IN_MAGHREB = (
    0.2  # what a bearer counts for among all Arabs, since English does not spell as French
)
_LABELS = {"": 1.0, "en": 1.0, "alias": 0.3}
_LATIN = re.compile(r"[A-Za-z]+(?:['\- ][A-Za-z]+)*")
_ARTICLE = re.compile(r"\b([AaEe]l)[ -]+([A-Za-z])")
_KEY_LETTERS = str.maketrans("أإآةىیک", "اااهييك", "\u200c")
_PERSIAN = str.maketrans("يك", "یک")
_JOINED_ARTICLE = re.compile("[AE]l[a-z]{4}")
_WITHOUT_ARTICLE = 0.3  # what a bearer who drops it counts for, since an answer should drop nothing
_NOT_JOINING = "اآدذرزژو\u200c"
_STEM = 0.5  # what a name counts for as a spelling of its stem


def arabic_script_names(language: str, entries: Iterable[Entry]) -> Iterator[Listed]:
    """Spellings that differ only in case and joiners are all written as the commonest is."""
    borne = list(_borne(language, entries))
    forms: defaultdict[Pair, defaultdict[Pair, float]] = defaultdict(lambda: defaultdict(float))
    for pair, _, count in borne:
        forms[_compared(*pair)][pair] += count
    for pair, country, count in borne:
        alike = forms[_compared(*pair)]
        latin, word = max(alike, key=alike.__getitem__)
        # Elayoubi is el-Ayoubi, since Ayoubi is a name. Elias has no article.
        if (
            word.startswith("ال")
            and _JOINED_ARTICLE.match(latin)
            and _compared(latin[2:], word[2:]) in forms
        ):
            latin = f"{latin[:2].lower()}-{capitalised(latin[2:])}"
        for role, share in _roles(language, pair.source, country).items():
            yield Listed(role, word, latin, count * share)


def _borne(language: str, entries: Iterable[Entry]) -> Iterator[tuple[Pair, str, float]]:
    """With country and count. A compound counts for its stem too, and for its affix's form."""
    known, attested = Language.read(catalogue.language_file(language)), _attested(language, entries)
    in_english, in_script = (
        Templates(known.affixes, into_english) for into_english in (False, True)
    )
    for (latin, key, country), count in _counted(language).items():
        *before, last = key.split()
        words = [_restored(each, "", language, attested) for each in before]
        word = " ".join([*words, _restored(last, latin.lower(), language, attested)])
        is_own = language in SCRIPTS[language].writers_of(word)
        # The source may have paired a word with its neighbour's spelling. The consonants show that.
        fits = VowelMarks(known.marks_table, word).allows(latin)
        if not (is_own and fits) or is_obscene(Pair(latin.lower(), word)):
            continue
        stem, own_stem = in_english.stripped(latin), in_script.stripped(word)
        if stem and own_stem and stem.form in own_stem.written:
            word = _with_non_joiner(word, own_stem.rest, next(iter(stem.written)))
            yield Pair(stem.form, own_stem.form), country, count
            if stem.is_apart and len(own_stem.rest) > 2:
                yield Pair(capitalised(stem.rest), own_stem.rest), country, count * _STEM
        lacks_article = word.startswith("ال") and not latin.lower().startswith(tuple("aeilo"))
        yield Pair(latin, word), country, count * (_WITHOUT_ARTICLE if lacks_article else 1)


def _with_non_joiner(word: str, stem: str, form: str) -> str:
    """The keys have lost it. It belongs after a letter that joins, if the affix has one."""
    has_one = form.startswith(f"{NAME}\u200c") and word == stem + form[2:]
    return form.replace(NAME, stem) if has_one and stem[-1] not in _NOT_JOINING else word


def _compared(latin: str, word: str) -> Pair:
    return Pair(bare(latin), bare(word).translate(_KEY_LETTERS))


def _roles(language: str, latin: str, country: str) -> dict[str, float]:
    """Literary Arabic has only the vowels a, i and u, as in Muhammad and Yusuf."""
    if language == "fa":
        return {WORD: _PERSIAN_COUNTRIES[country]}
    tradition = _TRADITIONS.get(country, _MASHREQ)
    if tradition == _MAGHREB:
        return {WORD: _IN_MAGHREB, _MAGHREB: 1}
    return {WORD: 1, tradition: 1} | ({} if re.search("[eo]", latin.lower()) else {_LITERARY: 1})


def _counted(language: str) -> dict[tuple[str, str, str], float]:
    """By spelling, key and country."""
    file = package_file("arabic-name-romanizer", "arabic_name_romanizer/resources/names.sqlite3")
    counts = defaultdict[tuple[str, str, str], float](float)
    with closing(sqlite3.connect(f"{file.as_uri()}?mode=ro", uri=True)) as database:
        rows = database.execute("SELECT arabic_key, latin, latin_lang, country, count FROM units")
        for key, typed, label, country, count in rows:
            latin = without_accents(typed).replace("’", "'").strip("'")
            is_own = (
                _PERSIAN_COUNTRIES.get(country)
                if language == "fa"
                else country not in _PERSIAN_COUNTRIES
            )
            if is_own and label in _LABELS and _LATIN.fullmatch(latin) and len(key) > 1:
                counts[_tidied(latin, key), key, country] += _LABELS[label] * count
    return counts


def _tidied(latin: str, key: str) -> str:
    """
    >>> _tidied("Al assad", "الاسد"), _tidied("al-Saud", "ال سعود")
    ('al-Assad', 'Al Saud')
    """
    if latin.islower() or latin.isupper():
        latin = re.sub("(?<![a-z'])[a-z]", lambda found: found[0].upper(), latin.lower())
    if key.startswith("ال "):
        return _ARTICLE.sub(lambda found: f"Al {found[2].upper()}", latin)
    latin = re.sub(r"^(Bin|Bint|Ibn)(?= )", lambda found: found[0].lower(), latin)
    return _ARTICLE.sub(lambda found: f"{found[1].lower()}-{found[2].upper()}", latin)


def _attested(language: str, entries: Iterable[Entry]) -> dict[str, Counter[str]]:
    """Words of the language as Wikidata and GeoNames write them, by their keys."""
    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        for word in (
            word for each in entry.others if "ء" <= each[0] <= "ی" for word in each.split()
        ):
            if language in SCRIPTS[language].writers_of(word):
                found[word.translate(_KEY_LETTERS)][word] += 1
    return found


def _restored(key: str, latin: str, language: str, attested: dict[str, Counter[str]]) -> str:
    """The source's keys have lost their hamzas and final forms: اميره stands for أميرة.

    `latin` ends as the word does, or is empty.
    """
    forms = attested.get(key, Counter())
    if language == "fa":
        return forms.most_common(1)[0][0] if forms else key.translate(_PERSIAN)
    if key == "ال":
        return "آل"
    if key.startswith("ال") and len(key) > 4 and not key.endswith("له") and not forms:
        stem = re.sub("^[ae]l-?", "", latin)
        return "ال" + _restored(key[2:], stem, language, attested)
    ending = key[-1]
    if ending == "ي" and latin.endswith(("a", "ah")):
        ending = "ى"
    elif ending == "ه" and re.search("(?:[ae][ht]?)$", latin) and not key.endswith("لله"):
        ending = "ة" if not forms or any(form.endswith("ة") for form in forms) else "ه"
    if forms:
        best = max(forms, key=lambda form: forms[form] * (1 + 3 * bool(set(form) & set("أإآ"))))
        return best[:-1] + (ending if latin else best[-1])
    if key[0] == "ا" and not key.startswith("ال"):
        key = ("إ" if latin.startswith(("i", "e")) else "أ") + key[1:]
    return key[:-1] + ending
