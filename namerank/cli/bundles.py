"""Options that several commands take, declared once as the parameters of a function."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

Command = Callable[..., Any]


def bundled(**bundles: Command) -> Callable[[Command], Command]:
    """Put each bundle's parameters in place of one of the command's, which gets its result."""
    taken = {name: inspect.signature(bundle).parameters for name, bundle in bundles.items()}

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def unbundled(**arguments: Any) -> Any:
            for name, bundle in bundles.items():
                arguments[name] = bundle(**{key: arguments.pop(key) for key in taken[name]})
            return command(**arguments)

        own = [p for p in inspect.signature(command).parameters.values() if p.name not in bundles]
        parameters = own + [each for bundle in taken.values() for each in bundle.values()]
        keywords = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in parameters]
        unbundled.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
        return unbundled

    return decorate
