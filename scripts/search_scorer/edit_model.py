"""One edit model from words in any script to their spellings in Latin letters.

A right spelling must beat those of other names that look like it. It must also score above zero,
and they below, so that scores mean the same for every word.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.generation.edit.learner import EditLearner
from namerank.generation.edit.model import EditModel
from namerank.generation.epochs import shuffled_batches
from namerank.learning.weight_table import WeightTable
from namerank.ready_made import catalogue
from namerank.search.cutting import letters_of, spelling_of
from namerank.search.forms import Forms, SpelledWord, SpelledWords
from namerank.search.known_names import KnownNames
from namerank.search.postings import Postings
from namerank.search.rules import word_rules
from namerank.search.word_pairs import edit_letters
from scripts.search_scorer.spellings import OwnName, labelled_variants

_ORDER, _EPOCHS, _MARGIN = 1, 3, 10.0
_CORPUS_PAIRS, _OWN_PAIRS, _VARIANT_PAIRS = 30_000, 15_000, 8000  # of each language
_LABELLED_REPEATS = 3
_NEIGHBOURS, _RIVALS = 60, 3
_SMALLEST_WEIGHT = 0.5

_Spellings = dict[str, set[str]]  # all that are right for each source


def train_edit_model(
    own: Mapping[str, list[OwnName]], known: KnownNames, random: Random
) -> EditModel:
    right: _Spellings = defaultdict(set)
    pairs = [pair for code in own for pair in _pairs_of(code, own[code], right, random)]
    for group in labelled_variants() * _LABELLED_REPEATS:
        for name in group:
            right[name].update(group)
            pairs.append((name, random.choice(group)))
    neighbours = _neighbours(sorted({target for _, target in pairs}), known)
    wanted = Lists.of_text_pairs(pairs)
    wanted = Lists.of_pairs(edit_letters(wanted.sources), wanted.targets)
    learner = _ThresholdLearner(EditModel.untrained(_ORDER, wanted.targets.symbols))
    shuffling = np.random.default_rng(random.getrandbits(32))
    for _ in range(_EPOCHS):
        for batch in shuffled_batches(wanted.size, shuffling):
            drawn = [
                [
                    text
                    for text in random.choices(neighbours[target], k=_RIVALS)
                    if text not in right[source]
                ]
                for source, target in map(pairs.__getitem__, batch.tolist())
            ]
            own_pairs, rivals = wanted.take(batch), Lists.of_texts([""] * len(batch), drawn)
            learner.step(own_pairs, Lists(own_pairs.sources, rivals.offsets, rivals.targets))
    return _pruned(learner.averaged()[0])


def _pairs_of(
    code: str, names: list[OwnName], right: _Spellings, random: Random
) -> Iterator[tuple[str, str]]:
    """From its corpus, from its own names, and between two spellings of one of those."""
    rows = catalogue.rows_of(catalogue.corpus_file(f"{code}-{catalogue.ENGLISH}"))
    corpus = [(letters_of(source), spelling_of(target)) for source, target, *_ in rows]
    for source, target in corpus:
        right[source].add(target)
    for name in names:
        for source in (name.letters, *name.spellings):
            right[source].update(name.spellings)
    yield from filter(all, random.sample(corpus, min(len(corpus), _CORPUS_PAIRS)))

    def spelled(name: OwnName) -> str:
        return random.choices(list(name.spellings), [p**0.5 for p in name.spellings.values()])[0]

    def drawn(among: list[OwnName], most: int) -> list[OwnName]:
        weights = [name.share**0.5 for name in among]
        return random.choices(among, weights, k=min(most, 3 * len(among))) if among else []

    # The pinyin of a Japanese name says nothing of its spelling.
    by_sound = [name for name in names if name.letters and not _is_han(name.letters)]
    yield from ((name.letters, spelled(name)) for name in drawn(by_sound, _OWN_PAIRS))
    varied = [name for name in names if len(name.spellings) > 1]
    yield from ((spelled(name), spelled(name)) for name in drawn(varied, _VARIANT_PAIRS))


def _is_han(letters: str) -> bool:
    return edit_letters(Strings.of([letters])).texts() != [letters]


def _neighbours(spellings: list[str], known: KnownNames) -> dict[str, list[str]]:
    """What an index of them all would offer for each."""
    words = SpelledWords.of([SpelledWord(text, (text,), (0,)) for text in spellings])
    rows = np.arange(words.size, dtype=np.int32)
    forms = Forms(words, Strings(rows, np.arange(words.size + 1)), np.zeros_like(rows))
    postings, found = Postings.of(forms, word_rules().sounds), []
    for batch in np.array_split(rows, len(rows) // 5000 + 1):
        near, offsets = postings.short_lists(forms.take(batch), known, _NEIGHBOURS)
        found += [[spellings[at] for at in each] for each in np.split(near, offsets[1:-1])]
    return dict(zip(spellings, found, strict=True))


class _ThresholdLearner(EditLearner):
    def step(self, wanted: Lists, rivals: Lists) -> None:
        """Each pair against its strongest rival, and each of the two against an empty row."""
        model = self.current()
        strongest = rivals.select(rivals.order_by(model.score(rivals))[rivals.ranks == 0])
        names = np.flatnonzero(np.diff(strongest.offsets))
        right, wrong = (model.align(each.take(names))[0] for each in (wanted, strongest))
        nothing = model.align(Lists.of_text_pairs([("", "")]))[0]
        rights, empty = np.arange(len(names)), np.full(len(names), 2 * len(names))
        wrongs = rights + len(names)
        rows = np.column_stack([wrongs, rights, empty, rights, wrongs, empty]).ravel()
        matrix = self._matrix(Lists.join([right, wrong, nothing]).take(rows))
        gains = np.arange(len(rows)) % 2
        self._online.update(matrix._replace(lists=np.arange(0, len(rows) + 1, 2)), gains, _MARGIN)


def _pruned(model: EditModel) -> EditModel:
    """Whole weights, and none that is nearly zero, since the file is bundled."""
    rows = model.indicators.rows.state()
    weights = np.round(rows["weight"] / _SMALLEST_WEIGHT / 2) * _SMALLEST_WEIGHT * 2
    kept = weights != 0
    sizes = np.add.reduceat(kept, offsets_of(rows["sizes"])[:-1], dtype=np.int64)
    table = WeightTable.of(
        rows["contexts"][sizes > 0], sizes[sizes > 0], rows["labels"][kept], weights[kept]
    )
    return model.with_weights(table)
