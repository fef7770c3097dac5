"""Find components that other packages register under an entry-point group."""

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
