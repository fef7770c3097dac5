"""The model-labelled tables of each language's own names, in `model_labelled/`.

A row is `word⇥count⇥spellings`, with spellings such as `Haim:5|Chaim:4`, or with none if the usual
table gives them. A line such as `[family]` gives the rows after it their role.
"""

import math
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from namerank.data.errors import NamerankError
from namerank.names.tables import weighted
from scripts.trained_models.parsers import WORD, Listed

FOLDER = Path(__file__).with_name("model_labelled")
FOREIGN = "foreign"  # the role of foreigners' names, which go to the corpus


def labelled(language: str) -> Iterator[Listed]:
    path, role = FOLDER / f"{language}.tsv", WORD
    lines = path.read_text("utf-8-sig").splitlines() if path.exists() else []
    for number, line in enumerate(unicodedata.normalize("NFC", each).strip() for each in lines):
        if line.startswith("["):
            role = line.strip("[]")
        elif line and not line.startswith("#"):
            try:
                word, count, spellings = (line + "\t" * (line.count("\t") == 1)).split("\t")
                rows = [Listed(role, word, a, float(count) * b) for a, b in weighted(spellings)]
                if not all(0 < row.count < math.inf for row in rows):
                    raise ValueError(count)
            except (ValueError, ZeroDivisionError):
                remedy = "write a word, a count above 0 and any spellings, with tabs between them"
                raise NamerankError.at(path, number + 1, f"this is no row; {remedy}") from None
            yield from rows


def people(language: str) -> Iterator[tuple[str, str, str]]:
    """Full names, each in Latin letters and in the language, with its country."""
    for path in sorted((FOLDER / "people").glob("*.tsv")):
        rows = (row for row in table_rows(path) if language in row)
        yield from ((row["name"], row[language], row.get("country", "")) for row in rows)


def table_rows(path: Path) -> Iterator[dict[str, str]]:
    """The filled cells of each row of a table in a subfolder, by the names in its header."""
    header: list[str] = []
    for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
        cells = [each.strip() for each in unicodedata.normalize("NFC", line).rstrip().split("\t")]
        if cells == [""] or line.startswith("#"):
            continue
        if not header and cells[0] == "name":
            header = cells
        elif len(cells) > len(header) or not cells[0]:
            remedy = "begin with a header, and write a name and at most one cell for each column"
            raise NamerankError.at(path, number, f"this is no row; {remedy}")
        else:
            yield {column: cell for column, cell in zip(header, cells, strict=False) if cell}
