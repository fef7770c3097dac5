"""The arguments of the commands that read other systems' lists."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from typer import Argument, Option

from namerank.data.errors import NamerankError
from namerank.data.io.files import open_input
from namerank.data.io.streams import can_be_read_twice
from namerank.data.nbest import FORMATS, read_nbest
from namerank.data.nbest.recognising import recognise
from namerank.data.nbest.shapes import SHAPES
from namerank.data.records import ResultData

_RESULT_FORMATS = ("tsv", "jsonl", "news")  # that scoring reads unaided

FROM = Option("--from", metavar="FORMAT", help=f"The lists' format: {', '.join(FORMATS)}.")
ListsFile = Annotated[str, Argument(metavar="LISTS", help="Another system's n-best lists.")]
Sources = Annotated[
    str | None, Option(metavar="FILE", help="The names, in order, for lists that have only ids.")
]
PerName = Annotated[int | None, Option(metavar="N", help="Lines a name in OpenNMT's lists.")]
Tokens = Annotated[
    str, Option(metavar="SHAPE", help=f"How the candidates are tokenised: {', '.join(SHAPES)}.")
]
SourceTokens = Annotated[str, Option(metavar="SHAPE", help="As --tokens, for the lists' names.")]
OwnPairs = Annotated[
    str | None,
    Option(
        "--pairs", metavar="PAIRS", help="Train namerank's models on these, to score lists too."
    ),
]


def list_layout(
    per_name: PerName = None, tokens: Tokens = "auto", source_tokens: SourceTokens = "auto"
) -> dict[str, Any]:
    """The keywords of `read_nbest` that hold for all the lists of a command."""
    return {"per_name": per_name, "tokens": tokens, "source_tokens": source_tokens}


def with_symbols(layout: dict[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The spaces between symbols stay, unless a shape was named."""
    sides = {"tokens": "target_symbols", "source_tokens": "source_symbols"}
    plain = [key for key, side in sides.items() if options[side] and layout[key] == "auto"]
    return layout | dict.fromkeys(plain, "plain")


def refuse_list_options(sources: str | None, layout: dict[str, Any]) -> None:
    """For a command line with no --from."""
    if _is_described(sources, layout):
        options = "--sources, --per-name, --tokens and --source-tokens"
        raise NamerankError(f"{options} describe lists; give their --from too")


def _is_described(sources: str | None, layout: dict[str, Any]) -> bool:
    return sources is not None or layout != list_layout()


def results_to_score(
    paths: Sequence[str],
    formats: Sequence[str],
    sources: str | None,
    layout: dict[str, Any],
    scoring: Mapping[str, Any],
) -> list[ResultData]:
    """Each file as `evaluate` takes it. `formats` has none, one for each file, or one for all."""
    if not formats:
        refuse_list_options(sources, layout)
        return list(paths)
    encoding = scoring["encoding"]
    if len(formats) < len(paths):
        formats = [_result_format(path, encoding) or formats[0] for path in paths]
    # What describes a tool's tokens must not join the words of finished results beside them.
    describes_results = _is_described(sources, layout) and set(formats) <= set(_RESULT_FORMATS)
    layout = with_symbols(layout, scoring)
    return [
        read_nbest(path, format, sources=sources, encoding=encoding, **layout)
        if format not in _RESULT_FORMATS or describes_results
        else path
        for path, format in zip(paths, formats, strict=True)
    ]


def _result_format(path: str, encoding: str | None) -> str | None:
    """None for a tool's lists, and for a pipe, which a look would use up."""
    if not can_be_read_twice(path):
        return None
    found = recognise(open_input(path, encoding))
    return found if found in _RESULT_FORMATS else None
