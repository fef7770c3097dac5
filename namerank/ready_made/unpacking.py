"""From a bundled file to a model's state. `scripts/trained_models/packing.py` is the other way.

The file is a compressed model file, in which some parts stand in a shorter form, marked by the key
PACKED. No step depends on the processor, so every machine unpacks the same model.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import lru_cache
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from namerank.arrays.strings import Strings, code_points, offsets_of
from namerank.data.errors import NamerankError
from namerank.learning.ngram import NgramModel
from namerank.runtime.parallel import available_cores, in_threads
from namerank.storage.migrations import migrate
from namerank.storage.model_file import manifest_in
from namerank.storage.state import Saved, State, rounded

PACKED = "\0packed"
PREFIX_CODES = 32  # in a list of texts, a lower code begins one and says how much it repeats

_REINSTALL = "Install namerank again."


def read_packed(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"cannot be read: {error.strerror}. {_REINSTALL}"
        raise NamerankError.at(path, None, message) from None


def packed_manifest(path: Path) -> tuple[int, State]:
    """Its format, and its manifest with the parts still packed."""
    try:
        import lzma
    except ImportError:
        raise NamerankError(
            "ready-made models need Python's module lzma, which this Python was built without; "
            "use another Python, or build it again with liblzma installed"
        ) from None
    try:
        return manifest_in(path, lzma.decompress(read_packed(path)))
    except lzma.LZMAError:
        raise NamerankError.at(path, None, f"the file is damaged. {_REINSTALL}") from None


def unpacked_file(path: Path) -> State:
    version, manifest = packed_manifest(path)
    manifest["model"] = unpacked(manifest["model"], path.parent)
    migrate(manifest, version)
    state: State = manifest["model"]
    return state


def unpacked(packed: State, folder: Path) -> State:
    """It changes `packed`. The folder has the parts that several models share."""
    words = word_pool(packed["words"])
    ways: dict[str, Callable[[State], Any]] = {
        "shared": lambda part: deepcopy(_shared(folder / part["file"])),
        "ngrams": lambda part: _counted(part, words),
        "words": lambda part: _listed(part, words).state(),
        "texts": lambda part: _texts(part).state(),
        "matrix": _matrix,
    }

    def unpack(place: tuple[Any, Any]) -> None:
        holder, key = place
        holder[key] = ways[holder[key][PACKED]](holder[key])

    list(in_threads(unpack, list(packed_places(packed)), available_cores()))
    state: State = packed["state"]
    return state


@lru_cache(maxsize=3)
def _shared(path: Path) -> State:
    """Kept, since a process that unpacks one model often unpacks others."""
    return unpacked(packed_manifest(path)[1]["model"], path.parent)


def packed_places(state: Any) -> Iterator[tuple[Any, Any]]:
    """Each dict or list that holds a packed part, with that part's key."""
    for key, part in state.items() if isinstance(state, dict) else enumerate(state):
        if isinstance(part, dict) and PACKED in part:
            yield state, key
        elif isinstance(part, dict | list):
            yield from packed_places(part)


def word_pool(part: State) -> Strings:
    """The training pairs as runs of operations, both sides that those spell, and other words.

    Most of a model's words and n-grams come from its pairs, so they are listed as rows of this.
    """
    steps = _texts(part["steps"])
    sides = (Strings.restore(Saved(part["operations"][side])) for side in ("sources", "targets"))
    spelled = (side.take(steps.symbols - 1).merged(steps.offsets) for side in sides)
    return Strings.join([steps, *spelled, _texts(part["others"])])


def _texts(part: State) -> Strings:
    """Front-coded: each text is so many symbols of the one before, and then its own rest."""
    codes = code_points(part["codes"].tobytes().decode())
    starts = np.flatnonzero(codes < PREFIX_CODES)
    symbols = part["alphabet"].astype(np.int32)[codes[codes >= PREFIX_CODES] - PREFIX_CODES]
    rests = Strings(symbols, offsets_of(np.diff(starts, append=len(codes)) - 1)).texts()
    pieces = zip(codes[starts].tolist(), rests, strict=True)
    texts = accumulate(pieces, lambda last, piece: last[: piece[0]] + piece[1], initial="")
    return Strings.of(list(texts)[1:])


def _listed(part: State, words: Strings) -> Strings:
    """Rows of the pool, each given by its distance from the one before."""
    return words.take(np.cumsum(part["gaps"], dtype=np.int64))


def _counted(part: State, words: Strings) -> State:
    sequences = _listed(part, words)
    if part["mirrored"]:
        sequences = sequences.mirrored()
    return NgramModel.estimate(sequences, part["order"], part["min_context"]).state()


def _matrix(part: State) -> np.ndarray:
    """Whole numbers, and what one of them is worth in each row."""
    return rounded(part["levels"] * part["steps"].astype(np.float32)[:, None]).reshape(
        part["shape"]
    )
