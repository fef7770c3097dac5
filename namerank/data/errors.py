"""The one exception that bad input raises."""


class NamerankError(Exception):
    """Bad input or usage. The message names the place, the cause and the remedy."""

    @classmethod
    def at(cls, file: object, line: int | None, message: str) -> "NamerankError":
        """An error that points at a place, as a plugin's reader may raise it.

        Args:
            file: What to call the file.
            line: The line that is to blame, if one is.
            message: The cause and the remedy.

        >>> print(NamerankError.at("lists.txt", 3, "the score is missing; add it"))
        lists.txt, line 3: the score is missing; add it
        """
        place = f"{file}" if line is None else f"{file}, line {line}"
        return cls(f"{place}: {message}")
