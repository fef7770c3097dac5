"""A search's results as TSV or JSON Lines. A name with no match has a line too."""

from namerank.data.hits import Hit, SearchResult
from namerank.data.writers.jsonl import to_json
from namerank.data.writers.lines import checked

_UNMATCHED = "?"


def json_line(result: SearchResult, explain: bool) -> str:
    keys = Hit._fields if explain else Hit._fields[:-1]
    candidates = [dict(zip(keys, hit, strict=False)) for hit in result.candidates]
    return to_json({"source": result.source, "candidates": candidates}) + "\n"


def tsv_lines(result: SearchResult, explain: bool) -> str:
    rows = [
        [str(rank), hit.text, f"{hit.probability:.6g}", str(hit.id), _matched_words(hit)]
        for rank, hit in enumerate(result.candidates, 1)
    ] or [["0", "", "", "", ""]]
    width = len(rows[0]) - (not explain)
    lines = "".join("\t".join([result.source, *row[:width]]) + "\n" for row in rows)
    return checked(lines, result.source, lines=len(rows), tabs_per_line=width)


def _matched_words(hit: Hit) -> str:
    return ", ".join(f"{one or _UNMATCHED} = {other or _UNMATCHED}" for one, other in hit.words)
