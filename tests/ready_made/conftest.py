import re
from functools import cache
from pathlib import Path

import pytest

from namerank import Transliterator
from namerank.data.records import TrainingPair
from namerank.ready_made import catalogue, parsers
from namerank.ready_made.house_style import _without_origins
from namerank.settings import TrainingOptions
from namerank.training.steps import train


@pytest.fixture(scope="session")
def ready_made(pytestconfig):
    """A model by name, with its real dictionary and tables.

    Unless the corpora are to be whole, its words are spelled by a model of a few hundred pairs,
    among them all those that the tests here use. It has a reranker only if `origins` are asked for.
    """
    files = [
        *Path(__file__).parent.glob("test_*.py"),
        Path(__file__).parents[1] / "cases/people/names.json",
    ]
    used = set(re.split(r"[\s\",.·・()-]+", " ".join(f.read_text("utf-8") for f in files).lower()))

    @cache
    def load(name, origins=False):
        if pytestconfig.getoption("--whole-corpora"):
            return Transliterator.load(name)
        rows = list(catalogue.rows_of(catalogue.corpus_file(name)))
        wanted, others = (
            [TrainingPair(a, b, int(count), origin=origin or None) for a, b, count, origin in some]
            for some in (
                [row for row in rows if row[0].lower() in used],
                rows[:: 1 + len(rows) // 18_000],
            )
        )
        sample = list(dict.fromkeys(wanted + others[:: len(others) // 300]))
        groups = {"features": ["generator-score", "origin"], "cross_fit_folds": 2, "epochs": 1}
        options = TrainingOptions(jobs=1, **groups if origins else {"rerank": False})
        model = train(
            options, sample if origins else _without_origins(sample)
        ).model.with_languages(())
        return Transliterator._holding(parsers.with_parser(name, model, wanted + others))

    return load
