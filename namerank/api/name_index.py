"""Finding names in a list, in any script and with no training data."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from numbers import Real
from typing import Self

from namerank.api.estimator import checked_depth
from namerank.api.weighing import weight_of_query
from namerank.data.errors import NamerankError
from namerank.data.hits import Hit, SearchResult
from namerank.data.listed_names import ListedNames, given_names, read_listed_names
from namerank.data.records import FilePath
from namerank.data.skips import Tally
from namerank.data.text.cleaning import checked_name, checked_names
from namerank.runtime.streaming import as_they_arrive, in_batches, stream
from namerank.runtime.workers import Workers
from namerank.search.cutting import has_words
from namerank.search.finding import find
from namerank.search.indexed_list import IndexedList
from namerank.settings import N_BEST, THRESHOLD
from namerank.storage.model_file import INDEX_FILE, load_model, save_model


class NameIndex:
    """A list of names that is ready to be searched. Make one with `build` or `load`.

    The list and its queries may mix Latin letters with the scripts of the ready-made models.

    >>> index = NameIndex.build(["PUTIN, Vladimir Vladimirovich", "Xi Jinping"])
    >>> [hit.text for hit in index.search("习近平")], index.search("Анна Петрова")
    (['Xi Jinping'], [])
    """

    kind = "index"
    _listed: IndexedList

    def __init__(self) -> None:
        raise NamerankError("make an index with `NameIndex.build(names)` or `NameIndex.load(path)`")

    @classmethod
    def build(
        cls,
        names: Iterable[str] | FilePath,
        ids: Iterable[str | int | None] | None = None,
        *,
        column: str | int | None = None,
        id_column: str | int | None = None,
        encoding: str | None = None,
        on_refused: Callable[[NamerankError], object] | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Self:
        """Index a list of names. Those that share an id are aliases, and count as one hit.

        Args:
            names: A list, a table, a JSON Lines file or NEWS XML; or the names themselves.
            ids: Unless `names` is a file, an id for each, which is kept as text. By default, a
                name goes by its number from 1.
            column: The file's column of names, by name or by number from 1. By default, the one
                called `name`, or else the first.
            id_column: Its column of ids. By default, a name goes by the number of its row.
            encoding: Of the file. By default, detected.
            on_refused: Gets the error for a row of the file that cannot be a name, and reading
                goes on. By default, it is raised.
            jobs: Threads. By default, one for each core.
            scheduler: The address of a Dask cluster to work on.

        >>> index = NameIndex.build(["Osama bin Laden", "Usama bin Ladin"], ids=["Q1317"] * 2)
        >>> [hit.id for hit in index.search("أسامة بن لادن")]
        ['Q1317']
        """
        workers = Workers(jobs, scheduler)
        workers.check()
        if isinstance(names, str | os.PathLike):
            if ids is not None:
                raise NamerankError(
                    "`ids` is for names that are given; for a file, use `id_column`"
                )
            rows = read_listed_names(names, column, id_column, encoding, on_refused)
        elif (column, id_column, encoding) != (None, None, None):
            raise NamerankError("`column`, `id_column` and `encoding` are for files; use `ids`")
        else:
            rows = given_names(names, ids)
        _check_words(rows)
        return cls._holding(IndexedList.of(rows, workers))

    def search(self, name: str, n: int = N_BEST, *, threshold: float = THRESHOLD) -> list[Hit]:
        """A name's hits, best first. An empty list means that there is no match.

        Args:
            name: In any script, and as it was typed.
            n: How many hits to give, at most.
            threshold: The least probability of a hit. With 0, it gives the best, however poor.

        >>> index = NameIndex.build(["Muhammad Abdulrahman", "Muhammad Ali"])
        >>> index.search("Mohamed Abdel Rahman")[0].words
        (('Mohamed', 'Muhammad'), ('Abdel Rahman', 'Abdulrahman'))
        """
        (found,) = self.search_many([checked_name(name)], n, threshold=threshold, jobs=1)
        return list(found.candidates)

    def search_many(
        self,
        names: Iterable[str],
        n: int = N_BEST,
        *,
        threshold: float = THRESHOLD,
        jobs: int | None = None,
        scheduler: str | None = None,
        live: bool = False,
    ) -> Iterator[SearchResult]:
        """Each name with its hits, lazily and in input order; much faster than a loop.

        Args:
            names: Any number of them; memory does not grow with it.
            n: How many hits each name gets, at most.
            threshold: The least probability of a hit. With 0, it gives the best, however poor.
            jobs: Threads. By default, one for each core.
            scheduler: The address of a Dask cluster to work on.
            live: Read the names on a thread, and answer each without waiting for the next.

        >>> index = NameIndex.build(["Kim Jong Un", "Angela Merkel"])
        >>> [len(each.candidates) for each in index.search_many(["김정은", "김정일"])]
        [1, 0]
        """
        if isinstance(threshold, bool) or not (isinstance(threshold, Real) and 0 <= threshold <= 1):
            raise NamerankError(f"--threshold cannot be {threshold!r}; give 0 to 1")
        depth, workers = min(checked_depth(n), len(self)), Workers(jobs, scheduler)
        queries = _with_warning(checked_names(names, "use `search` for one"))
        batches = (as_they_arrive if live else in_batches)(
            queries, partial(weight_of_query, n=depth)
        )
        outcomes = stream(_search, (self._listed, depth, float(threshold)), batches, workers)
        return (result for batch in outcomes for result in batch)

    def __len__(self) -> int:
        return len(self._listed.numbers)

    def save(self, path: FilePath) -> None:
        """Write the index as one file, which holds the names too.

        Args:
            path: Where to write. A name that ends in `.gz` is compressed.

        >>> NameIndex.build(["Angela Merkel"]).save("watch.index")
        """
        save_model(path, self.kind, self._listed.state(), INDEX_FILE)

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Open a saved index. This runs no code from the file, and builds nothing again.

        Args:
            path: A file that `save` or `namerank index` wrote.

        >>> NameIndex.build(["Angela Merkel"]).save("watch.index")
        >>> NameIndex.load("watch.index").search("Ангела Меркель")[0].id
        1
        """
        return cls._holding(load_model(path, cls.kind, IndexedList.restore, INDEX_FILE))

    @classmethod
    def _holding(cls, listed: IndexedList) -> Self:
        index = cls.__new__(cls)
        index._listed = listed
        return index


def _check_words(rows: ListedNames) -> None:
    wordless = Tally(rows.label, "no search can find {} with no letter or digit", "name", "row")
    for name, number in zip(rows.names, rows.numbers, strict=True):
        if not has_words(name):
            wordless.add(number, name)
    if wordless.count == len(rows.names):
        raise NamerankError(f"{rows.label}: there are no names to index; give them one a line")
    wordless.report()


def _with_warning(names: Iterable[str]) -> Iterator[str]:
    """Finding no match for these says nothing about the list."""
    wordless = Tally("the search", "found nothing for {} with no letter or digit", "name", "name")
    for number, name in enumerate(names, 1):
        if not has_words(name):
            wordless.add(number, name)
        yield name
    wordless.report()


def _search(job: tuple[IndexedList, int, float], names: list[str]) -> list[SearchResult]:
    return find(job[0], names, *job[1:])
