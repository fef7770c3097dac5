"""Find plugins: components that other packages register under an entry-point group."""

from collections.abc import Iterable, Sequence
from typing import Any

from namerank.data.errors import NamerankError


def plugin_names(group: str) -> list[str]:
    from importlib.metadata import entry_points

    return sorted(entry_points(group=group).names)


def find_plugin(group: str, name: str) -> Any | None:
    """The object registered under this name, or None."""
    from importlib.metadata import entry_points

    for entry in entry_points(group=group, name=name):
        try:
            return entry.load()
        except Exception as error:
            raise NamerankError(
                f"the plugin {name!r} of {group} ({entry.value}) failed to load: {error!r}; "
                "repair or uninstall its package"
            ) from error
    return None


def resolve_plugin(
    wanted: Any,
    kind: str,
    group: str,
    methods: Sequence[str],
    built_in: Iterable[str],
    offered: Sequence[Any] = (),
) -> Any:
    """A user's component, given as itself, as its class, or by name.

    A name is looked up among the `offered` objects, then among entry points.
    """
    found = wanted
    if isinstance(wanted, str):
        found = next((each for each in offered if getattr(each, "name", None) == wanted), None)
        found = find_plugin(group, wanted) if found is None else found
        if found is None:
            raise NamerankError(
                f"there is no {kind} {wanted!r}; choose from "
                f"{', '.join([*built_in, *plugin_names(group)])}. For one of your own, install "
                f"the package that registers it under {group}, or pass the object from Python"
            )
    found = found() if isinstance(found, type) else found
    name = getattr(found, "name", None)
    if not (isinstance(name, str) and all(hasattr(found, method) for method in methods)):
        needs = " and ".join(f"`{method}`" for method in methods)
        raise NamerankError(f"{found!r} is no {kind}: give it a `name`, and define {needs}")
    if isinstance(wanted, str) and name != wanted:
        raise NamerankError(f"the {kind} {name!r} is registered as {wanted!r}; use one name")
    return found
