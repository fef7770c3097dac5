"""How one model turns both sides' text into its letters."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

from namerank.data.records import Pair
from namerank.data.text.cleaning import composed
from namerank.data.text.lines import by_lines
from namerank.orthography.transforms import variants
from namerank.orthography.transforms.folding import fold_keeping_case, fold_source, fold_target
from namerank.orthography.transforms.kana import (
    has_kana_to_split,
    joined_kana,
    merged_at_halves,
    split_kana,
)
from namerank.orthography.transforms.leading_vowels import (
    has_leading_vowels,
    in_spoken_order,
    in_written_order,
)
from namerank.orthography.transforms.symbols import Symbols
from namerank.settings import Settings
from namerank.storage.state import Saved, State

_SIDES = ("source_symbols", "target_symbols")


@dataclass(frozen=True, kw_only=True)
class Notation:
    keep_case: bool = False
    source_symbols: Symbols | None = None
    target_symbols: Symbols | None = None
    unifies: bool = False  # whether variants of a source are read alike
    marks: str = ""  # the optional marks that it still reads then
    dashes_lengthen: bool = False
    simplified: bool = False  # whether traditional Han is read as simplified
    dotless_source: bool = False  # whether I is the capital of ı
    dotless_target: bool = False
    # The spoken form. These hold for both sides, symbols apart, since a word that cannot be read
    # is its own candidate.
    reorders: bool = False  # whether leading vowels follow their consonants
    splits_kana: bool = False  # whether katakana are a consonant and a vowel

    @classmethod
    def learn(cls, pairs: Sequence[Pair], settings: Settings) -> "Notation":
        sources, targets = [pair.source for pair in pairs], [pair.target for pair in pairs]
        notation = cls(
            keep_case=settings.keep_case,
            source_symbols=Symbols.learn(sources, 0) if settings.source_symbols else None,
            target_symbols=Symbols.learn(targets, 1) if settings.target_symbols else None,
            unifies=True,
            dotless_source=variants.has_dotless_i(sources),
            dotless_target=variants.has_dotless_i(targets),
            reorders=has_leading_vowels("".join(sources + targets)),
        )
        folded = list(map(notation._folded, sources))
        spelled = [] if notation.source_symbols else folded
        if not notation.target_symbols:
            spelled = [*spelled, notation.target_letters("\n".join(targets))]
        return replace(
            notation,
            splits_kana=has_kana_to_split("".join(spelled)),
            marks=variants.usual_marks(folded, targets),
            dashes_lengthen=variants.dashes_lengthen(folded, targets),
            simplified=variants.is_simplified_chinese(folded),
        )

    @property
    def has_spoken_form(self) -> bool:
        return self.reorders or self.splits_kana

    @property
    def reorders_source(self) -> bool:
        return self.reorders and not self.source_symbols

    @cached_property
    def reorders_target(self) -> bool:
        """Symbols never move, but an unread word may stand among them."""
        symbols = "".join(self.target_symbols.written) if self.target_symbols else ""
        return self.reorders and not has_leading_vowels(symbols)

    def source(self, name: str) -> str:
        """From text as people write it. The result is in spoken form: never fold it again."""
        return self.spoken_source(self.source_letters(name))

    def source_letters(self, name: str) -> str:
        """Folded, but still in written form."""
        if self.source_symbols:
            return self.source_symbols.letters(name)
        if not self.unifies:
            return fold_source(name)
        folded = self._folded(name)
        if folded.isascii():
            return folded
        read = "".join(c for c in folded if c in self.marks or not variants.is_optional_mark(c))
        if self.dashes_lengthen:
            read = variants.with_long_vowels(read)
        if self.simplified:
            read = read.translate(variants.to_simplified())
        return " ".join(read.split()) or folded

    def _folded(self, name: str) -> str:
        if name.isascii() and name.isalpha() and not self.dotless_source:  # the usual name
            return name if self.keep_case else name.lower()
        name = variants.unified(name)
        if self.keep_case:
            return fold_keeping_case(name)
        small_i = variants.with_small_i if self.dotless_source else variants.with_evident_small_i
        return fold_source(small_i(name)).replace("i\u0307", "i")

    def spoken_source(self, letters: str) -> str:
        letters = in_spoken_order(letters) if self.reorders_source else letters
        return split_kana(letters) if self.splits_kana and not self.source_symbols else letters

    def written_source(self, letters: str) -> str:
        letters = joined_kana(letters) if self.splits_kana else letters
        return in_written_order(letters) if self.reorders_source else letters

    def target(self, text: str) -> str:
        return self.spoken_target(self.target_letters(text))

    def target_letters(self, text: str) -> str:
        """Folded, but still in written form."""
        if self.target_symbols:
            return self.target_symbols.letters(text)
        if self.keep_case:
            return fold_keeping_case(text)
        return fold_target(variants.with_small_i(text) if self.dotless_target else text)

    def spoken_target(self, letters: str) -> str:
        letters = in_spoken_order(letters) if self.reorders_target else letters
        return split_kana(letters) if self.splits_kana and not self.target_symbols else letters

    def written_target(self, letters: str) -> str:
        letters = joined_kana(letters) if self.splits_kana else letters
        return in_written_order(letters) if self.reorders_target else letters

    def target_lines(self, lines: str) -> str:
        """Many targets in one call, since folding holds the interpreter's lock."""
        if self.target_symbols:
            return "\n".join(map(self.target, lines.split("\n")))
        return self.target(lines)

    def targets(self, texts: Sequence[str]) -> list[str]:
        if self.target_symbols:
            return list(map(self.target, texts))
        return by_lines(self.target, texts)

    def source_text(self, letters: str) -> str:
        """What people and plugins are shown of a whole folded name or word."""
        written = self.written_source(letters)
        return self.source_symbols.text(written) if self.source_symbols else written

    def target_text(self, letters: str) -> str:
        written = self.written_target(letters)
        return self.target_symbols.text(written) if self.target_symbols else written

    def whole_texts(self, letters: Sequence[str]) -> tuple[str, str]:
        return self.source_text(letters[0]), self.target_text(letters[1])

    def segment_texts(self, segments: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """What people and plugins are shown of a candidate's operations. No kana is cut."""
        if self.splits_kana:
            segments = list(merged_at_halves(segments))
        elif not (self.source_symbols or self.target_symbols):
            return segments
        return list(map(self.segment_text, segments))

    def segment_text(self, segment: Sequence[str]) -> tuple[str, str]:
        """A segment stays in spoken order, since a vowel's consonant may be in the one before."""
        source, target = map(joined_kana, segment) if self.splits_kana else segment
        return (
            self.source_symbols.text(source) if self.source_symbols else source,
            self.target_symbols.text(target) if self.target_symbols else target,
        )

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
        sides = filter(None, (self.source_symbols, self.target_symbols))
        written = (each for side in sides for each in side.written.items())
        return {letter: symbol for letter, symbol in written if letter != composed(symbol)}

    @cached_property
    def _runs(self) -> re.Pattern[str]:
        return re.compile(f"[{re.escape(''.join(self._coded))}]+")

    def state(self) -> State:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return values | {side: values[side].state() for side in _SIDES if values[side]}

    @classmethod
    def held_by(cls, owner: Saved) -> "Notation":
        """The one that was saved under `notation`."""
        if "notation" not in owner:
            return PLAIN
        saved = owner.part("notation")
        plain = [field for field in fields(cls) if field.name not in _SIDES]
        values: State = {
            field.name: saved.value(field.name, type(field.default)) for field in plain
        }
        values |= {side: Symbols.restore(saved.part(side)) for side in _SIDES if side in saved}
        return cls(**values)


PLAIN = Notation()
"""Folding and no more, as in every model of format 1."""
