"""The arguments of the commands that score results."""

from typing import Any

from namerank.cli import arguments


def scoring_options(
    strict: arguments.Strict = False,
    columns: arguments.Columns = None,
    separator: arguments.Separator = None,
    encoding: arguments.Encoding = None,
    source_symbols: arguments.SourceSymbols = False,
    target_symbols: arguments.TargetSymbols = False,
    keep_case: arguments.KeepCase = False,
) -> dict[str, Any]:
    """The keywords that `evaluate` and `compare` share."""
    return dict(locals())
