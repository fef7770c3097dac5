"""The public repositories that the corpora come from, and how to read a file of one."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class SourceError(Exception):
    """A checkout cannot be used. The message says how to mend it."""


class Repository(NamedTuple):
    owner: str
    name: str

    @property
    def url(self) -> str:
        return f"https://github.com/{self.owner}/{self.name}"


HE_AND_COHEN = Repository("Lawhy", "Multi-task-NMTransliteration")
ROSCA_AND_BREUEL = Repository("google", "transliteration")
MERHAV_AND_ASH = Repository("steveash", "NETransliteration-COLING2018")
CENSUS = Repository("treyhunner", "names")
REPOSITORIES = HE_AND_COHEN, ROSCA_AND_BREUEL, MERHAV_AND_ASH, CENSUS


class SourceFile(NamedTuple):
    checkouts: Path
    repository: Repository
    name: str  # from the repository's root

    def rows(self, columns: int, separator: str | None = "\t") -> Iterator[tuple[int, list[str]]]:
        """Each line's number and fields. With no separator, any white space parts them."""
        for number, line in enumerate(self._lines(), 1):
            try:
                text = line.decode("utf-8-sig" if number == 1 else "utf-8")
            except UnicodeDecodeError:
                raise self.error(number, "this is not UTF-8") from None
            fields = [field.strip() for field in text.split(separator)]
            if len(fields) != columns or not all(fields):
                between = "tabs" if separator else "spaces"
                problem = f"expected {columns} fields between {between}, but found {text[:80]!r}"
                raise self.error(number, problem)
            yield number, fields

    def error(self, line: int, problem: str) -> SourceError:
        return SourceError(f"{self._path}, line {line}: {problem}. {self._remedy}")

    def _lines(self) -> list[bytes]:
        if not self._folder.exists():
            raise SourceError(f"{self._folder} is missing. Run:\n  {self._clone}")
        try:
            lines = self._path.read_bytes().splitlines()
        except OSError as error:
            problem = f"cannot be read: {error.strerror}"
            raise SourceError(f"{self._path} {problem}. {self._remedy}") from None
        if not lines:
            raise SourceError(f"{self._path} is empty. {self._remedy}")
        return lines

    @property
    def _folder(self) -> Path:
        return self.checkouts / self.repository.name

    @property
    def _path(self) -> Path:
        return self._folder / self.name

    @property
    def _clone(self) -> str:
        return shlex.join(["git", "clone", self.repository.url, str(self._folder)])

    @property
    def _remedy(self) -> str:
        return f"For a clean copy, move {self._folder} away and run:\n  {self._clone}"
