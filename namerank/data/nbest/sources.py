"""The names behind the ids of formats that hold no names."""

import os
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

from namerank.data.errors import NamerankError
from namerank.data.io.files import Kind, open_input
from namerank.data.io.streams import is_pipe, is_standard_input, label_of, read_chunks
from namerank.data.lists import CandidateList
from namerank.data.names import read_names
from namerank.data.nbest.markup import without_control_tokens
from namerank.data.nbest.nbest_file import NbestFile, best_first
from namerank.data.nbest.shapes import AUTO, Shape
from namerank.data.records import FilePath
from namerank.data.text.plurals import count_of
from namerank.data.text.tokens import is_tokenised

_NAMES_AT_REST, _NAMES_IN_A_STREAM = 50_000, 1000  # how many are judged at a time
_DECODER_MARK = re.compile(r"\S@@ | ▁|￭|&(?:apos|quot|#\d+);")
_REMEDY = "--sources must be the decoder's input, one name a line and in the same order"


def source_names(
    sources: FilePath | Iterable[str], encoding: str | None, shape: Shape
) -> Iterator[str]:
    """The names, joined and unescaped in a shape of their own."""
    if isinstance(sources, str | os.PathLike):
        size = _NAMES_IN_A_STREAM if is_pipe(sources) else _NAMES_AT_REST
        yield from _joined(_in_file(sources, encoding), size, shape, label_of(sources))
        return
    size = _NAMES_AT_REST if isinstance(sources, Collection) else _NAMES_IN_A_STREAM
    names = map(_text, sources)
    head = list(islice(names, size))
    # A caller's own names may hold `▁` or `&amp;` and mean it.
    if shape.name == AUTO and not is_tokenised(head) and not any(map(_is_decoder_input, head)):
        yield from map(str.strip, chain(head, names))
    else:
        yield from _joined(chain(head, names), size, shape, "sources")


def _text(name: object) -> str:
    if not isinstance(name, str):
        raise NamerankError("sources must be a path or a sequence of names")
    return name


def _is_decoder_input(text: str) -> bool:
    return bool(_DECODER_MARK.search(text)) or without_control_tokens(text) != text


def _in_file(path: FilePath, encoding: str | None) -> Iterator[str]:
    """A decoder's input is no table, whatever the semicolons of its escapes suggest."""
    if not (is_standard_input(path) or is_pipe(path)):
        start = next(read_chunks(path), b"").replace(b"\0", b"").decode(errors="ignore")
        if "\t" not in start and (_is_decoder_input(start) or "&amp;" in start):
            file = open_input(path, encoding)
            if file.kind is Kind.TEXT and file.suffix != ".csv":
                return (name for _, text in file.lines() if (name := text.strip()))
    return read_names(path, encoding=encoding)


def _joined(names: Iterator[str], size: int, shape: Shape, label: str) -> Iterator[str]:
    while batch := list(islice(names, size)):
        for name in batch:
            if shape.is_settled:
                break
            shape.note(name)
        shape.decide(label, wary=True)
        yield from map(shape.join, batch)


def required_sources(nbest_file: NbestFile) -> Iterator[str]:
    if nbest_file.sources is None:
        message = f"the {nbest_file.format} format holds no names; give them with --sources"
        raise nbest_file.file.error(None, message)
    return nbest_file.sources


def with_sources(nbest_file: NbestFile, lists: Iterable[CandidateList]) -> Iterator[CandidateList]:
    """Put names in place of ids, which rise from 0. A name that is passed over gets no entries."""
    sources = required_sources(nbest_file)
    taken = 0
    for line, key, entries, _ in lists:
        identifier = int(key)
        if identifier < taken:
            message = f"id {identifier} comes after id {taken - 1}; sort the lists by id"
            raise nbest_file.file.error(line, message)
        while taken <= identifier:
            if (source := next(sources, None)) is None:
                given = count_of(taken, "source")
                cause = f"id {identifier} does not fit the {given} (ids start at 0)"
                raise nbest_file.file.error(line, f"{cause}; {_REMEDY}")
            yield CandidateList(line, source, best_first(entries) if taken == identifier else [])
            taken += 1
    if left := sum(1 for _ in sources):
        given = count_of(taken + left, "source")
        cause = f"lists for {count_of(taken, 'name')} do not fit the {given}"
        raise nbest_file.file.error(None, f"{cause}; {_REMEDY}")
