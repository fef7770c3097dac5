"""`namerank warm-up`."""

from namerank.cli.printing import print_lines


def warm_up() -> None:
    """Compile every kernel now, as when building an image."""
    import namerank

    print_lines(f"Every kernel is compiled, and kept in {namerank.warm_up()}.")
