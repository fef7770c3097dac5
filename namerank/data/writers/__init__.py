"""Write results, n-best lists, pairs and hits: streaming, atomic, and UTF-8 in any locale."""

from collections.abc import Iterable, Sequence

from namerank.data.errors import NamerankError
from namerank.data.hits import SearchResult
from namerank.data.io.output import write_text
from namerank.data.lists import ResultStream, ranked_lists
from namerank.data.records import FilePath, NbestList, Pair, Result
from namerank.data.writers import hits, jsonl, moses, news, tsv
from namerank.data.writers.lines import reporting_empty

__all__ = [
    "HIT_FORMATS",
    "LIST_FORMATS",
    "PAIR_FORMATS",
    "RESULT_FORMATS",
    "write_hits",
    "write_lists",
    "write_pairs",
    "write_results",
]

RESULT_FORMATS = ("tsv", "jsonl", "news", "moses", "phrase-table")
LIST_FORMATS = ("tsv", "jsonl", "news")
PAIR_FORMATS = ("tsv", "news")
HIT_FORMATS = ("tsv", "jsonl")


def write_results(
    results: Iterable[Result],
    path: FilePath = "-",
    format: str = "tsv",
    *,
    source_lang: str = "",
    target_lang: str = "",
    group_id: str = "",
    run_id: str = news.RUN_ID,
    run_type: str = news.RUN_TYPE,
    comments: str = "",
    target_symbols: bool = False,
    confidence: bool = False,
) -> None:
    """Write names with their ranked candidates.

    Args:
        results: As `Transliterator.results` and `Reranker.rerank` give them.
        path: The file, or `-` for standard output. A name that ends in `.gz` is compressed.
        format: tsv, jsonl, news, moses or phrase-table.
        source_lang: NEWS XML's SourceLang. By default, "Unknown".
        target_lang: Its TargetLang. By default, "Unknown".
        group_id: Its GroupID. By default, "namerank".
        run_id: Its RunID.
        run_type: Its RunType.
        comments: Its Comments. By default, "Written by namerank".
        target_symbols: Candidates are spaced symbols, so in `moses` each is one token.
        confidence: In `tsv`, add a column with the confidence in each first candidate, and one
            with the model if `auto-en` picked it. `jsonl` always has both.

    >>> from pathlib import Path
    >>> from namerank import Candidate
    >>> write_results([Result("Anna", [Candidate("安娜", 0.9)])], "results.tsv")
    >>> Path("results.tsv").read_text("utf-8")
    'Anna\\t1\\t安娜\\t0.9\\n'
    """
    _require_format(format, RESULT_FORMATS)
    if confidence and format not in ("tsv", "jsonl"):
        raise NamerankError(f"{format} has no place for a confidence; write tsv or jsonl")
    run = news.Run(source_lang, target_lang, group_id, run_id, run_type, comments)
    if format == "news":
        blocks = news.submission(results, run)
    elif format == "jsonl":
        blocks = map(jsonl.result_line, ranked_lists(results))
    elif format == "moses":
        blocks = moses.nbest_lists(reporting_empty(ranked_lists(results)), target_symbols)
    elif confidence:
        blocks = map(tsv.lines_with_confidence, reporting_empty(ranked_lists(results)))
    else:
        lines = tsv.result_lines if format == "tsv" else moses.phrase_lines
        blocks = map(lines, reporting_empty(ranked_lists(results)))
    write_text(path, blocks, results.is_ready if isinstance(results, ResultStream) else None)


def write_lists(
    lists: Iterable[NbestList],
    path: FilePath = "-",
    format: str = "tsv",
    *,
    source_lang: str = "",
    target_lang: str = "",
    group_id: str = "",
    run_id: str = news.RUN_ID,
    run_type: str = news.RUN_TYPE,
    comments: str = "",
) -> None:
    """Write lists whose candidates have scores, or none, in place of probabilities.

    Args:
        lists: As `read_nbest` and `Matcher.match_many` give them.
        path: The file, or `-` for standard output. A name that ends in `.gz` is compressed.
        format: tsv, jsonl or news.
        source_lang: NEWS XML's SourceLang. By default, "Unknown".
        target_lang: Its TargetLang. By default, "Unknown".
        group_id: Its GroupID. By default, "namerank".
        run_id: Its RunID.
        run_type: Its RunType.
        comments: Its Comments. By default, "Written by namerank".

    >>> from pathlib import Path
    >>> from namerank import Entry
    >>> write_lists([NbestList("Anna", [Entry("安娜", -1.5)])], "lists.tsv")
    >>> Path("lists.tsv").read_text("utf-8")
    'Anna\\t1\\t安娜\\t-1.5\\n'
    """
    _require_format(format, LIST_FORMATS)
    run = news.Run(source_lang, target_lang, group_id, run_id, run_type, comments)
    if format == "news":
        blocks = news.submission(lists, run)
    elif format == "jsonl":
        blocks = map(jsonl.list_line, lists)
    else:
        blocks = map(tsv.list_lines, reporting_empty(lists))
    write_text(path, blocks)


def write_pairs(
    pairs: Iterable[Pair],
    path: FilePath = "-",
    format: str = "tsv",
    *,
    source_lang: str = "",
    target_lang: str = "",
) -> None:
    """Write a line per pair, or a NEWS corpus with each source's references under one name.

    Args:
        pairs: (source, target) items.
        path: The file, or `-` for standard output. A name that ends in `.gz` is compressed.
        format: tsv or news.
        source_lang: NEWS XML's SourceLang. By default, "Unknown".
        target_lang: Its TargetLang. By default, "Unknown".

    >>> from pathlib import Path
    >>> write_pairs([Pair("Anna", "安娜")], "pairs.tsv")
    >>> Path("pairs.tsv").read_text("utf-8")
    'Anna\\t安娜\\n'
    """
    _require_format(format, PAIR_FORMATS)
    if format == "news":
        write_text(path, news.corpus(pairs, source_lang, target_lang))
    else:
        write_text(path, map(tsv.pair_line, pairs))


def write_hits(
    results: Iterable[SearchResult],
    path: FilePath = "-",
    format: str = "tsv",
    *,
    explain: bool = False,
) -> None:
    """Write what a search found. In TSV, a name with no match has one line, of rank 0.

    Args:
        results: As `NameIndex.search_many` gives them.
        path: The file, or `-` for standard output. A name that ends in `.gz` is compressed.
        format: tsv or jsonl.
        explain: Add which word matched which.

    >>> from pathlib import Path
    >>> from namerank import Hit
    >>> write_hits([SearchResult("Анна", (Hit("Anna", "A7", 0.9),))], "hits.tsv")
    >>> Path("hits.tsv").read_text("utf-8")
    'Анна\\t1\\tAnna\\t0.9\\tA7\\n'
    """
    _require_format(format, HIT_FORMATS)
    lines = hits.json_line if format == "jsonl" else hits.tsv_lines
    write_text(path, (lines(result, explain) for result in results))


def _require_format(format: str, formats: Sequence[str]) -> None:
    if format not in formats:
        raise NamerankError(
            f"{format!r} is not an output format here. Choose one of: {', '.join(formats)}."
        )
