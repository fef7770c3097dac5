"""The one exception that bad input raises."""


class NamerankError(Exception):
    """Bad input or usage. The message names the place, the cause and the remedy."""

    @classmethod
    def at(cls, file: object, line: int | None, message: str) -> "NamerankError":
        """An error that points at a file and, where one is to blame, a line."""
        place = f"{file}" if line is None else f"{file}, line {line}"
        return cls(f"{place}: {message}")
