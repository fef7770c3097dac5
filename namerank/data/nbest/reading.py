"""Choose a format's reader, and clean the lists that it gives."""

import logging
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from operator import attrgetter

from namerank.data import limits
from namerank.data.entry_points import find_plugin, plugin_names
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, open_input
from namerank.data.io.streams import is_standard_input
from namerank.data.nbest.formats import FORMATS, READERS, WITHOUT_NAMES
from namerank.data.nbest.nbest_file import NbestFile, RawList
from namerank.data.nbest.recognising import check_format, recognise
from namerank.data.nbest.sources import source_names
from namerank.data.records import Entry, FilePath, NbestList
from namerank.data.skips import Tally
from namerank.data.text.cleaning import clean_text, name_fault, trim

Reader = Callable[[Iterator[str]], Iterable[NbestList]]

_log = logging.getLogger("namerank")
_TEXT = attrgetter("text")
_PLUGIN_GROUP = "namerank.readers"


class DistinctLists(Iterator[NbestList]):
    """Lists straight from a built-in reader, which whoever takes them need not clean again."""

    def __init__(self, lists: Generator[NbestList, None, None]) -> None:
        self._lists = lists

    def __next__(self) -> NbestList:
        return next(self._lists)

    def close(self) -> None:
        self._lists.close()


def read_nbest(
    path: FilePath,
    format: str | Reader,
    *,
    sources: FilePath | Iterable[str] | None = None,
    per_name: int | None = None,
    encoding: str | None = None,
) -> Iterator[NbestList]:
    """Stream a tool's lists: each name's distinct, non-empty candidates, best first.

    Args:
        path: The file, or `-` for standard input.
        format: One of `FORMATS`, the name of a plugin, or a function from lines to lists.
        sources: The names in order, or a file of them, where the lists have only ids.
        per_name: The lines that each name has in OpenNMT's lists.
        encoding: Any that Python knows. By default, detected.

    >>> from pathlib import Path
    >>> _ = Path("lists.txt").write_text("0 ||| 安 娜 ||| LM0= -3 ||| -1.5\\n", encoding="utf-8")
    >>> list(read_nbest("lists.txt", "moses", sources=["Anna"]))
    [NbestList(source='Anna', entries=[Entry(text='安娜', score=-1.5, features={'LM0': -3.0})])]
    """
    name = format if isinstance(format, str) else getattr(format, "__name__", "given")
    read = _reader_for(format)
    if is_standard_input(path) and is_standard_input(sources):
        raise NamerankError("the lists and --sources cannot both be standard input; use a file")
    file = open_input(path, encoding, live=format != "tsv")  # a table is judged by many rows
    if format in FORMATS:
        check_format(file, name)
    if sources is not None and format not in WITHOUT_NAMES:
        _log.warning("%s: ignored --sources, as the %s format has the names.", file.label, name)
    if per_name is not None and format != "opennmt":
        _log.warning("%s: ignored --per-name, which only the opennmt format needs.", file.label)
    names = None if sources is None else source_names(sources, encoding)
    lists = _distinct(NbestFile(file, name, names, per_name), read)
    return DistinctLists(lists) if format in FORMATS else lists  # a plugin's may hold anything


def read_results(
    path: FilePath, *, encoding: str | None = None, raw: bool = False
) -> Iterator[NbestList]:
    """Stream results in NEWS XML, JSON Lines or a table, in rank order and with repeats kept.

    Args:
        path: The file, or `-` for standard input.
        encoding: Any that Python knows. By default, detected.
        raw: Leave the text as it is, and keep empty candidates.

    >>> from pathlib import Path
    >>> _ = Path("results.tsv").write_text("Lee\\t1\\t利\\nLee\\t2\\t李\\n", encoding="utf-8")
    >>> [entry.text for entry in next(read_results("results.tsv")).entries]
    ['利', '李']
    """
    file = open_input(path, encoding)
    format = recognise(file) or "tsv"
    if format not in {"news", "jsonl", "tsv"}:
        remedy = f"convert it first with: namerank convert --from {format}"
        raise file.error(None, f"these look like lists in the {format} format; {remedy}")
    return _results(file, READERS[format](NbestFile(file, format)), raw)


def _reader_for(format: str | Reader) -> Callable[[NbestFile], Iterator[RawList]]:
    if isinstance(format, str) and format in READERS:
        return READERS[format]
    reader = find_plugin(_PLUGIN_GROUP, format) if isinstance(format, str) else format
    if not callable(reader):
        valid = ", ".join([*FORMATS, *plugin_names(_PLUGIN_GROUP)])
        raise NamerankError(f"unknown format {format!r}; --from takes {valid}")

    def read(nbest_file: NbestFile) -> Iterator[RawList]:
        for source, entries in reader(text for _, text in nbest_file.file.lines()):
            yield RawList(None, source, [Entry(e) if isinstance(e, str) else e for e in entries])

    return read


def distinct_entries(entries: Sequence[Entry]) -> list[Entry]:
    """The first entry with each text, unless that is empty."""
    texts = set(map(_TEXT, entries))
    if len(texts) == len(entries) and all(map(str.strip, texts)):
        return list(entries)
    kept: dict[str, Entry] = {}
    for entry in entries:
        if entry.text not in kept and entry.text.strip():
            kept[entry.text] = entry
    return list(kept.values())


def _distinct(
    nbest_file: NbestFile, read: Callable[[NbestFile], Iterator[RawList]]
) -> Generator[NbestList, None, None]:
    file = nbest_file.file
    bare = Tally(file.label, "found no candidates for {}", "name")
    for line, source, entries in _noting_none(file, read(nbest_file)):
        nbest_file.check_depth(line, len(entries))
        kept = distinct_entries(_cleaned(file, line, entries))
        if not kept:
            bare.add(line, source)
        yield NbestList(_source(file, line, trim(source)), kept)
    bare.report()


def _results(file: Input, lists: Iterator[RawList], raw: bool) -> Iterator[NbestList]:
    gapped = Tally(file.label, "left out empty candidates of {}", "name")
    for line, source, entries in _noting_none(file, lists):
        if not raw:
            source = clean_text(source)
            filled = [entry for entry in _cleaned(file, line, entries) if entry.text]
            if len(filled) < len(entries):
                gapped.add(line, source)
            entries = filled
        _source(file, line, source.strip())
        yield NbestList(source, entries)
    gapped.report()


def _noting_none(file: Input, lists: Iterator[RawList]) -> Iterator[RawList]:
    if (first := next(lists, None)) is None:
        _log.warning("%s: there are no lists in it.", file.label)
    else:
        yield first
        yield from lists


def _source(file: Input, line: int | None, source: str) -> str:
    if not source:
        raise file.error(line, "a list has no name; add it, or remove the list")
    if fault := name_fault(source):
        raise file.error(line, fault)
    return source


def _cleaned(file: Input, line: int | None, entries: Sequence[Entry]) -> Sequence[Entry]:
    # Nearly every list is clean, and one look at all its text is far quicker than many.
    whole = " ".join([entry.text for entry in entries])
    if clean_text(whole) == whole and not name_fault(whole, limits.MAX_CANDIDATE_LENGTH):
        return entries
    return list(_each_cleaned(file, line, entries))


def _each_cleaned(file: Input, line: int | None, entries: Iterable[Entry]) -> Iterator[Entry]:
    for entry in entries:
        text = clean_text(entry.text)
        if fault := name_fault(text, limits.MAX_CANDIDATE_LENGTH):
            raise file.error(line, f"in the list that starts here, {fault}")
        yield entry if text == entry.text else entry._replace(text=text)
