"""One model's transforms for both sides, and how its training pairs choose them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from namerank.data.records import TrainingPair
from namerank.data.text.cleaning import composed
from namerank.data.text.lines import by_lines
from namerank.orthography.side import Side, Transform
from namerank.orthography.transforms import variants
from namerank.orthography.transforms.kana import has_kana_to_split, merged_at_halves
from namerank.orthography.transforms.leading_vowels import has_leading_vowels
from namerank.orthography.transforms.registry import OPTIONAL_MARKS, SPOKEN_ORDER, SYMBOLS
from namerank.orthography.transforms.symbols import Symbols
from namerank.settings import Settings
from namerank.storage.state import Saved, State

_Transforms = list[str | Transform]


@dataclass(frozen=True)
class Notation:
    source: Side
    target: Side
    keep_case: bool = False

    @classmethod
    def learn(cls, pairs: Sequence[TrainingPair], settings: Settings) -> "Notation":
        sources, targets = [pair.source for pair in pairs], [pair.target for pair in pairs]
        source, target = _source_folding(sources, settings), _target_folding(targets, settings)
        folded = [] if settings.source_symbols else list(map(Side.of(*source).fold, sources))
        if folded:
            source += _source_variants(folded, targets)
        if not settings.target_symbols:
            folded = [*folded, Side.of(*target).fold("\n".join(targets))]
        # Both sides get these, since a source word that is copied must be undone as a target.
        if has_leading_vowels("".join(sources + targets)):
            source += [SPOKEN_ORDER] * (not settings.source_symbols)
            if not (settings.target_symbols and has_leading_vowels("".join(targets))):
                target.append(SPOKEN_ORDER)
        if has_kana_to_split("".join(folded)):
            source += ["split kana"] * (not settings.source_symbols)
            target.append("join kana" if settings.target_symbols else "split kana")
        return cls(Side.of(*source), Side.of(*target), settings.keep_case)

    def target_lines(self, lines: str) -> str:
        """Many targets encoded in one call, since folding holds the interpreter's lock."""
        if self.target.symbols:
            return "\n".join(map(self.target.encode, lines.split("\n")))
        return self.target.encode(lines)

    def targets(self, texts: Sequence[str]) -> list[str]:
        return by_lines(self.target_lines, texts)

    def whole_texts(self, letters: Sequence[str]) -> tuple[str, str]:
        return self.source.text(letters[0]), self.target.text(letters[1])

    def segment_texts(self, segments: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """What people and plugins are shown of a candidate's operations. No letter is cut."""
        if self._shows_segments_as_they_are:
            return segments
        return list(map(self.segment_text, merged_at_halves(segments)))

    def segment_text(self, segment: Sequence[str]) -> tuple[str, str]:
        """A segment stays in spoken order, since a vowel's consonant may be in the one before."""
        source, target = self.source.joined(segment[0]), self.target.joined(segment[1])
        return self.source.with_symbols(source), self.target.with_symbols(target)

    @cached_property
    def _shows_segments_as_they_are(self) -> bool:
        return not any(side.symbols or "split kana" in side for side in (self.source, self.target))

    def with_symbols(self, report: Any) -> Any:
        """JSON values whose text may mix both sides, as features' names do, with symbols shown."""
        if not self._coded:
            return report
        if isinstance(report, str):
            return self._runs.sub(
                lambda run: " ".join(map(self._coded.__getitem__, run[0])), report
            )
        if isinstance(report, dict):
            return {key: self.with_symbols(value) for key, value in report.items()}
        return list(map(self.with_symbols, report)) if isinstance(report, list) else report

    @cached_property
    def _coded(self) -> dict[str, str]:
        sides = filter(None, (self.source.symbols, self.target.symbols))
        written = (each for side in sides for each in side.written.items())
        return {letter: symbol for letter, symbol in written if letter != composed(symbol)}

    @cached_property
    def _runs(self) -> re.Pattern[str]:
        return re.compile(f"[{re.escape(''.join(self._coded))}]+")

    def state(self) -> State:
        sides = {"source": self.source.state(), "target": self.target.state()}
        return sides | {"keep_case": self.keep_case}

    @classmethod
    def restore(cls, saved: Saved) -> "Notation":
        source, target = (Side.restore(saved.parts(side)) for side in ("source", "target"))
        return cls(source, target, saved.value("keep_case", bool))


PLAIN = Notation(Side.of("fold source"), Side.of("fold target"))
"""Lower case and NFKC, and no more."""


def _source_folding(sources: Sequence[str], settings: Settings) -> _Transforms:
    if settings.source_symbols:
        return [Transform(SYMBOLS, Symbols.learn(sources, 0).written)]
    if settings.keep_case:
        return ["variants", "fold keeping case"]
    small_i = "dotless i" if variants.has_dotless_i(sources) else "evident dotless i"
    return ["variants", small_i, "fold source", "dotted i"]


def _source_variants(folded: Sequence[str], targets: Sequence[str]) -> _Transforms:
    return [
        Transform(OPTIONAL_MARKS, variants.usual_marks(folded, targets)),
        *["long vowels"] * variants.dashes_lengthen(folded, targets),
        *["simplified"] * variants.is_simplified_chinese(folded),
    ]


def _target_folding(targets: Sequence[str], settings: Settings) -> _Transforms:
    if settings.target_symbols:
        return [Transform(SYMBOLS, Symbols.learn(targets, 1).written)]
    if settings.keep_case:
        return ["fold keeping case"]
    return [*["dotless i"] * variants.has_dotless_i(targets), "fold target"]
