"""What the page shows of a model and of its answers, as plain values for JSON."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from namerank.api.auto import AutoTransliterator
from namerank.api.transliterator import Transliterator
from namerank.data.lists import RankedList
from namerank.data.text.scripts import LATIN, family_of, script_families
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.explanations import Explanation, explain
from namerank.model.typed_alignment import Segment, typed_alignment
from namerank.model.whole_names import answered, bare
from namerank.names.name import Name
from namerank.ready_made import catalogue
from namerank.ready_made.auto import RULE_TABLE, UNCHANGED, AutoModel, model_of
from namerank.ready_made.scripts import letters_of, likely_writers, writings
from namerank.settings import N_BEST, REVIEW_BELOW
from namerank.tables.cells import CellAnswerer, Person
from namerank.tables.glossary import Glossary
from namerank.tables.review import KEPT, REFUSED, Cell, unread_letters
from namerank.tables.spans import chances_of_candidates

__all__ = ["Person", "about_own", "about_ready_made", "cells_view", "country_codes", "name_view"]

_WITHOUT_MODEL = {RULE_TABLE: "rule table", UNCHANGED: "unchanged"}


@cache
def country_codes() -> list[str]:
    return sorted(AutoModel().countries.origins)


def about_ready_made(name: str) -> dict[str, Any]:
    writing = writings().get(catalogue.language_of(name)[0])
    return {
        "is_ready_made": True,
        "takes_countries": True,
        "endonym": writing and writing.endonym,
        "target_language": name.split("-")[1],
    }


def about_own(model: Transliterator) -> dict[str, Any]:
    reads, writes = model._scripts()
    return {
        "is_ready_made": False,
        "takes_countries": model._trained.parser is not None,
        "reads": family_of(reads),
        "scripts": [reads, writes],
    }


def name_view(
    model: Transliterator, text: str, origin: str | None, standard: str | None
) -> dict[str, Any]:
    name = Name(text, model._hints().checked(origin))
    (ranked,) = model._answerer(standard=standard)([name], MAX_CANDIDATES)
    confidence, unread = ranked.confidence or 0.0, unread_letters(ranked)
    alignments = _alignments(model, name, standard, ranked)
    return {
        "candidates": [
            {"text": text, "chance": chance, "words": words}
            for (text, chance), words in zip(chances_of_candidates(ranked), alignments, strict=True)
        ],
        "confidence": confidence,
        "origin": ranked.origin,
        "copied": unread,
        "guessed": ranked.guessed,
        **_choice(ranked.model),
        **_advice(model, text, bool(unread), bool(ranked.guessed)),
    }


def _alignments(
    model: Transliterator, name: Name, standard: str | None, ranked: RankedList
) -> list[list[list[Segment]]]:
    if not (decoding := model._decoding_for(name, standard, False, ranked.model)):
        return [typed_alignment(name.text, text, []) for text in ranked.texts]
    # Explanations count the candidates of one model, and `auto-en` may have mixed two.
    own = answered(decoding, [name], MAX_CANDIDATES)[0] if ranked.model else ranked
    ranks = {bare(text): rank for rank, text in reversed(list(enumerate(own.texts, 1)))}
    parts: defaultdict[int | None, list[Explanation]] = defaultdict(list)
    for part in explain(decoding, name, MAX_CANDIDATES):
        for rank in part.part_of:
            parts[rank].append(part)
    side = decoding.written_form.notation.source
    fold = cache(str if side.symbols else side.fold)
    return [
        typed_alignment(name.text, text, parts[ranks.get(bare(text))], fold)
        for text in ranked.texts
    ]


def cells_view(
    model: Transliterator, persons: Sequence[Person], origin: str | None, standard: str | None
) -> list[dict[str, Any]]:
    """For each person, what `table` would add, with the other candidates."""
    hints = model._hints()
    answer, common = model._answerer(standard=standard), hints.checked(origin)
    answerer = CellAnswerer(
        answer, hints.from_result, model._target_scripts(), Glossary(), REVIEW_BELOW, N_BEST
    )
    read = [Person(cells, common or hints.lenient(typed)) for cells, typed in persons]
    return [
        {
            "cells": [_cell_view(model, *each) for each in zip(person.cells, cells, strict=True)],
            "is_origin_unknown": hints.is_unknown(person.origin),
        }
        for person, cells in zip(persons, answerer.cells(read), strict=True)
    ]


def _cell_view(model: Transliterator, name: str, cell: Cell) -> dict[str, Any]:
    is_unread = cell.outcome == KEPT or (bool(cell.copied) and not cell.confidence)
    return {
        "text": cell.text,
        "confidence": cell.confidence,
        "review": cell.review,
        "is_refused": cell.outcome == REFUSED,
        "candidates": cell.candidates,
        **_choice(UNCHANGED if cell.outcome == KEPT else cell.model),
        **_advice(model, name, is_unread, bool(cell.guessed)),
    }


def _choice(model: str | None) -> dict[str, str]:
    """What answered, where there was a choice."""
    if model in catalogue.NAMES:
        return {"model": model, "language": catalogue.languages_of(model)[0]}
    return {"language": _WITHOUT_MODEL[model]} if model else {}


def _advice(model: Transliterator, name: str, is_unread: bool, is_guessed: bool) -> dict[str, Any]:
    """The ready-made models that read a name better, and its script, by which others are found."""
    if not (is_unread or is_guessed) or isinstance(model, AutoTransliterator):
        return {}
    source = catalogue.code_of(model.languages[0])
    scripts, writers = script_families(name), likely_writers(letters_of(name))
    if len(scripts) != 1:
        readers = [catalogue.AUTO] if scripts and source else []
    elif LATIN in scripts:
        readers = [f"{catalogue.ENGLISH}-{source}"] if source else []
    elif writers and source not in writers:
        readers = list(map(model_of, writers))
    else:
        readers = [catalogue.AUTO] if is_unread else []
    is_other_script = len(scripts) == 1 and family_of(model._scripts()[0]) not in scripts
    script = scripts.pop() if is_unread and is_other_script else None
    return {"advice": {"readers": readers, "script": script}} if readers or script else {}
