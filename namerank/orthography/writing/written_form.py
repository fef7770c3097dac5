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
class WrittenForm:
    """The reversible transforms are undone. Then letters get their forms, case and code points."""

    notation: Notation
    forms: LetterForms
    casing: Casing | None
    code_points: CodePoints | None
    exceptions: dict[str, str]  # training targets that the rules would write otherwise

    @classmethod
    def learn(cls, notation: Notation, targets: Iterable[str]) -> "WrittenForm":
        if notation.target.symbols:
            return cls(notation, LetterForms({}, []), None, None, {})
        written = Counter(targets)
        normal = small = list(map(composed, written))
        casing, dotless = None, "dotless i" in notation.target
        if not notation.keep_case:
            casing = Casing.learn(normal, dotless)
            small = [lower(target, dotless) for target in normal]
        forms = LetterForms.learn(small, notation.target.fold)
        rules = cls(notation, forms, casing, CodePoints.learn(written), {})
        rarest_first = [target for target, _ in reversed(written.most_common())]
        usual = dict(zip(notation.targets(rarest_first), rarest_first, strict=True))
        by_rule = zip(usual.items(), rules.write(list(usual)), strict=True)
        odd = {letters: target for (letters, target), text in by_rule if text != target}
        return replace(rules, exceptions=odd)

    def write(self, targets: list[str]) -> list[str]:
        """Targets in the model's letters, as people write them. Each step takes them all."""
        side = self.notation.target
        if side.symbols:
            return list(map(side.text, targets))
        folded = by_lines(side.undo, targets) if side.is_transformed else targets
        plain = list(map(partial(unicodedata.normalize, "NFC"), folded))
        written = self.forms.write(plain)
        if self.casing:
            written = self.casing.write(written)
        # Two candidates must never come out alike, as i and dotless ı would in capitals.
        if self.forms.forms:
            changed = list(compress(count(), map(ne, written, plain)))
            read_back = self.notation.targets([written[at] for at in changed])
            for at, letters in zip(changed, read_back, strict=True):
                if letters != targets[at]:
                    written[at] = plain[at]
        if self.code_points:
            written = by_lines(self.code_points.write, written)
        return list(map(self.exceptions.get, targets, written)) if self.exceptions else written

    def state(self) -> State:
        return self.forms.state() | {
            "casing": self.casing.state() if self.casing else None,
            "code_points": self.code_points.state() if self.code_points else None,
            "exceptions": self.exceptions,
        }

    @classmethod
    def restore(cls, saved: Saved, notation: Notation) -> "WrittenForm":
        return cls(
            notation,
            LetterForms.restore(saved),
            Casing.restore(saved.part("casing")) if "casing" in saved else None,
            CodePoints.restore(saved.part("code_points")) if "code_points" in saved else None,
            saved.table("exceptions"),
        )
