"""Choose a format's reader, and clean the lists that it gives."""

import logging
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from copy import copy
from itertools import islice
from operator import attrgetter

from namerank.data import limits
from namerank.data.entry_points import find_plugin, plugin_names
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, open_input
from namerank.data.io.streams import is_standard_input
from namerank.data.lists import CandidateList, Entries, ListStream
from namerank.data.nbest.formats import FORMATS, READERS, WITH_TOKENS, WITHOUT_NAMES
from namerank.data.nbest.nbest_file import NbestFile
from namerank.data.nbest.recognising import other_format, recognise
from namerank.data.nbest.shapes import AUTO, Shape
from namerank.data.nbest.sources import source_names
from namerank.data.records import Entry, FilePath, NbestList
from namerank.data.skips import Tally
from namerank.data.text.cleaning import are_clean, clean_text, name_fault, trim, visible_text

Reader = Callable[[Iterator[str]], Iterable[NbestList]]
_Lists = Iterator[CandidateList]
_Stream = Generator[CandidateList, None, None]

_log = logging.getLogger("namerank")
_TEXT = attrgetter("text")
_PLUGIN_GROUP = "namerank.readers"


def read_nbest(
    path: FilePath,
    format: str | Reader,
    *,
    sources: FilePath | Iterable[str] | None = None,
    per_name: int | None = None,
    encoding: str | None = None,
    tokens: str = "auto",
    source_tokens: str = "auto",
) -> Iterator[NbestList]:
    """Stream a tool's lists: each name's distinct, non-empty candidates, best first.

    Args:
        path: The file, or `-` for standard input.
        format: One of `FORMATS`, the name of a plugin, or a function from lines to lists.
        sources: The names in order, or a file of them, where the lists have only ids.
        per_name: The lines that each name has in OpenNMT's lists.
        encoding: Any that Python knows. By default, detected.
        tokens: How candidates are written: `characters` or `sentencepiece`, with `▁` for a space;
            `bpe`, with `@@` on pieces; or `plain`, where every space stays. By default, detected.
        source_tokens: The same for the names, wherever they come from.

    >>> from pathlib import Path
    >>> _ = Path("lists.txt").write_text("0 ||| 安 娜 ||| LM0= -3 ||| -1.5\\n", encoding="utf-8")
    >>> list(read_nbest("lists.txt", "moses", sources=["Anna"]))
    [NbestList(source='Anna', entries=[Entry(text='安娜', score=-1.5, features={'LM0': -3.0})])]
    """
    name = format if isinstance(format, str) else getattr(format, "__name__", "given")
    read = _reader_for(format)
    shape, source_shape = Shape(tokens), Shape(source_tokens, "--source-tokens")
    if is_standard_input(path) and is_standard_input(sources):
        raise NamerankError("the lists and --sources cannot both be standard input; use a file")
    file = open_input(path, encoding, live=format != "tsv")  # a table is judged by many rows
    other = other_format(file, name) if format in FORMATS else None
    if sources is not None and format not in (*WITHOUT_NAMES, "phonetisaurus"):
        _log.warning("%s: ignored --sources, as the %s format has the names.", file.label, name)
    if per_name is not None and format != "opennmt":
        _log.warning("%s: ignored --per-name, which only the opennmt format needs.", file.label)
    # --sources and the names in the file itself are judged apart.
    names = None if sources is None else source_names(sources, encoding, copy(source_shape))
    nbest_file = NbestFile(file, name, names, per_name, shape, source_shape)
    distinct = cleaned_lists(nbest_file, read)
    lists = ListStream(_hinted(nbest_file, distinct, other, f"pass --from {other}"))
    return lists if format in FORMATS else (each for each in lists)  # a plugin's may hold anything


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
    found = recognise(file)
    format = found if found in {"news", "jsonl"} else "tsv"
    remedy = f"convert it first with: namerank convert --from {found}"
    other = None if found == format else found
    nbest_file = NbestFile(file, format)
    lists = _hinted(nbest_file, _results(file, READERS[format](nbest_file), raw), other, remedy)
    return (each for each in ListStream(lists))  # they may have repeats


def _reader_for(format: str | Reader) -> Callable[[NbestFile], _Lists]:
    if isinstance(format, str) and format in READERS:
        return READERS[format]
    reader = find_plugin(_PLUGIN_GROUP, format) if isinstance(format, str) else format
    if not callable(reader):
        valid = ", ".join([*FORMATS, *plugin_names(_PLUGIN_GROUP)])
        raise NamerankError(f"unknown format {format!r}; --from takes {valid}")

    def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
        for source, entries in reader(text for _, text in nbest_file.file.lines()):
            yield CandidateList(
                None, source, [Entry(e) if isinstance(e, str) else e for e in entries]
            )

    return read


