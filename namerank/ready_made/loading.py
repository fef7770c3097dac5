"""Loading a ready-made model. It is unpacked on first use, and kept so in a cache."""

import hashlib
import logging
import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from namerank.arrays.lists import SCORE, Lists, Segmentation
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import read_packed, unpacked_file
from namerank.runtime import kernel_cache
from namerank.runtime.second_core import compiling_beside
from namerank.storage.model_file import FORMAT_VERSION, load_model, save_model
from namerank.storage.state import Saved, State
from namerank.version import __version__

_log = logging.getLogger("namerank")

_LIKE_A_NAME = re.compile("(?:[a-z]{2,3}|auto)[-_][a-z]{2,3}", re.IGNORECASE)


def ready_made_name(model: FilePath) -> str | None:
    """The ready-made model that this stands for, if any. A file wins, but a folder does not."""
    name = os.fspath(model)
    if not (isinstance(name, str) and _LIKE_A_NAME.fullmatch(name)):
        return None
    if os.path.exists(name) and not os.path.isdir(name):
        return None
    if name not in (*catalogue.NAMES, catalogue.AUTO):
        cause = "there is no such file, and no such ready-made model"
        raise NamerankError.at(name, None, f"{cause}; {catalogue.choices()}, or {catalogue.AUTO}")
    return name


def refuse_ready_made(model: FilePath, kind: str) -> None:
    """Where another kind of model is needed, and before any is loaded."""
    if ready_made_name(model):
        cause = f"a ready-made model is a transliterator, not a {kind}"
        raise NamerankError.at(model, None, f"{cause}; use it with `namerank transliterate`")


def load_ready_made(name: str) -> Model:
    model = _kept_or_unpacked(name)
    if kernel_cache.has_missed():  # as after installing; the two stages take about as long
        with compiling_beside(_rerank_a_list, name):
            model.first_stage.combination.generate(_some_letters(model))
    return model


def _rerank_a_list(name: str) -> None:
    """It is made without the search, so that only the reranker's kernels are compiled."""
    model = _kept_or_unpacked(name)
    (word,) = _some_letters(model).texts()
    lists = Lists.of_texts([word], [[word, word[::-1]]])
    cut = Segmentation(np.arange(3) * len(word), *np.ones((2, 2 * len(word)), np.int32))
    scores = {SCORE: np.zeros(2, np.float32)}
    model.decoding().scored(replace(lists, scores=scores, segmentation=cut))


def _some_letters(model: Model) -> Strings:
    return Strings.of([model.first_stage.alphabet.letters[-4:]])


def _kept_or_unpacked(name: str) -> Model:
    """It takes no lock: processes that unpack at once each write the same whole file."""
    path = cached_file(name)
    with suppress(NamerankError):  # a damaged file is as good as none
        return load_model(path, "transliterator", Model.restore)
    state = unpacked_file(catalogue.packed_file(name))
    _keep(name, state, path)
    return Model.restore(Saved(state))


def cached_file(name: str) -> Path:
    """It is named after the packed model and the code that unpacks it, so it is never stale."""
    digest = hashlib.sha256(f"{__version__} {FORMAT_VERSION}".encode())
    digest.update(read_packed(catalogue.packed_file(name)))
    return _folder() / f"{name}-{digest.hexdigest()[:12]}.namerank"


def _folder() -> Path:
    if named := os.environ.get("NAMERANK_CACHE"):
        return Path(os.path.expanduser(named)).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("namerank", appauthor=False) / "models"


def _keep(name: str, state: State, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        save_model(path, "transliterator", state)
    except (OSError, NamerankError):
        _log.warning(
            "%s cannot be kept in %s, so each run takes a moment longer to unpack it. "
            "Set NAMERANK_CACHE to a writable folder with free space.",
            *(name, path.parent),
        )
