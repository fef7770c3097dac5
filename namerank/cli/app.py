"""The list of commands, and how any of them fails."""

import functools
import importlib
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from namerank.cli.messages import BAD_INPUT, report_error, reporting, say
from namerank.cli.out_of_memory import OUT_OF_MEMORY, advice
from namerank.data.errors import NamerankError
from namerank.data.io.output import is_closed_pipe
from namerank.runtime.memory import memory_fault
from namerank.version import __version__

# In the order of `--help`. Each is a module of `cli.commands`.
_COMMANDS = (
    "transliterate",
    "table",
    "index",
    "search",
    "models",
    "serve",
    "demo",
    "train",
    "evaluate",
    "compare",
    "train-reranker",
    "rerank",
    "ablate",
    "cross-validate",
    "train-matcher",
    "match",
    "explain",
    "inspect",
    "convert",
    "warm-up",
)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and give its exit status."""
    try:
        _app_for(arguments)(list(arguments), prog_name="namerank")
    except SystemExit as ending:
        return int(ending.code or 0)
    except Exception as error:
        if cause := memory_fault(error):
            say(f"error: {advice(cause, arguments)}")
            return OUT_OF_MEMORY
        if isinstance(error, NamerankError):
            report_error(error)
            return BAD_INPUT
        if not (isinstance(error, OSError) and is_closed_pipe(error)):
            raise
    return 0


def _app_for(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_namerank)
    # Building every command would take longer than most names do.
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        function = name.replace("-", "_")
        module = importlib.import_module(f"namerank.cli.commands.{function}")
        app.command(name)(_guarded(getattr(module, function)))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"namerank {__version__}")
        raise typer.Exit


def _namerank(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Transliterate names, with a ready-made model or one that learns from your own pairs.

    Start with: namerank transliterate en-ru "Angela Merkel"

    For a spreadsheet: namerank table auto-en people.xlsx --column name -o done.xlsx

    To find names in a list: namerank index list.csv -o list.index, and then namerank search

    `-` is standard input or output, and any file may be compressed as .gz.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            with reporting():
                command(**arguments)
        except BrokenPipeError:  # a reader such as `head` has all that it wants
            pass

    return guarded
