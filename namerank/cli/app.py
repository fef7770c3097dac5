"""The list of commands, and how any of them fails."""

import functools
import importlib
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from namerank.cli.messages import BAD_INPUT, report_error, reporting
from namerank.data.errors import NamerankError
from namerank.version import __version__

# In the order of `--help`. Each is a module of `cli.commands`.
_COMMANDS = (
    "demo",
    "train",
    "transliterate",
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
)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and give its exit status."""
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
    try:
        app(list(arguments), prog_name="namerank")
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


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
    """Learn to transliterate names from example pairs. Start with `namerank demo`.

    `-` is standard input or output, and any file may be compressed as .gz.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            with reporting():
                command(**arguments)
        except NamerankError as error:
            report_error(error)
            raise typer.Exit(BAD_INPUT) from None
        except BrokenPipeError:  # a reader such as `head` has all that it wants
            pass

    return guarded
