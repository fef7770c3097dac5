"""An option is defined once, and everything that shows it agrees with that definition."""

import inspect
import re
import typing

import numpy as np
import pytest

from namerank import NamerankError, Reranker, Transliterator
from namerank.api.keywords import RerankerKeywords, TransliteratorKeywords
from namerank.generation.search.indicator_kernels import MAX_HISTORY
from namerank.matching.modes import MODES
from namerank.settings import MatcherSettings, Settings, TrainingOptions, definitions
from scripts.write_options import OPTIONS_OF, derived_files

RANGED = [each for each in definitions(Settings).values() if each.option.range]


@pytest.mark.parametrize("estimator", OPTIONS_OF)
def test_a_constructor_has_each_option_with_its_type_and_default(estimator):
    defined = {key: each[1:3] for key, each in definitions(OPTIONS_OF[estimator]).items()}
    if estimator is Reranker:
        del defined["generators"], defined["start_from"]
    parameters = inspect.signature(estimator).parameters
    assert {key: (each.annotation, each.default) for key, each in parameters.items()} == defined


@pytest.mark.parametrize(
    ("keywords", "estimator"),
    [(TransliteratorKeywords, Transliterator), (RerankerKeywords, Reranker)],
)
def test_the_studies_keywords_are_the_constructors(keywords, estimator):
    parameters = inspect.signature(estimator).parameters
    assert typing.get_type_hints(keywords) == {k: each.annotation for k, each in parameters.items()}


def test_docstrings_and_tables_are_up_to_date():
    stale = [path.name for path, text in derived_files().items() if path.read_text("utf-8") != text]
    assert not stale, "run: python -m scripts.write_options"


@pytest.mark.parametrize(
    ("name", "options"), [("train", TrainingOptions), ("train-matcher", MatcherSettings)]
)
def test_a_command_shows_each_options_flag_and_help(command, name, options):
    shown = re.sub(r"\s", "", command(name, "--help").out)
    for each in definitions(options).values():
        assert each.flag in shown
        assert each.option.help.replace(" ", "") in shown


@pytest.mark.parametrize("each", RANGED, ids=lambda each: each.keyword)
def test_a_range_holds_its_ends_and_nothing_beyond(each):
    low, high = each.option.range
    for value in (low, high):
        assert getattr(Settings(**{each.keyword: value}), each.keyword) == value
    for value in (low - 1, 2 * high, "1"):
        with pytest.raises(NamerankError, match=f"{each.flag} cannot be"):
            Transliterator(**{each.keyword: value})


def test_numpys_numbers_become_plain_ones():
    settings = Settings(seed=np.int64(3), margin=np.float32(0.5), cv_type=np.int8(2))
    assert list(map(type, (settings.seed, settings.margin, settings.cv_type))) == [int, float, int]


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="beams"):
        Transliterator(beams=3)


def test_limits_agree_with_the_code_that_they_guard():
    matcher = definitions(MatcherSettings)
    assert matcher["order"].option.range[1] == MAX_HISTORY
    assert matcher["mode"].option.choices == tuple(MODES)
