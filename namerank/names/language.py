"""What is true of one language's names. Its file in `ready_made/languages/` says so, in TOML."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from namerank.names.tables import RuleTable
from namerank.storage.state import InconsistentState, Saved, State


@dataclass(frozen=True, kw_only=True)
class Language:
    """The keys of a language file. docs/reference/languages.md explains them."""

    gap: str = " "
    hyphen: str = "-"
    comma: str = ", "
    stop: str = "."
    first_letter: str = r"[^\W\d_]"
    more_scripts: list[str] = field(default_factory=list)
    same_letters: dict[str, str] = field(default_factory=dict)
    keeps_initials: bool = False
    bare_initials: bool = False

    origin: str = ""
    family_first: list[str] = field(default_factory=list)
    unspaced: list[str] = field(default_factory=list)
    own_share: float = 0.6
    own_share_in_english: float = 0.15
    coverage: float = 0.9
    table_share: float = 0.0
    traditions: dict[str, float] = field(default_factory=dict)
    usual: dict[str, Any] = field(default_factory=dict)
    rare: dict[str, Any] = field(default_factory=dict)
    standards: dict[str, Any] = field(default_factory=dict)
    vowel_marks: dict[str, Any] = field(default_factory=dict)
    family_and_given: dict[str, Any] = field(default_factory=dict)
    countries: dict[str, Any] = field(default_factory=dict)
    variant_letters: dict[str, float] = field(default_factory=dict)

    titles: dict[str, str] = field(default_factory=dict)
    affixes: dict[str, str] = field(default_factory=dict)
    particles: dict[str, str] = field(default_factory=dict)
    particles_by_origin: dict[str, dict[str, str]] = field(default_factory=dict)
    initials: dict[str, str] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> Self:
        import tomllib

        return cls(**tomllib.loads(path.read_text("utf-8")))

    @cached_property
    def by_country(self) -> dict[str, "Language"]:
        """As it is in each country that differs."""
        found = {
            codes: replace(self, countries={}, **keys) for codes, keys in self.countries.items()
        }
        return {code: each for codes, each in found.items() for code in codes.split()}

    @cached_property
    def usual_table(self) -> RuleTable:
        return self._table(self.usual)

    @cached_property
    def rare_table(self) -> RuleTable:
        return self._table(self.rare)

    @cached_property
    def standard_tables(self) -> dict[str, RuleTable]:
        return {name: self._table(each) for name, each in self.standards.items()}

    @cached_property
    def marks_table(self) -> RuleTable:
        return self._table(self.vowel_marks)

    @cached_property
    def alike(self) -> dict[int, int]:
        """For `str.translate`: each letter as the dictionary has it."""
        sides = ("".join(side) for side in (self.same_letters, self.same_letters.values()))
        return str.maketrans(*sides)

    def _table(self, given: Mapping[str, Any]) -> RuleTable:
        base = self.standards[given["base"]] if "base" in given else {}
        rules = [*given.get("rules", ()), *base.get("rules", ())]
        return RuleTable(rules, decomposed={**base, **given}.get("decomposed", False))

    def state(self) -> State:
        """A model keeps its own copy, so that it answers alike in a later release."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def restore(cls, saved: Saved) -> Self:
        kinds = {name: type(default) for name, default in cls().state().items()}
        language = cls(**{name: saved.value(name, kind) for name, kind in kinds.items()})
        saved.require(
            0 < language.own_share < 1 and 0 <= language.own_share_in_english < 1, "shares"
        )
        for origin in language.particles_by_origin:
            saved.part("particles_by_origin").table(origin)
        try:
            variants: list[Language] = [language, *language.by_country.values()]
            for each in variants:
                each.usual_table, each.standard_tables, each.marks_table  # noqa: B018
        except (re.error, LookupError, TypeError, ValueError, AttributeError) as error:
            raise InconsistentState(f"a rule table is invalid: {error}") from None
        return language