def _hinted(nbest_file: NbestFile, lists: _Lists, other: str | None, remedy: str) -> _Stream:
    """If the file looks like another format, say so in any error, and otherwise in a warning."""
    hint = f"It seems to be not in the {nbest_file.format} format but in {other}; if so, {remedy}"
    try:
        first = list(islice(lists, 1))
        if other and first:
            _log.warning("%s: check the result. %s.", nbest_file.file.label, hint)
        yield from first
        yield from lists
    except NamerankError as error:
        if other is None:
            raise
        raise NamerankError(f"{error}. {hint}") from None


def distinct_entries(entries: Sequence[Entry]) -> list[Entry]:
    """The first entry with each text in NFC, unless that is empty. Each keeps its code points."""
    texts = list(map(_TEXT, entries))
    # Nearly every list is clean, and one look at all its text is far quicker than many.
    whole = " ".join(texts)
    if clean_text(whole) == whole and len(set(texts)) == len(texts) and all(texts):
        return list(entries)
    kept: dict[str, Entry] = {}
    for entry in entries:
        if text := visible_text(entry.text):
            kept.setdefault(clean_text(text), entry._replace(text=text))
    return list(kept.values())


def _joined_as_told(nbest_file: NbestFile, lists: _Lists) -> _Lists:
    """Formats that hold finished text are joined only when an option says that they are not."""
    join, join_source = (
        None if shape.name in {AUTO, "plain"} else shape.join
        for shape in (nbest_file.shape, nbest_file.source_shape)
    )

    def joined(raw: CandidateList) -> CandidateList:
        line, source, entries, confidence = raw
        if join:
            entries = [entry._replace(text=join(entry.text)) for entry in entries]
        return CandidateList(
            line, join_source(source) if join_source else source, entries, confidence
        )

    return map(joined, lists) if join or join_source else lists


def cleaned_lists(nbest_file: NbestFile, read: Callable[[NbestFile], _Lists]) -> _Stream:
    file, lists = nbest_file.file, read(nbest_file)
    if nbest_file.format not in WITH_TOKENS:
        lists = _joined_as_told(nbest_file, lists)
    bare = Tally(file.label, "found no candidates for {}", "name")
    for raw in _noting_none(file, lists):
        line, source, entries, confidence = raw
        if _is_usual(source, Entries.of(entries).texts):
            yield raw
            continue
        nbest_file.check_depth(line, len(entries))
        kept = distinct_entries(entries)
        _check_candidates(file, line, kept)
        if not kept:
            bare.add(line, source)
        yield CandidateList(line, _source(file, line, trim(source)), kept, confidence)
    bare.report()


def _is_usual(source: str, texts: Sequence[str]) -> bool:
    """One test for a list that has nothing to repair, to refuse or to report."""
    return (
        0 < len(set(texts)) == len(texts) <= limits.MAX_LIST_DEPTH
        and len(source) <= limits.MAX_NAME_LENGTH
        and len("".join(texts)) <= limits.MAX_CANDIDATE_LENGTH
        and are_clean([source, *texts])
    )


def _results(file: Input, lists: _Lists, raw: bool) -> _Lists:
    gapped = Tally(file.label, "left out empty candidates of {}", "name")
    for line, source, entries, confidence in _noting_none(file, lists):
        if not raw:
            source = clean_text(source)
            filled = _normalised(entries)
            _check_candidates(file, line, filled)
            if len(filled) < len(entries):
                gapped.add(line, source)
            entries = filled
        _source(file, line, source.strip())
        yield CandidateList(line, source, entries, confidence)
    gapped.report()


def _noting_none(file: Input, lists: _Lists) -> _Lists:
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


def _normalised(entries: Sequence[Entry]) -> Sequence[Entry]:
    """In NFC, since results are read only to be compared. Empty ones are left out."""
    whole = " ".join(map(_TEXT, entries))
    if whole and clean_text(whole) == whole:
        return entries
    return [entry._replace(text=text) for entry in entries if (text := clean_text(entry.text))]


def _check_candidates(file: Input, line: int | None, entries: Sequence[Entry]) -> None:
    if name_fault("".join(map(_TEXT, entries)), limits.MAX_CANDIDATE_LENGTH):
        for entry in entries:
            if fault := name_fault(entry.text, limits.MAX_CANDIDATE_LENGTH):
                raise file.error(line, f"in the list that starts here, {fault}")
