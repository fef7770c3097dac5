"""Learning how well two names match, and finding a name's counterpart in a pool."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any, Self

from namerank.api.estimator import Saveable, checked_depth
from namerank.data.records import Entry, FilePath, NbestList, RowData
from namerank.data.text.cleaning import checked_name, checked_names
from namerank.matching.model import MatcherModel
from namerank.matching.pool import affinity, best_matches, read_pool
from namerank.matching.training import train_matcher
from namerank.ready_made.loading import refuse_ready_made
from namerank.settings import N_BEST, TOP_WEIGHTS, MatcherSettings
from namerank.storage.model_file import load_model
from namerank.storage.state import Saved


class Matcher(Saveable[MatcherModel]):
    """A learned affinity between names. docs/guides/matching.md has the modes and their data.

    The words of two names need not stand in the same order.

    Args:
        mode: What the training rows hold. One of pairs, classes, ranking.
        order: The longest n-gram. By default, the mode's own. From 0 to 4.
        epochs: Passes over the rows. By default, the mode's own. From 1 to 1,000.
        seed: The same seed and data give the same result. From 0 to 4,294,967,295.

    >>> matcher = Matcher().fit([("anna", "Анна"), ("ivan", "Иван"), ("oleg", "Олег")])
    >>> matcher.match("Ivan", ["Олег", "Иван"], n=1)[0].text
    'Иван'
    """

    kind = "matcher"

    def __init__(
        self,
        *,
        mode: str = MatcherSettings.mode,
        order: int | None = MatcherSettings.order,
        epochs: int | None = MatcherSettings.epochs,
        seed: int = MatcherSettings.seed,
    ) -> None:
        self._settings = MatcherSettings(mode=mode, order=order, epochs=epochs, seed=seed)

    def fit(self, data: RowData) -> Self:
        """Train, and give the matcher itself.

        Args:
            data: A file, a DataFrame or items. By mode, a row is (source, target), (name, class)
                or (name, other name, affinity).

        >>> variants = {"Jon": "john", "John": "john", "Sara": "sarah", "Sarah": "sarah"}
        >>> Matcher(mode="classes").fit(variants).inspect()["data"]["classes"]
        2
        """
        self._model = train_matcher(data, self._settings)
        return self

    def score(self, name: str, other: str) -> float:
        """Higher is closer. Scores order one name's matches; they are not probabilities.

        Args:
            name: On the source side.
            other: On the target side.

        >>> matcher = Matcher().fit({"anna": "Анна", "ivan": "Иван", "oleg": "Олег"})
        >>> matcher.score("Ivan", "Иван") > matcher.score("Ivan", "Олег")
        True
        """
        return affinity(self._trained, name, other)

    def match(self, name: str, pool: Iterable[str] | FilePath, n: int = N_BEST) -> list[Entry]:
        """A name's best matches, each with its `text` and `score`.

        Args:
            name: On the source side.
            pool: The names to search among, or a file of them.
            n: How many matches to give, at most.

        >>> matcher = Matcher().fit({"anna": "Анна", "ivan": "Иван", "oleg": "Олег"})
        >>> [entry.text for entry in matcher.match("Oleg", ["Иван", "Олег"])]
        ['Олег', 'Иван']
        """
        (found,) = self.match_many([checked_name(name)], pool, n)
        return list(found.entries)

    def match_many(
        self, names: Iterable[str], pool: Iterable[str] | FilePath, n: int = N_BEST
    ) -> Iterator[NbestList]:
        """Each name with its matches, lazily and in input order. The pool is prepared once.

        Args:
            names: On the source side.
            pool: The names to search among, or a file of them.
            n: How many matches each name gets, at most.

        >>> matcher = Matcher().fit({"anna": "Анна", "ivan": "Иван", "oleg": "Олег"})
        >>> [each.entries[0].text for each in matcher.match_many(["Oleg"], ["Иван", "Олег"])]
        ['Олег']
        """
        names = checked_names(names, "use `match` for one")
        return best_matches(self._trained, names, read_pool(pool), checked_depth(n))

    def inspect(self, top: int = TOP_WEIGHTS) -> dict[str, Any]:
        """The model's `kind`, its `settings`, a summary of its `data`, and its largest `weights`.

        Args:
            top: How many weights to give.

        >>> matcher = Matcher().fit({"anna": "Анна", "ivan": "Иван", "oleg": "Олег"})
        >>> matcher.inspect()["settings"]
        {'mode': 'pairs', 'order': 1, 'epochs': 3, 'seed': 0}
        """
        model = self._trained
        return {
            "kind": self.kind,
            "settings": asdict(model.settings),
            "data": dict(model.summary),
            "weights": {"edit: feature": [list(each) for each in model.named_weights.top(top)]},
        }

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Open a saved matcher. This runs no code from the file.

        Args:
            path: A file that `save` or the command wrote.

        >>> Matcher().fit({"anna": "Анна", "ivan": "Иван"}).save("matcher.namerank")
        >>> Matcher.load("matcher.namerank").match("Ivan", ["Анна", "Иван"])[0].text
        'Иван'
        """
        refuse_ready_made(path, cls.kind)
        return load_model(path, cls.kind, cls._restore)

    @classmethod
    def _restore(cls, saved: Saved) -> Self:
        model = MatcherModel.restore(saved)
        matcher = cls(**asdict(model.settings))
        matcher._model = model
        return matcher
