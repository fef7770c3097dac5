"""OpenNMT: `tokens`, `tokens⇥score` or `score ||| tokens`, a fixed number of lines for each name.

Alignments and the scores of single tokens may follow the tokens, each after `|||`.
"""

import re
from collections.abc import Iterator
from itertools import islice

from namerank.data.lists import CandidateList
from namerank.data.nbest.formats.moses import split_fields
from namerank.data.nbest.nbest_file import NbestFile, best_first
from namerank.data.nbest.sources import required_sources
from namerank.data.records import Entry
from namerank.data.text.plurals import count_of

_LAYOUT = "'tokens', 'tokens<tab>score' or 'score ||| tokens'"
_SCORE = re.compile(r"-inf|nan|[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?")
_NUMBERS = re.compile(r"(?:[-+\d\s.,;eE]|inf|nan)*")
_LINKS = re.compile(r"\d+-\d+(?: \d+-\d+)*")


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    sources, depth = required_sources(nbest_file), nbest_file.per_name
    if depth is None or depth < 1:
        message = "the opennmt format has no ids; give the lines a name (1 or more) with --per-name"
        raise nbest_file.file.error(None, message)
    nbest_file.check_depth(None, depth)
    remedy = f"does not fit --sources at {count_of(depth, 'line')} a name"
    remedy += "; check --per-name and --sources"
    lines = nbest_file.surveyed_lines(
        lambda text: nbest_file.shape.note(_parts(text)[0]), blank=True
    )
    for count, source in enumerate(sources):
        run = list(islice(lines, depth))
        if len(run) < depth:
            cause = f"the file ends after {count_of(count * depth + len(run), 'line')}, which"
            raise nbest_file.file.error(None, f"{cause} {remedy}")
        yield CandidateList(
            run[0][0], source, best_first([_entry(nbest_file, *line) for line in run])
        )
    for line, text in lines:
        if text.strip():
            raise nbest_file.file.error(line, f"this line is left over, so the file {remedy}")


def _parts(text: str) -> tuple[str, str, list[str]]:
    """The tokens, the score, and the other fields."""
    text, _, after_tab = text.partition("\t")
    score, *columns = after_tab.split("\t")  # Eole adds an estimate of quality
    first, *rest = map(str.strip, split_fields(text))
    if rest and not score.strip():
        # `007 ||| 0-0` is a name and its alignment.
        if _SCORE.fullmatch(first) and not (first.isdecimal() and _LINKS.fullmatch(rest[0])):
            score, first = first, rest.pop(0)
        elif _SCORE.fullmatch(rest[-1]):
            score = rest.pop()
    return first, score.strip(), rest + columns


def _entry(nbest_file: NbestFile, line: int, text: str) -> Entry:
    tokens, score, others = _parts(text)
    if not all(map(_NUMBERS.fullmatch, others)):
        raise nbest_file.layout_error(line, _LAYOUT)
    return Entry(nbest_file.shape.join(tokens), nbest_file.number(line, score) if score else None)
