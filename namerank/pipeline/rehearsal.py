"""Compiling a model's kernels for reranking, while another process compiles its search."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from os.path import isfile

import numpy as np

from namerank.arrays.lists import Lists, Segmentation
from namerank.features.extraction import extract_features
from namerank.features.words import FullNameGroup
from namerank.pipeline.transliterator import Transliterator
from namerank.runtime.second_core import compiling_beside


@contextmanager
def rehearsing(model_file: str) -> Iterator[None]:
    """For a block that loads this model and reranks its own candidates."""
    # A pipe could not be read twice.
    with compiling_beside(rehearse, model_file) if isfile(model_file) else nullcontext():
        yield


def rehearse(model_file: str) -> None:
    """Score a made-up candidate, which takes no search."""
    model = Transliterator.load(model_file)._trained
    one = np.ones(1, np.int32)
    lists = Lists.of_text_pairs([("a", "a")])
    lists = replace(lists, segmentation=Segmentation(lists.offsets, one, one))
    lists = model.first_stage.combination.score(lists)
    if model.first_stage.full_names:
        words = [group for group in model.groups if not isinstance(group, FullNameGroup)]
        extract_features(lists, words)
    else:
        model.scored(lists)
