"""The names behind the ids of formats that hold no names."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from namerank.data.errors import NamerankError
from namerank.data.names import read_names
from namerank.data.nbest.nbest_file import NbestFile, RawList, best_first
from namerank.data.records import FilePath
from namerank.data.text.tokens import is_tokenised, join_spaced

_SAMPLE_NAMES = 1000
_REMEDY = "--sources must be the decoder's input, one name a line and in the same order"


def source_names(sources: FilePath | Iterable[str], encoding: str | None) -> Iterator[str]:
    if isinstance(sources, str | os.PathLike):
        sources = read_names(sources, encoding=encoding)
    names = iter(sources)
    head = list(islice(names, _SAMPLE_NAMES))
    if not all(isinstance(name, str) for name in head):
        raise NamerankError("sources must be a path or a sequence of names")
    yield from map(join_spaced if is_tokenised(head) else str.strip, chain(head, names))


def required_sources(nbest_file: NbestFile) -> Iterator[str]:
    if nbest_file.sources is None:
        message = f"the {nbest_file.format} format holds no names; give them with --sources"
        raise nbest_file.file.error(None, message)
    return nbest_file.sources


def with_sources(nbest_file: NbestFile, lists: Iterable[RawList]) -> Iterator[RawList]:
    """Put names in place of ids, which rise from 0. A name that is passed over gets no entries."""
    sources = required_sources(nbest_file)
    taken = 0
    for line, key, entries in lists:
        identifier = int(key)
        if identifier < taken:
            message = f"id {identifier} comes after id {taken - 1}; sort the lists by id"
            raise nbest_file.file.error(line, message)
        while taken <= identifier:
            if (source := next(sources, None)) is None:
                cause = f"id {identifier} does not fit the {taken:,} sources (ids start at 0)"
                raise nbest_file.file.error(line, f"{cause}; {_REMEDY}")
            yield RawList(line, source, best_first(entries) if taken == identifier else [])
            taken += 1
    if left := sum(1 for _ in sources):
        cause = f"lists for {taken:,} names do not fit the {taken + left:,} sources"
        raise nbest_file.file.error(None, f"{cause}; {_REMEDY}")
