import pytest

from namerank import Transliterator


@pytest.fixture
def trained():
    """A model of a few pairs, written as `source=target|source=target`."""

    def train(pairs, **options):
        rows = [pair.split("=") for pair in pairs.split("|")] if isinstance(pairs, str) else pairs
        return Transliterator(jobs=1, rerank=False, **options).fit(rows)

    return train
