"""What `languages/search.toml` and the language files say of the words in names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from namerank.names.forms import rows_of
from namerank.names.language import Language
from namerank.names.tables import RuleTable
from namerank.ready_made import catalogue
from namerank.search.cutting import letters_of, pieces_of
from namerank.search.sounds import Sounds


class OtherSpellings(NamedTuple):
    """How a share of a language's own people are spelled, though its model does not say so."""

    share: float
    country: str | None  # either as the model spells people from there
    table: RuleTable | None  # or by rules


class WordRules(NamedTuple):
    """Words are as `letters_of` gives them."""

    sounds: Sounds
    titles: frozenset[str]
    particles: frozenset[str]
    patronymics: tuple[str, ...]  # their endings
    initials: Mapping[str, str]  # the Latin letters that a letter, or a letter's name, stands for
    other_spellings: Mapping[str, OtherSpellings]  # by language
    lacking_letters: Mapping[str, RuleTable]  # by language, to respell a foreigner's word


@cache
def word_rules() -> WordRules:
    import tomllib

    own = tomllib.loads(catalogue.SEARCH_RULES.read_text("utf-8"))
    languages = [Language.read(catalogue.language_file(code)) for code in catalogue.LANGUAGES]
    initials: dict[str, str] = {}
    for language in languages:
        for forms, written in rows_of(language.initials, into_english=True):
            letter = next(iter(written))[0].lower()
            for form in map(letters_of, forms):
                initials[form] = "".join(dict.fromkeys(initials.get(form, "") + letter))
    sounds = own["sounds"]
    alike = [rule.split("→") for rule in sounds["alike"].split()]
    return WordRules(
        Sounds(dict(alike), sounds["merged"], sounds["into"], sounds["silent"]),
        frozenset(own["titles"].split()).union(*(_words_in(each.titles) for each in languages)),
        frozenset(own["particles"].split()).union(
            *(_words_in(dict.fromkeys(each.particles, "")) for each in languages)
        ),
        tuple(own["patronymics"].split()),
        initials,
        {code: _other_spellings(**each) for code, each in own["other_spellings"].items()},
        {code: RuleTable(rules) for code, rules in own["lacking_letters"].items()},
    )


def _other_spellings(
    share: float, country: str | None = None, rules: Sequence[str] = ()
) -> OtherSpellings:
    return OtherSpellings(share, country, RuleTable(rules, decomposed=True) if rules else None)


def _words_in(table: Mapping[str, str]) -> Iterator[str]:
    """Of both sides. A form in brackets could be a name, and so could one letter."""
    for form in re.split(r" \| ", " | ".join([*table, *table.values()])):
        if not form.startswith("(") and "-" not in form:
            words = map(letters_of, pieces_of(form.replace("*", " ")))
            yield from (word for word in words if len(word) > 1)
