"""Reading what a command line names."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import typer

from namerank.cli.arguments import Columns, Encoding, Reverse, Separator
from namerank.cli.messages import BAD_INPUT, report_error, say
from namerank.data.errors import NamerankError
from namerank.data.io.streams import is_pipe
from namerank.data.records import Pair
from namerank.data.text.cleaning import checked_name, on_one_line, visible_text


class PairReader:
    """Reads every file of pairs in one command alike."""

    def __init__(
        self,
        reverse: Reverse = False,
        columns: Columns = None,
        separator: Separator = None,
        encoding: Encoding = None,
    ) -> None:
        self.reverse, self.columns = reverse, columns
        self.separator, self.encoding = separator, encoding
        self.source_symbols = self.target_symbols = False

    def expect_symbols(self, options: Mapping[str, Any]) -> None:
        """Take the sides for spaced symbols where these keywords say so."""
        self.source_symbols = options["source_symbols"]
        self.target_symbols = options["target_symbols"]

    def read(self, path: str, origin_column: str | None = None) -> list[Pair]:
        from namerank.data.pairs import read_pairs

        return read_pairs(
            path,
            encoding=self.encoding,
            columns=self.columns,
            separator=self.separator,
            reverse=self.reverse,
            source_symbols=self.source_symbols,
            target_symbols=self.target_symbols,
            origin_column=origin_column,
        )

    def read_if_given(
        self, path: str | None, origin_column: str | None = None
    ) -> list[Pair] | None:
        return None if path is None else self.read(path, origin_column)

    def languages(self, path: str) -> tuple[str, str] | None:
        from namerank.data.news_xml import read_languages

        found = read_languages(path)
        return (found[1], found[0]) if found and self.reverse else found


class NameInput:
    """Names from the arguments, then from a file. A refused name does not stop the others."""

    def __init__(
        self,
        names: list[str] | None,
        path: str | None,
        columns: list[str] | None,
        encoding: str | None,
        *,
        source_symbols: bool = False,
        target_symbols: bool = False,
        origin_column: str | None = None,
    ) -> None:
        self._path = names_path(names, path)
        self._names = [] if names == ["-"] and path is None else names or []
        self._column, self._encoding = columns[-1] if columns else None, encoding
        if columns and len(set(columns)) > 1:
            say(
                f"warning: read only the last --column, {self._column!r}. To transliterate "
                "several columns at once, use `namerank table`."
            )
        if origin_column is not None and self._path is None:
            raise NamerankError("--origin-column needs a file; give -i, or use --origin")
        self._origin_column = origin_column
        self._source_symbols, self._target_symbols = source_symbols, target_symbols
        self._refused = False

    @property
    def live(self) -> bool:
        """Whether whoever writes the names may be waiting for each answer."""
        return self._path is not None and is_pipe(self._path)

    def languages(self) -> tuple[str, str] | None:
        return None if self._path is None else PairReader().languages(self._path)

    def __iter__(self) -> Iterator[str]:
        for number, name in enumerate(map(typed_text, self._names), 1):
            try:
                name = on_one_line(checked_name(name))
            except NamerankError as fault:
                self.refuse(NamerankError(f"name {number} of the command line: {fault}"))
                continue
            if os.path.splitext(name)[1] and os.path.isfile(name):
                say(f"warning: took {name!r} for a name. To read that file, put -i before it.")
            yield visible_text(name) if self._source_symbols else name
        if self._path is not None:
            from namerank.data.names import read_names

            yield from read_names(
                self._path,
                encoding=self._encoding,
                column=self._column,
                on_refused=self.refuse,
                source_symbols=self._source_symbols,
                target_symbols=self._target_symbols,
                origin_column=self._origin_column,
            )

    def fail_if_any_was_refused(self) -> None:
        if self._refused:
            raise typer.Exit(BAD_INPUT)

    def refuse(self, error: NamerankError) -> None:
        self._refused = True
        report_error(error)


def names_path(names: list[str] | None, path: str | None) -> str | None:
    """The file that names will be read from, if any."""
    return "-" if path is None and names in (None, [], ["-"]) else path


def typed_text(argument: str) -> str:
    """In an ASCII locale, Python leaves the bytes of a UTF-8 argument undecoded."""
    if any("\udc80" <= character <= "\udcff" for character in argument):
        with suppress(UnicodeError):
            return os.fsencode(argument).decode()
    return argument
