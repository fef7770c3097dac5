"""The arguments of the commands that write ranked candidates."""

from typing import Annotated

from typer import Option

from namerank.cli.messages import say
from namerank.data.io.files import suffix_of
from namerank.data.writers import RESULT_FORMATS
from namerank.data.writers.news import RUN_ID, RUN_TYPE

ResultFormat = Annotated[
    str, Option("--format", metavar="|".join(RESULT_FORMATS), help="What to write.")
]


def submission(
    source_lang: Annotated[str, Option(help="NEWS: SourceLang. By default, carried over.")] = "",
    target_lang: Annotated[str, Option(help="NEWS: TargetLang. By default, carried over.")] = "",
    group_id: Annotated[str, Option(help="NEWS: GroupID.")] = "",
    run_id: Annotated[str, Option(help="NEWS: RunID.")] = RUN_ID,
    run_type: Annotated[str, Option(help="NEWS: RunType.")] = RUN_TYPE,
    comments: Annotated[str, Option(help="NEWS: Comments.")] = "",
) -> dict[str, str]:
    return dict(locals())


def warn_of_spreadsheet(output: str, format: str) -> None:
    if (suffix := suffix_of(output)) in (".csv", ".xlsx", ".xls", ".ods"):
        say(
            f"warning: {output} will hold {format} text, although its name ends in {suffix}. To "
            "get your own table back with the answers in it, use `namerank table`."
        )


def with_languages(run: dict[str, str], *known: tuple[str, str] | None) -> dict[str, str]:
    """A submission's attributes, with the first known languages where none were given."""
    filled = dict(run)
    for languages in filter(None, known):
        for key, language in zip(("source_lang", "target_lang"), languages, strict=True):
            filled[key] = filled[key] or language
    return filled
