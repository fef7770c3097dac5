"""Undoing the folding: candidates are written as training's targets were."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress, count
from operator import ne

from namerank.data.text.cleaning import composed
from namerank.data.text.lines import by_lines
from namerank.orthography.notation import Notation
from namerank.orthography.writing.casing import Casing, lower
from namerank.orthography.writing.code_points import CodePoints
from namerank.orthography.writing.letter_forms import LetterForms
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
        rarest_first = [target for target, _ in reversed(written.most_common())]
        usual = dict(zip(notation.targets(rarest_first), rarest_first, strict=True))
        spelled = zip(usual.items(), rules.spell_all(list(usual)), strict=True)
        odd = {folded: target for (folded, target), text in spelled if text != target}
        return replace(rules, exceptions=odd)

    def spell_all(self, folded: list[str]) -> list[str]:
        """What `spell` gives for each, many times as fast: each step takes all the texts."""
        notation = self.notation
        if notation.target_symbols:
            return list(map(notation.target_text, folded))
        written = by_lines(notation.written_target, folded) if notation.has_spoken_form else folded
        plain = list(map(partial(unicodedata.normalize, "NFC"), written))
        spelled = self.forms.write_all(plain)
        if self.casing:
            spelled = self.casing.write_all(spelled)
        if self.forms.forms:
            changed = list(compress(count(), map(ne, spelled, plain)))
            read_back = notation.targets([spelled[at] for at in changed])
            for at, letters in zip(changed, read_back, strict=True):
                if letters != folded[at]:
                    spelled[at] = plain[at]
        if self.code_points:
            spelled = by_lines(self.code_points.write, spelled)
        return list(map(self.exceptions.get, folded, spelled)) if self.exceptions else spelled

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
