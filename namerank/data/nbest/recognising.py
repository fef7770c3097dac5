"""Tell which tool wrote a file, where its first lines leave no doubt."""

import re
from itertools import chain

from namerank.data.io.files import Input, Kind

_NUMBER = r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_KINDS = {Kind.XML: "news", Kind.JSON_LINES: "jsonl", Kind.WORKBOOK: "tsv"}
_HYPOTHESIS = re.compile(rf"^H-\d+\t{_NUMBER}\t", re.MULTILINE)
_FIRST_LINES = {
    "marian": r"\d+ \|\|\| (?:.* \|\|\| (?:[\d\s-]+|WordScores=[^|]*) \|\|\| .*=.*|.*\| F0=.*)",
    "moses": r"\d+ \|\|\| .*",
    "directl": rf"[^\t]*\|\t[^\t]*\|\t\d+\t{_NUMBER}",
    "sequitur": r"[^\t]+\t0\t[01]\.\d+\t[^\t]*",
    "tsv": rf"[^\t]+\t1\t(?:[^\t]+\t{_NUMBER}|[^\t ]{{2,}})",
    "phonetisaurus": rf"[^\t]+\t\d+\.\d+\t(?!{_NUMBER}$)[^\t]*",
    "opennmt": r"[^\t]*\t-\d+\.\d+",
}


def check_format(file: Input, format: str) -> None:
    """Refuse a file that is plainly in another format. Reads nothing away."""
    found = recognise(file)
    if found is None and format in {"news", "jsonl"} and _start(file):
        raise file.error(None, f"this is not in the {format} format; check --from")
    # The two share their plain layout, and a line that only one can read gets its own message.
    if found in {None, format} or ({found, format} == {"moses", "marian"} and _is_plain(file)):
        return
    message = f"this is not in the {format} format, but looks like {found}; pass --from {found}"
    raise file.error(None, message)


def recognise(file: Input) -> str | None:
    if file.kind in _KINDS:
        return _KINDS[file.kind]
    start = _start(file)
    if _HYPOTHESIS.search(start):
        return "fairseq"
    line = start.partition("\n")[0][:2000].rstrip(" ")
    return next((name for name, shape in _FIRST_LINES.items() if re.fullmatch(shape, line)), None)


def _is_plain(file: Input) -> bool:
    return _start(file).partition("\n")[0].count("|||") <= 3


def _start(file: Input) -> str:
    piece = next(file.pieces, "")
    file.pieces = chain([piece], file.pieces)
    return piece.lstrip("\n")
