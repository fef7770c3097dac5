"""fairseq: `H-id⇥score⇥tokens` among other lines, with ids in any order."""

import re
import unicodedata
from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.joining import join_characters
from namerank.data.nbest.markup import unescape
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, best_first
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry
from namerank.data.skips import Tally

_TAGGED = re.compile(r"([SH])-(\d{1,18})(?:\t(.*))?")
_UNKNOWN = "<unk>"
_CONTROL_TOKEN = re.compile(r"__\w+__|\[\w\w_\w\w\]|<(?!unk>)[\w/]+>")


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    echoes: dict[int, str] = {}
    lists = _in_id_order(nbest_file, nbest_file.gather(_items(nbest_file, echoes)))
    if nbest_file.sources is None:
        return _with_echoed_sources(nbest_file, lists, echoes)
    return _checked(nbest_file, with_sources(nbest_file, lists), echoes)


def _items(nbest_file: NbestFile, echoes: dict[int, str]) -> Iterator[ListedCandidate]:
    """The hypotheses. Sources, as the S- lines echo them, go into `echoes`."""

    def note(text: str) -> None:
        if text.startswith("H-"):
            nbest_file.shape.note("".join(text.split("\t", 2)[2:]))
        elif text.startswith("S-") and nbest_file.sources is None:
            nbest_file.source_shape.note(text.partition("\t")[2])

    first_line, found = None, False
    for line, text in nbest_file.surveyed_lines(note):
        first_line = first_line or line
        if not (tagged := _TAGGED.fullmatch(text)):
            continue
        identifier, rest = int(tagged[2]), tagged[3] or ""
        if tagged[1] == "S":
            # Beside --sources an echo only checks the order, by letters, so its spaces can go.
            alone = nbest_file.sources is None
            echoes[identifier] = (nbest_file.source_shape.join if alone else join_characters)(rest)
            continue
        found = True
        score, _, tokens = rest.partition("\t")
        entry = Entry(nbest_file.shape.join(tokens), nbest_file.number(line, score))
        yield ListedCandidate(line, str(identifier), entry)
    if first_line and not found:
        raise nbest_file.layout_error(first_line, "'H-id<tab>score<tab>tokens'")


def _in_id_order(nbest_file: NbestFile, lists: Iterator[CandidateList]) -> Iterator[CandidateList]:
    held: dict[int, CandidateList] = {}
    due = 0
    for listed in lists:
        identifier = int(listed.source)
        if identifier < due or identifier in held:
            message = f"id {identifier} has a second list; give the output of one run, unsorted"
            raise nbest_file.file.error(listed.line, message)
        held[identifier] = listed
        while due in held:
            yield held.pop(due)
            due += 1
    yield from (held[identifier] for identifier in sorted(held))


def _with_echoed_sources(
    nbest_file: NbestFile, lists: Iterator[CandidateList], echoes: dict[int, str]
) -> Iterator[CandidateList]:
    partial = Tally(nbest_file.file.label, "found <unk> in {}, which --sources would mend", "name")
    for line, key, entries, _ in lists:
        if (source := echoes.pop(int(key), None)) is None:
            raise nbest_file.file.error(line, f"id {key} has no S- line; give names with --sources")
        if _UNKNOWN in source:
            partial.add(line, source)
        yield CandidateList(line, source, best_first(entries))
    partial.report()


def _checked(
    nbest_file: NbestFile, lists: Iterator[CandidateList], echoes: dict[int, str]
) -> Iterator[CandidateList]:
    for identifier, listed in enumerate(lists):
        echo = echoes.pop(identifier, None)
        if echo is not None and not _could_be(echo, listed.source):
            cause = f"id {identifier} is {echo!r} here, which does not fit {listed.source!r}"
            raise nbest_file.file.error(listed.line, f"{cause} in --sources; check their order")
        yield listed


def _could_be(echo: str, source: str) -> bool:
    """Whether the source holds the known parts of its echo, in order."""
    rest = _letters(_CONTROL_TOKEN.sub("", source))
    parts = list(map(_letters, _CONTROL_TOKEN.sub("", echo).split(_UNKNOWN)))
    if len(parts) == 1:
        return parts[0] == rest
    for part in filter(None, parts):
        _, found, rest = rest.partition(part)
        if not found:
            return False
    return True


def _letters(text: str) -> str:
    plain = unicodedata.normalize("NFKD", unescape(text)).casefold()
    return "".join(filter(str.isalnum, plain))
