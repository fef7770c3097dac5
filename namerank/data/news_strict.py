"""Read NEWS XML as the organisers' scorer does, refusing what stops it.

It knows tags and attributes only in their own letter case, passes over any others, and takes an
element's text only as far as the first markup inside it.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise
from operator import itemgetter
from xml.parsers import expat

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.skips import Tally
from namerank.data.text.cleaning import name_fault

_RESULTS, _CORPUS = "TransliterationTaskResults", "TransliterationCorpus"
_DECLARATION = re.compile(
    rb"""(?:\xef\xbb\xbf)?<\?xml[^>]*encoding\s*=\s*["'](?i:utf-8)["']""",
)
_WHOLE_NUMBER = re.compile(r"\s*[-+]?\d{1,100}\s*")
_MOST_NESTING = 100


@dataclass
class _Element:
    """`text` is what precedes the first markup, and `parts` the sources and targets of a Name."""

    tag: str
    line: int
    id: str | None
    text: str = ""
    has_markup: bool = False
    parts: list["_Element"] = field(default_factory=list)


def scorer_names(
    chunks: Iterator[bytes], label: str, is_blank: Callable[[str], bool]
) -> Iterator[tuple[str, list[str]]]:
    """Each source with its targets in the order of their IDs, less those that are blank."""
    document = _ScorerDocument(label)
    blank = Tally(label, "left out {} with no letters, as the NEWS scorer does", "target")
    for name in document.names(chunks):
        source = document.text_of(document.parts_of(name, "SourceName")[0])
        ranked = []
        for target in document.parts_of(name, "TargetName"):
            rank, text = document.rank_of(target), document.text_of(target)
            if is_blank(text):
                blank.add(target.line, source)
            else:
                ranked.append((rank, target.line, text))
        ranked.sort(key=itemgetter(0))
        for (above, _, _), (rank, line, _) in pairwise(ranked):
            if rank == above and document.roots[_RESULTS]:  # in a corpus, an ID is no rank
                cause = f"{source.strip()!r} has two candidates numbered {rank}"
                raise document.refusal(line, cause, "Give each its own ID")
        if ranked:
            yield source, [text for _, _, text in ranked]
    blank.report()
    document.miscased.report()


class _ScorerDocument:
    def __init__(self, label: str) -> None:
        self._label = label
        self._open: list[_Element] = []
        self._names: list[_Element] = []
        self._finished: list[_Element] = []
        self._in_cdata = False
        self.roots: Counter[str] = Counter()
        self._last_root_line = 1
        summary = "passed over {} in the wrong letter case, as the NEWS scorer does"
        self.miscased = Tally(label, summary, "tag")
        parser = self._parser = expat.ParserCreate(namespace_separator=" ")
        parser.namespace_prefixes = parser.specified_attributes = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.CommentHandler = parser.ProcessingInstructionHandler = self._markup
        parser.StartCdataSectionHandler = parser.EndCdataSectionHandler = self._toggle_cdata
        parser.EntityDeclHandler = self._refuse_entity

    def refusal(self, line: int, cause: str, remedy: str) -> NamerankError:
        message = f"{cause}, which stops the NEWS scorer. {remedy}, or leave out --strict."
        return NamerankError.at(self._label, line, message)

    def names(self, chunks: Iterable[bytes]) -> Iterator[_Element]:
        for number, chunk in enumerate(chain(filter(None, chunks), [b""])):
            if number == 0 and not _DECLARATION.match(chunk):
                cause = "the file does not start with a declaration of UTF-8"
                first = '<?xml version="1.0" encoding="UTF-8"?>'
                raise self.refusal(1, cause, f"Save it as UTF-8 with {first} first")
            try:
                self._parser.Parse(chunk, not chunk)
            except expat.ExpatError as error:
                cause = f"ill-formed XML ({expat.ErrorString(error.code)})"
                remedy = "Check the tags and quotes there, and that the file is UTF-8"
                raise self.refusal(error.lineno, cause, remedy) from None
            finished, self._finished = self._finished, []
            yield from finished
        if (count := self.roots[_RESULTS] or self.roots[_CORPUS]) != 1:
            cause = f"there is {'more than one' if count else 'no'} <{_RESULTS}> or <{_CORPUS}>"
            raise self.refusal(self._last_root_line, cause, "Put the names in one, spelled so")

    def parts_of(self, name: _Element, tag: str) -> list[_Element]:
        if parts := [part for part in name.parts if part.tag == tag]:
            return parts
        raise self.refusal(name.line, f"this Name has no <{tag}>", "Add one, spelled so")

    def text_of(self, element: _Element) -> str:
        if fault := name_fault(element.text, limits.MAX_CANDIDATE_LENGTH):
            raise NamerankError.at(self._label, element.line, fault)
        if element.text:
            return element.text
        if element.has_markup:
            cause = f"this {element.tag} starts with CDATA, a comment or a tag"
            raise self.refusal(element.line, cause, "Write plain text")
        raise self.refusal(element.line, f"this {element.tag} is empty", "Fill it in")

    def rank_of(self, target: _Element) -> int:
        if target.id is not None and _WHOLE_NUMBER.fullmatch(target.id):
            return int(target.id)
        found = "no ID, in capitals" if target.id is None else f"the ID {target.id[:20]!r}"
        raise self.refusal(target.line, f"this TargetName has {found}", 'Number it as in ID="1"')

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._markup()
        # Expat gives a namespace, the tag and any prefix. With a prefix it is another tag.
        tag = ":".join(reversed(name.split(" ")[1:])) or name
        element = _Element(tag, self._parser.CurrentLineNumber, attributes.get("ID"))
        if tag in ("SourceName", "TargetName"):
            for outer in self._open:
                if outer.tag == "Name":
                    outer.parts.append(element)
        elif tag == "Name":
            self._names.append(element)
        elif tag in (_RESULTS, _CORPUS):
            self.roots[tag] += 1
            self._last_root_line = element.line
        elif tag.lower() in ("name", "sourcename", "targetname"):
            self.miscased.add(element.line, f"<{tag}>")
        self._open.append(element)
        if len(self._open) > _MOST_NESTING:
            message = f"tags are nested over the limit of {_MOST_NESTING} deep; close them"
            raise NamerankError.at(self._label, element.line, message)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        if len(element.parts) > limits.MAX_LIST_DEPTH + 1:
            message = f"this Name is over the limit of {limits.MAX_LIST_DEPTH:,} targets"
            raise NamerankError.at(self._label, element.line, f"{message}; shorten its list")
        if self._names and element is self._names[0]:
            self._finished += self._names
            self._names = []

    def _characters(self, text: str) -> None:
        element = self._open[-1]
        if self._in_cdata:
            element.has_markup = True
        elif not element.has_markup and len(element.text) <= limits.MAX_CANDIDATE_LENGTH:
            element.text += text

    def _markup(self, *_content: str) -> None:
        if self._open:
            self._open[-1].has_markup = True

    def _toggle_cdata(self) -> None:
        self._in_cdata = not self._in_cdata

    def _refuse_entity(self, *_declaration: object) -> None:
        line = self._parser.CurrentLineNumber
        raise NamerankError.at(self._label, line, "entities are refused; remove the DOCTYPE")
