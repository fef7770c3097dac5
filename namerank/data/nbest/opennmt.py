"""OpenNMT-py: `tokens` or `tokens⇥score`, a fixed number of lines for each name."""

from collections.abc import Iterator
from itertools import islice

from namerank.data.nbest.nbest_file import NbestFile, RawList, best_first
from namerank.data.nbest.sources import required_sources
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    sources, depth = required_sources(nbest_file), nbest_file.per_name
    if depth is None or depth < 1:
        message = "the opennmt format has no ids; give the lines a name (1 or more) with --per-name"
        raise nbest_file.file.error(None, message)
    nbest_file.check_depth(None, depth)
    remedy = f"does not fit --sources at {depth} lines a name; check --per-name and --sources"
    lines = nbest_file.file.lines()
    for count, source in enumerate(sources):
        run = list(islice(lines, depth))
        if len(run) < depth:
            cause = f"the file ends after {count * depth + len(run):,} lines, which"
            raise nbest_file.file.error(None, f"{cause} {remedy}")
        yield RawList(run[0][0], source, best_first([_entry(nbest_file, *line) for line in run]))
    for line, text in lines:
        if text.strip():
            raise nbest_file.file.error(line, f"this line is left over, so the file {remedy}")


def _entry(nbest_file: NbestFile, line: int, text: str) -> Entry:
    tokens, _, score = text.partition("\t")
    if not text.strip():
        return Entry("")
    value = nbest_file.number(line, score) if score.strip() else None
    return Entry(join_tokens(tokens), value)
