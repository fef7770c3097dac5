"""Ready-made models: each is built on first use, and kept in a folder that processes share."""

import hashlib
import logging
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from namerank.data.errors import NamerankError
from namerank.data.io.output import check_writable, discard_leftovers
from namerank.data.records import FilePath
from namerank.model.model import Model
from namerank.ready_made import catalogue
from namerank.runtime.progress import track
from namerank.settings import TrainingOptions
from namerank.storage.model_file import FORMAT_VERSION, load_model, save_model
from namerank.version import __version__

_log = logging.getLogger("namerank")

_LIKE_A_NAME = re.compile("[a-z]{2,3}[-_][a-z]{2,3}", re.IGNORECASE)


def ready_made_name(model: FilePath) -> str | None:
    """The ready-made model that this stands for, if any. A file wins, but a folder does not."""
    name = os.fspath(model)
    if not (isinstance(name, str) and _LIKE_A_NAME.fullmatch(name)):
        return None
    if os.path.exists(name) and not os.path.isdir(name):
        return None
    if name not in catalogue.NAMES:
        cause = "there is no such file, and no such ready-made model"
        raise NamerankError.at(name, None, f"{cause}; {catalogue.choices()}")
    return name


def refuse_ready_made(model: FilePath, kind: str) -> None:
    """Where another kind of model is needed, and before any is built."""
    if ready_made_name(model):
        cause = f"a ready-made model is a transliterator, not a {kind}"
        raise NamerankError.at(model, None, f"{cause}; use it with `namerank transliterate`")


def cached_file(name: str) -> Path:
    """It is named after all that the model is made from, so a change of any builds it anew."""
    digest = hashlib.sha256(f"{__version__} {FORMAT_VERSION}".encode())
    for path in catalogue.ingredients(name):
        try:
            digest.update(path.read_bytes())
        except OSError as error:
            message = f"cannot be read: {error.strerror}. Install namerank again."
            raise NamerankError.at(path, None, message) from None
    return _folder() / f"{name}-{digest.hexdigest()[:12]}.namerank"


def load_ready_made(name: str) -> Model:
    if model := load_if_kept(name):
        return model
    path = cached_file(name)
    with ExitStack() as held:
        try:
            held.enter_context(_locked(path, name))
            check_writable(path)
        except (OSError, NamerankError) as error:
            _warn_not_kept(name, error)
            return _build(name)
        if model := load_if_kept(name):  # another process has built it meanwhile
            return model
        discard_leftovers(path)
        model = _build(name)
        try:
            save_model(path, "transliterator", model.state())
        except NamerankError as error:
            _warn_not_kept(name, error)
        return model


def _folder() -> Path:
    if named := os.environ.get("NAMERANK_CACHE"):
        return Path(os.path.expanduser(named)).absolute()
    from platformdirs import user_cache_path

    return user_cache_path("namerank", appauthor=False) / "models"


def load_if_kept(name: str) -> Model | None:
    """A damaged file is as good as none."""
    path = cached_file(name)
    try:
        return load_model(path, "transliterator", Model.restore)
    except NamerankError:
        return None


@contextmanager
def _locked(path: Path, name: str) -> Iterator[None]:
    """The system frees this kind of lock when its holder is killed."""
    from filelock import FileLock, Timeout

    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path.with_suffix(".lock"))
    with suppress(Timeout):
        lock.acquire(blocking=False)
    if not lock.is_locked:
        _log.info("Waiting for another process, which is building %s.", name)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _build(name: str) -> Model:
    from namerank.ready_made.confidence import with_confidence
    from namerank.ready_made.parsers import with_parser
    from namerank.training.steps import train

    _log.info("Building the model %s. This happens once, and takes up to two minutes.", name)
    # The origin group has the same network as the context group, and knows more.
    options = TrainingOptions(lexicons=catalogue.lexicons_of(name), without=["context"])
    pairs = catalogue.ready_made_pairs(name)
    # This bar stays while each stage's comes and goes.
    for _ in track(range(1), f"Building {name}", 1):
        model = train(options, pairs).model
    model = with_confidence(name, with_parser(name, model, pairs))
    return model.with_languages(catalogue.languages_of(name))


def _warn_not_kept(name: str, error: Exception) -> None:
    remedy = "Set NAMERANK_CACHE to a writable folder with free space."
    _log.warning("%s cannot be kept, so every run has to build it (%s). %s", name, error, remedy)
