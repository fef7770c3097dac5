"""Guess which tool wrote a file. A guess only ever gives a hint."""

import re
from itertools import chain

from namerank.data.io.files import Input, Kind

_NUMBER = r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
FORMAT_OF_KIND = {Kind.XML: "news", Kind.JSON_LINES: "jsonl", Kind.WORKBOOK: "tsv"}
_HYPOTHESIS = re.compile(rf"^H-\d+\t{_NUMBER}\t", re.MULTILINE)
_FIRST_LINES = {
    "marian": r"\d+ \|\|\| (?:.* \|\|\| (?:[\d\s-]+|WordScores=[^|]*) \|\|\| .*=.*|.*\| F0=.*)",
    "moses": r"\d+ \|\|\| .*",
    "directl": rf"[^\t]*\|\t[^\t]*\|\t\d+\t{_NUMBER}",
    "sequitur": r"[^\t]+\t0\t[01]\.\d+\t[^\t]*",
    "tsv": rf"[^\t]+\t1\t(?:[^\t]+\t{_NUMBER}|[^\t ]{{2,}})",
    "phonetisaurus": rf"[^\t]+\t\d+\.\d+(?:e-\d+)?\t(?!{_NUMBER}$)[^\t]*",
    "opennmt": r"[^\t]*\t-\d+\.\d+|-\d+\.\d+ \|\|\| .*",
}


def other_format(file: Input, format: str) -> str | None:
    """The format that the file looks like, if it is not this one. Reads nothing away."""
    found = recognise(file)
    if {found, format} == {"moses", "marian"} and first_line(file).count("|||") <= 3:
        return None  # the two share their plain layout
    if format == "opennmt" and found == "moses" and "=" not in first_line(file):
        return None  # a score of 0 looks like an id
    return None if found == format else found


def recognise(file: Input) -> str | None:
    if file.kind in FORMAT_OF_KIND:
        return FORMAT_OF_KIND[file.kind]
    if _HYPOTHESIS.search(_start_of(file)):
        return "fairseq"
    line = first_line(file)[:2000].rstrip(" ")
    return next((name for name, shape in _FIRST_LINES.items() if re.fullmatch(shape, line)), None)


def first_line(file: Input) -> str:
    return _start_of(file).partition("\n")[0]


def _start_of(file: Input) -> str:
    piece = next(file.pieces, "")
    file.pieces = chain([piece], file.pieces)
    return piece.lstrip("\n")
