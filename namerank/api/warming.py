"""Compiling every kernel ahead of time, by training and using very small models.

A new kernel needs a task that reaches it; a test says so if there is none.
"""

import compileall
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from namerank.api.matcher import Matcher
from namerank.api.name_index import NameIndex
from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator
from namerank.data.demo import demo_pairs
from namerank.data.records import Pair
from namerank.eval import evaluate
from namerank.features.registry import BUILT_IN
from namerank.runtime.compiling import gather_kernels
from namerank.runtime.progress import no_messages, track, without_progress
from namerank.runtime.second_core import compiling_beside

_NAMES = 60  # with fewer, tuning is skipped
_BRIEFLY: dict[str, Any] = {"jobs": 1, "cross_fit_folds": 2, "epochs": 1}


def warm_up() -> Path:
    """Compile every kernel now, so that nothing later has to, and give the folder that has them.

    It raises `NamerankError` if no folder can keep them.

    >>> any(warm_up().glob("*.nbc"))
    True
    """
    pairs = _short_pairs()
    with (
        TemporaryDirectory() as scratch,
        no_messages(),  # they would be about the tasks' data, and not the user's
        compiling_beside(_run_backwards, scratch),
    ):
        for task in track(_TASKS, "Compiling kernels", len(_TASKS)):
            with without_progress():
                task(pairs, Path(scratch))
            folder = gather_kernels()  # each time, so as to fail early
    # Images often forbid Python to write bytecode, and then every start would parse the package.
    compileall.compile_dir(Path(__file__).parents[1], quiet=2)
    return folder


def _run_backwards(scratch: str) -> None:
    """A second core's share: the two meet in the middle."""
    pairs, folder = _short_pairs(), Path(scratch, "backwards")
    folder.mkdir()
    for task in reversed(_TASKS):
        task(pairs, folder)


def _short_pairs() -> list[Pair]:
    short = {source: target for source, target in demo_pairs() if len(source) == 5}
    return [Pair(*pair) for pair in short.items()][: 2 * _NAMES]


def _transliterate(pairs: list[Pair], scratch: Path, **options: Any) -> None:
    training, dev = pairs[:_NAMES], dict(pairs[_NAMES:])
    model = Transliterator(generator_epochs=1, **_BRIEFLY, **options).fit(training, dev)
    model.save(scratch / "model")
    # numba compiles again for any array that a file gives back read-only, or in another layout.
    for each in (model, Transliterator.load(scratch / "model")):
        evaluate(each.results(dev), dev)
        each.explain(pairs[0].source)


def _with_lexicon(pairs: list[Pair], scratch: Path, **options: Any) -> None:
    lexicon = scratch / "lexicon.txt"
    lexicon.write_text("\n".join(pair.target for pair in pairs), encoding="utf-8")
    _transliterate(pairs, scratch, lexicons=[lexicon], **options)


def _full_names(pairs: list[Pair], scratch: Path) -> None:
    names = [
        Pair(f"{given.source} {family.source}", f"{given.target}·{family.target}")
        for given, family in zip(pairs, reversed(pairs), strict=True)
    ]
    _transliterate(names, scratch, words="apart")


def _rerank(pairs: list[Pair], scratch: Path) -> None:
    lists = {source: [(target[::-1], -1.0), (target, -2.0)] for source, target in pairs[:_NAMES]}
    Reranker(**_BRIEFLY).fit(lists, pairs[:_NAMES], pairs=pairs[_NAMES:]).save(scratch / "model")
    list(Reranker.load(scratch / "model").rerank(lists))


def _match(pairs: list[Pair], scratch: Path) -> None:
    few = pairs[:8]
    rows: dict[str, list[Any]] = {
        "pairs": few,
        "classes": [(name, pair.source) for pair in few for name in pair],
        "ranking": [
            (one.source, other.target, float(one == other)) for one in few for other in few
        ],
    }
    for mode, data in rows.items():
        Matcher(mode=mode, epochs=1).fit(data).save(scratch / "model")
        Matcher.load(scratch / "model").match(few[0].source, [pair.target for pair in few])


def _search(pairs: list[Pair], scratch: Path) -> None:
    names = [f"{one.source} {other.source}" for one, other in pairwise(pairs[:8])]
    built = NameIndex.build(names, jobs=1)
    built.save(scratch / "index")
    for each in (built, NameIndex.load(scratch / "index")):
        each.search(names[0])


_generate = partial(_transliterate, rerank=False)
# The search comes first and the networks last, so that each core starts on one of the longest.
_TASKS: tuple[Callable[[list[Pair], Path], None], ...] = (
    partial(_generate, tuning="hybrid", aligner="fixed-point"),
    partial(_generate, tuning="indicator", aligner="straight-line"),
    partial(_generate, generators=["edit"], update="perceptron"),
    partial(_generate, generators=["phrase", "edit", "memm"], update="mira"),
    _full_names,
    _rerank,
    partial(_with_lexicon, features=list(BUILT_IN)),
    _match,
    _search,
)
