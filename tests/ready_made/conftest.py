from functools import cache

import pytest

from namerank import Transliterator


@pytest.fixture(scope="session")
def ready_made():
    """A model by name, loaded once."""
    return cache(Transliterator.load)
