"""Packing a model's words and n-grams without loss, for `namerank/ready_made/unpacking.py`."""

import hashlib
import lzma
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
from rapidfuzz.distance import Prefix

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.io.output import atomic_output
from namerank.learning.corpus import COUNT
from namerank.learning.ngram import NgramModel
from namerank.ready_made.unpacking import PACKED, PREFIX_CODES, word_pool
from namerank.storage.model_file import file_pieces
from namerank.storage.state import Saved, State

_BEST = {"preset": 6, "lc": 4, "pb": 0}  # a byte says much about the next, and its place little
_QUICK = {"preset": 0}


class Estimate(NamedTuple):
    """What an n-gram model was counted from."""

    sequences: Strings
    order: int
    min_context: int


Estimates = Mapping[bytes, Estimate]


@contextmanager
def noting_estimates() -> Iterator[Estimates]:
    """Of every n-gram model that is made meanwhile, since a model does not keep its sequences."""
    estimates, estimate = {}, NgramModel.estimate

    def noting(sequences: Strings, order: int, min_context: int = 1) -> NgramModel:
        model = estimate(sequences, order, min_context)
        estimates[_key(model.state())] = Estimate(sequences, order, min_context)
        return model

    with mock.patch.object(NgramModel, "estimate", noting):
        yield estimates


def _key(ngrams: State) -> bytes:
    arrays = ngrams["trie"]["symbol"], ngrams["log_probability"]
    return hashlib.sha256(b"".join(each.tobytes() for each in arrays)).digest()


def packed(state: State, estimates: Estimates, decoder: State | None = None) -> State:
    """With a phrase `decoder`'s state, the words that its training pairs spell cost little."""
    steps = estimates[_key(decoder["joint"])].sequences.texts() if decoder else []
    operations = {side: _side(decoder, side).state() for side in ("sources", "targets")}
    pool = {"steps": _texts(sorted(steps)), "operations": operations, "others": _texts([])}
    # The first pass only finds out which other words there are.
    first = _Packer(word_pool(pool), estimates)
    first.part(state)
    pool["others"] = _texts(sorted(first.missing))
    return {"state": _Packer(word_pool(pool), estimates).part(state), "words": pool}


def _side(decoder: State | None, side: str) -> Strings:
    """Of each operation. The last stands for those that the table lacks, and spells nothing."""
    known = [Strings.restore(Saved(decoder["table"]["options"][side]))] if decoder else []
    return Strings.join([*known, Strings.of([""])])


class _Packer:
    def __init__(self, pool: Strings, estimates: Estimates) -> None:
        self._rows = {text: row for row, text in enumerate(pool.texts())}
        self._estimates = estimates
        self.missing: set[str] = set()

    def part(self, state: Any) -> Any:
        if isinstance(state, list):
            return list(map(self.part, state))
        if not isinstance(state, dict):
            return state
        if "backoff" in state:
            return self._ngrams(self._estimates[_key(state)])
        if "sizes" in state and list(state.get("scores", ())) == [COUNT]:
            return state | self._pair_counts(Lists.restore(Saved(state), [COUNT]))
        return {key: self.part(part) for key, part in state.items()}

    def _ngrams(self, estimate: Estimate) -> State:
        sequences, order, min_context = estimate
        ways = sequences.texts(), sequences.mirrored().texts()
        plain, mirrored = (sum(text in self._rows for text in each) for each in ways)
        is_mirrored = mirrored > max(plain, 0.9 * sequences.size)
        gaps = np.diff(np.sort(self._rows_of(ways[is_mirrored])), prepend=0)
        how = {"mirrored": is_mirrored, "order": order, "min_context": min_context}
        return {PACKED: "ngrams", "gaps": gaps} | how

    def _pair_counts(self, names: Lists) -> State:
        """They are looked up by source, so they may come in the pool's order."""
        rows = self._rows_of(names.sources.texts())
        names = names.take(np.argsort(rows, kind="stable"))
        sources = {PACKED: "words", "gaps": np.diff(np.sort(rows), prepend=0)}
        targets = {PACKED: "texts"} | _texts(names.targets.texts())
        return names.state() | {"sources": sources, "targets": targets}

    def _rows_of(self, texts: Sequence[str]) -> np.ndarray:
        self.missing.update(text for text in texts if text not in self._rows)
        return np.array([self._rows.get(text, 0) for text in texts], np.int64)


def _texts(texts: Sequence[str]) -> State:
    """The commonest symbols get the lowest codes, which take one byte each in UTF-8."""
    repeated = [min(Prefix.similarity(*pair), PREFIX_CODES - 1) for pair in pairwise(["", *texts])]
    rests = Strings.of([text[start:] for text, start in zip(texts, repeated, strict=True)])
    alphabet, found, counts = np.unique(rests.symbols, return_inverse=True, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    codes = np.insert(np.argsort(order)[found] + PREFIX_CODES, rests.offsets[:-1], repeated)
    (text,) = Strings(codes.astype(np.int32), offsets_of(np.array([len(codes)]))).texts()
    return {"alphabet": alphabet[order], "codes": np.frombuffer(text.encode(), np.uint8)}


def shared(state: State, estimates: Estimates, folder: Path) -> State:
    """A part in a file of its own. That is named after its content, so models can share it."""
    part = packed(state, estimates)
    path = folder / f"shared-{hashlib.sha256(_content(part)).hexdigest()[:12]}.xz"
    if not path.exists():
        write_packed(part, path)
    return {PACKED: "shared", "file": path.name}


def write_packed(state: State, path: Path, *, quickly: bool = False) -> None:
    filters = [{"id": lzma.FILTER_LZMA2} | (_QUICK if quickly else _BEST)]
    with atomic_output(path) as file:
        file.write(lzma.compress(_content(state), filters=filters))


def _content(state: State) -> bytes:
    return b"".join(file_pieces("transliterator", state))
