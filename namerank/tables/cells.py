"""From the cells of some persons to what is added for each: an answer, a confidence, a review."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from namerank.data.lists import RankedList
from namerank.data.text.cleaning import clean_text, name_fault, on_one_line
from namerank.data.text.scripts import writing_system
from namerank.model.whole_names import Answerer
from namerank.names.name import Name
from namerank.tables.glossary import Glossary, respelled, with_glossary
from namerank.tables.persons import WHOLE_DEPTH, in_agreement
from namerank.tables.review import ANSWERED, BLANK, FROM_GLOSSARY, KEPT, Cell, refused, reviewed
from namerank.tables.spans import PIECE_DEPTH, chances_of_candidates


class Person(NamedTuple):
    """One cell, or the cells that hold the parts of one name."""

    cells: tuple[str, ...]
    origin: str | None


@dataclass(frozen=True)
class CellAnswerer:
    answer: Answerer
    hint_for: Callable[[str | None], str | None]  # from the origin that a result was read in
    kept_scripts: frozenset[str]
    glossary: Glossary
    review_below: float
    depth: int = 0  # candidates to keep with each answer

    def cells(self, persons: Sequence[Person]) -> list[list[Cell]]:
        settled = [list(map(self._settled, person.cells)) for person in persons]
        unsettled = [
            [Name(each, person.origin) for each in cells if isinstance(each, str)]
            for person, cells in zip(persons, settled, strict=True)
        ]
        names = [name for each in unsettled for name in each]
        answers = iter(self._glossed(names, self._agreeing(unsettled)))
        return [[next(answers) if isinstance(c, str) else c for c in cells] for cells in settled]

    def _settled(self, cell: str) -> Cell | str:
        """What needs no model, or else the name to answer."""
        if not clean_text(name := on_one_line(cell)):
            return BLANK
        if fault := name_fault(name):
            return refused(fault)
        scripts = set(map(writing_system, name)) - {""}
        if not (scripts and scripts <= self.kept_scripts):
            return name
        if spelling := self.glossary.spelling(name):
            return Cell(spelling, 1.0, "", FROM_GLOSSARY)
        firm = (each.pieces for each in self.glossary.divisions(name) if not each.is_tentative)
        changes = [(slice(a, b), spelling) for a, b, spelling in next(firm, []) if spelling]
        return Cell(respelled(name, changes), 1.0, "", FROM_GLOSSARY if changes else KEPT)

    def _agreeing(self, persons: Sequence[Sequence[Name]]) -> list[RankedList]:
        """An answer for every name, in order."""
        alone = self._answers((names[0] for names in persons if len(names) == 1), self.depth or 1)
        several = [names for names in persons if len(names) > 1]
        joined = [names[0]._replace(text=" ".join(n.text for n in names)) for names in several]
        wholes = self._answers(joined, WHOLE_DEPTH)
        hinted = [
            [self._hinted(name, wholes[whole]) for name in names]
            for names, whole in zip(several, joined, strict=True)
        ]
        parts = self._answers((name for names in hinted for name in names), PIECE_DEPTH)
        agreed = (
            in_agreement(wholes[whole], [parts[name] for name in names])
            for whole, names in zip(joined, hinted, strict=True)
        )
        return [
            answer
            for names in persons
            for answer in (next(agreed) if len(names) > 1 else map(alone.__getitem__, names))
        ]

    def _glossed(self, names: Sequence[Name], answers: Sequence[RankedList]) -> list[Cell]:
        spellings = [self.glossary.spelling(name.text) for name in names]
        divided = {
            at: (self._hinted(name, answers[at]), divisions)
            for at, name in enumerate(names)
            if not spellings[at] and (divisions := self.glossary.divisions(name.text))
        }
        pieces = (
            name._replace(text=name.text[start:end])
            for name, divisions in divided.values()
            for division in divisions
            for start, end, _ in division.pieces
        )
        alone = self._answers(pieces, PIECE_DEPTH)

        def cell(at: int) -> Cell:
            if spelling := spellings[at]:
                return Cell(spelling, 1.0, "", FROM_GLOSSARY)
            if at in divided:
                (text, origin), divisions = divided[at][0][:2], divided[at][1]
                found = with_glossary(
                    answers[at], text, divisions, lambda t: alone[Name(t, origin)]
                )
                if found:
                    return reviewed(found, FROM_GLOSSARY, self.review_below)
            plain = reviewed(answers[at], ANSWERED, self.review_below)
            if not self.depth:
                return plain
            return plain._replace(candidates=chances_of_candidates(answers[at])[: self.depth])

        return list(map(cell, range(len(names))))

    def _hinted(self, name: Name, whole: RankedList) -> Name:
        return name._replace(origin=name.origin or self.hint_for(whole.origin))

    def _answers(self, names: Iterable[Name], n: int) -> Mapping[Name, RankedList]:
        distinct = list(dict.fromkeys(names))
        return dict(zip(distinct, self.answer(distinct, n), strict=True)) if distinct else {}
