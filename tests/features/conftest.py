from dataclasses import replace

import numpy as np
import pytest

from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of
from tests.training import internals


@pytest.fixture(scope="session")
def segmented():
    """Lists from candidates written as operations, such as "an:安 na:娜"; one list an argument."""

    def lists(*names):
        parsed = [[[op.split(":") for op in text.split()] for text in name] for name in names]
        candidates = [operations for name in parsed for operations in name]
        lengths = np.array([list(map(len, op)) for ops in candidates for op in ops], np.int32)
        plain = Lists.of_texts(
            ["".join(source for source, _ in name[0]) for name in parsed],
            [["".join(target for _, target in ops) for ops in name] for name in parsed],
        )
        offsets = offsets_of(np.array(list(map(len, candidates))))
        return replace(plain, segmentation=Segmentation(offsets, *lengths.T.copy()))

    return lists


@pytest.fixture(scope="session")
def corpus_of():
    return internals.corpus_of
