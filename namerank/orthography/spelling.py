"""Undoing the folding: candidates are written as training's targets were."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from namerank.data.text.cleaning import composed
from namerank.orthography.casing import Casing, lower
from namerank.orthography.code_points import CodePoints
from namerank.orthography.letter_forms import LetterForms
from namerank.orthography.notation import Notation
from namerank.storage.state import Saved, State


@dataclass(frozen=True)
class Speller:
    """Letters get back from the spoken form, then get their forms, case and code points."""

    notation: Notation
    forms: LetterForms
    casing: Casing | None
    code_points: CodePoints | None
    exceptions: dict[str, str]  # training targets that the rules would misspell

    @classmethod
    def learn(cls, notation: Notation, targets: Iterable[str]) -> "Speller":
        if notation.target_symbols:
            return cls(notation, LetterForms({}, []), None, None, {})
        written = Counter(targets)
        normal = small = list(map(composed, written))
        casing = None
        if not notation.keep_case:
            casing = Casing.learn(normal, notation.dotless_target)
            small = [lower(target, notation.dotless_target) for target in normal]
        forms = LetterForms.learn(small, notation.target_letters)
        rules = cls(notation, forms, casing, CodePoints.learn(written), {})
        usual = {notation.target(target): target for target, _ in reversed(written.most_common())}
        odd = {folded: target for folded, target in usual.items() if rules.spell(folded) != target}
        return replace(rules, exceptions=odd)

    def spell_all(self, folded: list[str]) -> list[str]:
        if self._has_rules or not unicodedata.is_normalized("NFC", "\n".join(folded)):
            return list(map(self.spell, folded))
        return list(map(self.exceptions.get, folded, folded)) if self.exceptions else folded

    def spell(self, folded: str) -> str:
        if self.notation.target_symbols:
            return self.notation.target_text(folded)
        if folded in self.exceptions:
            return self.exceptions[folded]
        plain = composed(self.notation.target_text(folded))
        spelled = self.forms.write(plain)
        if self.casing:
            spelled = self.casing.write(spelled)
        # Two candidates must never come out alike, as i and dotless ı would in capitals.
        if self.forms.forms and self.notation.target(spelled) != folded:
            spelled = plain
        return self.code_points.write(spelled) if self.code_points else spelled

    @property
    def _has_rules(self) -> bool:
        rules = self.notation.target_symbols, self.forms.forms, self.casing, self.code_points
        return self.notation.has_spoken_form or any(rules)

    def state(self) -> State:
        return self.forms.state() | {
            "casing": self.casing.state() if self.casing else None,
            "code_points": self.code_points.state() if self.code_points else None,
            "exceptions": self.exceptions,
        }

    @classmethod
    def restore(cls, saved: Saved, notation: Notation) -> "Speller":
        return cls(
            notation,
            LetterForms.restore(saved),
            Casing.restore(saved.part("casing")) if "casing" in saved else None,
            CodePoints.restore(saved.part("code_points")) if "code_points" in saved else None,
            saved.table("exceptions"),
        )
