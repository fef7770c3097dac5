"""NEWS XML: submissions and corpora."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.records import NbestList, Pair, Result

RUN_ID, RUN_TYPE = "1", "Standard"  # by default

_MAX_CANDIDATES = 10
_UNKNOWN_LANGUAGE = "Unknown"
# A parser would turn a literal tab or line break into another character.
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {character: f"&#{ord(character)};" for character in "\t\n\r"}
)
_NOT_PLAIN = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Run(NamedTuple):
    """What a submission says about itself."""

    source_lang: str
    target_lang: str
    group_id: str
    run_id: str
    run_type: str
    comments: str


def submission(lists: Iterable[Result | NbestList], run: Run) -> Iterator[str]:
    attributes = {
        **_languages(run.source_lang, run.target_lang),
        "GroupID": run.group_id or "namerank",
        "RunID": run.run_id or RUN_ID,
        "RunType": run.run_type or RUN_TYPE,
        "Comments": run.comments or "Written by namerank",
    }
    return _document("TransliterationTaskResults", attributes, _first_candidates(lists))


def corpus(pairs: Iterable[Pair], source_lang: str, target_lang: str) -> Iterator[str]:
    references: dict[str, list[str]] = {}
    for source, target in pairs:
        references.setdefault(source, []).append(target)
    attributes = {
        **_languages(source_lang, target_lang),
        "CorpusID": "namerank",
        "CorpusType": "Train",
        "CorpusSize": len(references),
        "CorpusFormat": "UTF8",
    }
    return _document("TransliterationCorpus", attributes, references.items())


def _languages(source_lang: str, target_lang: str) -> dict[str, str]:
    return {
        "SourceLang": source_lang or _UNKNOWN_LANGUAGE,
        "TargetLang": target_lang or _UNKNOWN_LANGUAGE,
    }


def _first_candidates(lists: Iterable[Result | NbestList]) -> Iterator[tuple[str, list[str]]]:
    lists_cut = 0
    for source, candidates in lists:
        lists_cut += len(candidates) > _MAX_CANDIDATES
        yield source, [candidate[0] for candidate in candidates[:_MAX_CANDIDATES]]
    if lists_cut:
        logging.getLogger("namerank").warning(
            "A NEWS submission holds ten candidates a name. Longer lists were cut: %d.", lists_cut
        )


def _document(
    root: str, attributes: Mapping[str, object], names: Iterable[tuple[str, Sequence[str]]]
) -> Iterator[str]:
    settings = " ".join(f'{name}="{_escaped(str(value))}"' for name, value in attributes.items())
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<{root} {settings}>\n'
    for number, (source, targets) in enumerate(names, 1):
        yield _name_element(number, source, targets)
    yield f"</{root}>\n"


def _name_element(number: int, source: str, targets: Sequence[str]) -> str:
    if not (source and targets and all(targets)):
        raise NamerankError(
            f"name {number}, {source!r}, is empty, has no candidate or has an empty one, which "
            "stops the NEWS scorer. Give it a candidate, or leave the name out."
        )
    if _NOT_PLAIN.search(source + "".join(targets)):
        source, targets = _escaped(source), [_escaped(target) for target in targets]
    elements = [
        f'<TargetName ID="{rank}">{target}</TargetName>\n' for rank, target in enumerate(targets, 1)
    ]
    return f'<Name ID="{number}">\n<SourceName>{source}</SourceName>\n{"".join(elements)}</Name>\n'


def _escaped(text: str) -> str:
    if found := _NOT_XML.search(text):
        raise NamerankError(
            f"{text!r} holds U+{ord(found[0]):04X}, which XML cannot hold. "
            "Remove that character, or write another format."
        )
    return text.translate(_ESCAPES)
