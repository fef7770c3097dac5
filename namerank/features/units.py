"""Syllable-like units, learned by sentencepiece and found by a kernel, a batch at a time."""

import io
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from namerank.arrays.dtypes import BoolArray, Float32Array, Float64Array, Int64Array
from namerank.arrays.strings import Spans, Strings, offsets_of
from namerank.arrays.trie import Trie, find_child
from namerank.orthography.side import Side
from namerank.orthography.transforms.syllable_parts import is_second_half
from namerank.runtime.compiling import kernel
from namerank.storage.state import Saved, State, rounded

_SAMPLE = 10_000
_UNITS_BEYOND_ALPHABET = 500
_LONGEST_UNIT = 4
_UNKNOWN_LETTER = -30.0
_RESERVED = "▁▅"  # sentencepiece writes these for a space and for an unknown letter
_PRIVATE_USE = 0xF0000


@dataclass(frozen=True)
class Units:
    pieces: Strings
    log_probability: Float32Array

    @classmethod
    def learn(cls, names: Strings, side: Side) -> "Units":
        sample = names.take(np.arange(0, names.size, -(-names.size // _SAMPLE)))
        # Units are made of whole letters. To sentencepiece, halves would be another script.
        whole = cls._of_sample(Strings.of(list(map(side.joined, sample.texts()))))
        return cls(Strings.of(list(map(side.split, whole.pieces.texts()))), whole.log_probability)

    @classmethod
    def _of_sample(cls, sample: Strings) -> "Units":
        import sentencepiece

        letters = set(np.unique(sample.symbols).tolist())
        unused = (chr(symbol) for symbol in count(_PRIVATE_USE) if symbol not in letters)
        stand_ins = "".join(next(unused) for _ in _RESERVED)
        hide, reveal = str.maketrans(_RESERVED, stand_ins), str.maketrans(stand_ins, _RESERVED)
        # It sees no spaces, so a space is a unit of its own, and every word begins a unit.
        words = [word for name in sample.texts() for word in name.translate(hide).split(" ")]
        model = io.BytesIO()
        try:
            sentencepiece.SentencePieceTrainer.train(
                sentence_iterator=filter(None, words),
                model_writer=model,
                vocab_size=len(letters) + _UNITS_BEYOND_ALPHABET,
                max_sentencepiece_length=_LONGEST_UNIT,
                hard_vocab_limit=False,
                character_coverage=1.0,
                normalization_rule_name="identity",
                add_dummy_prefix=False,
                num_threads=1,  # its scores differ between thread counts
                minloglevel=2,
            )
        except RuntimeError:  # it finds no text to learn from; each letter is then a unit
            return cls(Strings.of([]), np.zeros(0, np.float32))
        learned = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
        ids = [
            n for n in range(len(learned)) if not (learned.is_control(n) or learned.is_unknown(n))
        ]
        pieces = Strings.of([learned.id_to_piece(number).translate(reveal) for number in ids])
        return cls(pieces, rounded(np.array([learned.get_score(number) for number in ids])))

    def starts(self, names: Strings) -> np.ndarray:
        """Which symbols begin a unit, in each name's most probable division."""
        begins = np.zeros(len(names.symbols), np.bool_)
        size = names.lengths.max(initial=0) + 1
        _divide(*self._index, names, np.empty(size), np.empty(size, np.int64), begins)
        return begins & ~is_second_half(names.symbols)  # also in a letter that no unit has

    def divide(self, names: Strings) -> tuple[np.ndarray, Spans]:
        """The offsets of each name's units, and the units."""
        begins = self.starts(names)
        edges = np.append(np.flatnonzero(begins), len(begins))
        return offsets_of(begins)[names.offsets], Strings(names.symbols, edges).spans()

    @cached_property
    def _index(self) -> tuple[Trie, np.ndarray]:
        trie, nodes = Trie.of(self.pieces.spans())
        scores = np.full(trie.size, -np.inf, np.float32)
        scores[nodes] = self.log_probability
        return trie, scores

    def state(self) -> State:
        return {"pieces": self.pieces.state(), "log_probability": self.log_probability}

    @classmethod
    def restore(cls, saved: Saved) -> "Units":
        pieces = Strings.restore(saved.part("pieces"))
        return cls(pieces, saved.array("log_probability", np.float32, (pieces.size,)))


@kernel
def _divide(
    trie: Trie,
    scores: Float32Array,
    names: Strings,
    best: Float64Array,
    reach: Int64Array,
    begins: BoolArray,
) -> None:
    for name in range(len(names.offsets) - 1):
        first, length = names.offsets[name], names.offsets[name + 1] - names.offsets[name]
        best[length] = 0.0
        for start in range(length - 1, -1, -1):
            best[start], reach[start] = best[start + 1] + _UNKNOWN_LETTER, start + 1
            node = 0
            for end in range(start + 1, length + 1):
                node = find_child(trie, node, names.symbols[first + end - 1])
                if node < 0:
                    break
                if scores[node] + best[end] > best[start]:
                    best[start], reach[start] = scores[node] + best[end], end
        start = 0
        while start < length:
            begins[first + start] = True
            start = reach[start]
