"""Compiling a model's kernels for reranking, while another process compiles its search."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from os.path import isfile

import numpy as np

from namerank.arrays.lists import Lists, Segmentation
from namerank.features.extraction import extract_features
from namerank.features.words import FullNameGroup
from namerank.pipeline.model_cache import cached_file, ready_made_name
from namerank.pipeline.transliterator import Transliterator
from namerank.runtime.second_core import compiling_beside


@contextmanager
def rehearsing(model_file: str) -> Iterator[None]:
    """For a block that loads this model and reranks its own candidates."""
    if name := ready_made_name(model_file):
        model_file = str(cached_file(name))
    # A pipe could not be read twice, and a model that is not built yet is built only once.
    with compiling_beside(rehearse, model_file) if isfile(model_file) else nullcontext():
        yield


def rehearse(model_file: str) -> None:
    """Score a made-up list, which takes no search. The transducer reads only close rivals."""
    model = Transliterator.load(model_file)._trained
    ones = np.ones(2, np.int32)
    lists = Lists.of_texts(["a"], [["a", "a"]])
    lists = replace(lists, segmentation=Segmentation(np.arange(3), ones, ones))
    lists = model.first_stage.combination.score(lists)
    if model.first_stage.full_names:
        words = [group for group in model.groups if not isinstance(group, FullNameGroup)]
        extract_features(lists, words)
    else:
        model.scored(lists)
