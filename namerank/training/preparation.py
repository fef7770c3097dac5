"""The first two steps of training: from users' pairs to a folded, aligned corpus."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.links import SPELLED_OUT, Links
from namerank.arrays.lists import Lists
from namerank.arrays.origins import known_origins
from namerank.arrays.strings import Strings
from namerank.data.records import TrainingPair
from namerank.generation.alignment.derivations import derive
from namerank.generation.alignment.word_aligner import WordAligner
from namerank.generation.words.spelling_counts import SpellingCounts
from namerank.learning.corpus import COUNT, Corpus, distinct_pairs, group_by_source, text_keys
from namerank.names.alphabet import Alphabet
from namerank.names.name import Name
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.readings import Readings
from namerank.orthography.transforms.syllable_parts import main_script
from namerank.orthography.words import GAPS, Words
from namerank.settings import Settings
from namerank.training.lexicons import LoadedLexicons
from namerank.training.set_aside import report_set_aside
from namerank.training.strictness import with_doubts_settled

_FULL_NAME_SHARE = 0.01
_MOST_WORDS_TOGETHER, _SPACED_SHARE = 3, 0.1


class TrainingNames(NamedTuple):
    """Names as they were typed, each with its folded references."""

    references: Lists  # its sources are the names, and its targets their references
    folded: Strings  # the names as a corpus holds them
    external: Lists | None = None  # another system's lists, in place of our generator's

    @property
    def size(self) -> int:
        return self.references.size

    @property
    def names(self) -> list[Name]:
        return list(map(Name, self.references.sources.texts()))

    def take(self, rows: np.ndarray) -> "TrainingNames":
        external = None if self.external is None else self.external.take(rows)
        return TrainingNames(self.references.take(rows), self.folded.take(rows), external)

    def sample(self, most: int) -> "TrainingNames":
        """At most so many, evenly spread."""
        return self.take(np.linspace(0, self.size - 1, min(self.size, most)).astype(np.int64))


class NormalisedPairs(NamedTuple):
    folded: Lists  # each distinct pair once, with its COUNT
    written: list[TrainingPair]  # how each of those was first written
    total: int  # of the pairs given, repeats included
    notation: Notation

    @property
    def origins(self) -> list[str]:
        """The labels, each as it was first written."""
        labels = filter(None, (pair.origin for pair in reversed(self.written)))
        return sorted({label.casefold(): label for label in labels}.values())

    def names_in(self, pairs: Lists) -> TrainingNames:
        """The sources of some of the folded pairs, as first typed, each with all its targets.

        A source with two origins is two names.
        """
        typed: dict[str, str] = {}
        for source, pair in zip(self.folded.sources.texts(), self.written, strict=True):
            typed.setdefault(source, pair.source)
        names = group_by_source(pairs, by_origin=True)
        sources = Strings.of([typed[source] for source in names.sources.texts()])
        return TrainingNames(replace(names, sources=sources, scores={}), names.sources)


class AlignedPairs(NamedTuple):
    corpus: Corpus
    names: Lists  # the pairs that the reranker may learn from
    alphabet: Alphabet
    word_aligner: WordAligner | None  # where names are taken word by word
    summary: dict[str, Any]  # for the model's record


def normalise_pairs(pairs: Sequence[TrainingPair], notation: Notation = PLAIN) -> NormalisedPairs:
    """Fold the pairs, and add up the counts of a repeated one."""
    sources = [notation.source.encode(pair.source) for pair in pairs]
    targets = notation.targets([pair.target for pair in pairs])
    origins = [pair.origin and pair.origin.casefold() for pair in pairs]
    first: dict[tuple[str, str, str | None], int] = {}
    keys = zip(sources, targets, origins, strict=True)
    firsts = list(map(first.setdefault, keys, range(len(pairs))))
    rows = list(first.values())
    counts = np.bincount(np.array(firsts, np.int64), [pair.occurrences for pair in pairs])[rows]
    distinct = replace(
        Lists.of_text_pairs([(source, target) for source, target, _ in first]),
        scores={COUNT: counts.astype(np.float32)},
        origins=known_origins([origin for *_, origin in first]),
    )
    return NormalisedPairs(distinct, [pairs[row] for row in rows], len(pairs), notation)


def align_pairs(
    pairs: NormalisedPairs,
    lexicons: LoadedLexicons,
    settings: Settings,
    jobs: int,
    dev: Sequence[TrainingPair] = (),
) -> AlignedPairs:
    """Cut the pairs, or their words, into operations, and set aside those that would mislead."""
    folded, written, total, notation = pairs
    by_word = settings.words == "apart" or (settings.words == "auto" and has_full_names(folded))
    word_aligner = WordAligner.learn(folded, jobs) if by_word else None
    names = word_aligner.link(folded, jobs) if word_aligner else folded
    units = replace(folded, scores={}) if names.links is None else _word_pairs(names.links)
    derived = derive(units, settings, jobs)
    dev_units = normalise_pairs(dev, notation).folded
    if word_aligner and dev:
        dev_units = _word_pairs(word_aligner.link(dev_units, jobs).word_links)
    derived = with_doubts_settled(derived, dev_units, lexicons.lexicon, settings, jobs)
    derivations = derived.derivations
    readings = Readings.learn(units, derivations, notation)
    corpus = Corpus(
        derived.teaching,
        derivations,
        lexicons.lexicon,
        readings,
        settings,
        lexicons.common,
        notation=notation,
        origins=pairs.origins,
    )
    if word_aligner:
        corpus = corpus.of_full_names(_with_derivations(names, derivations))
    usable = folded if word_aligner else folded.take(np.flatnonzero(~derived.pruned))
    summary = {
        "pairs": total,
        "distinct pairs": folded.size,
        "names": len(np.unique(folded.sources.spans().keys())),
        **({"distinct word pairs": units.size} if word_aligner else {}),
        "source script": main_script(folded.sources),
        "target script": main_script(folded.targets),
        "operations": len(np.unique(derivations.operation_keys)),
        "pruned operations": derived.pruned_operations,
        **report_set_aside(derived, names, written, notation),
        "fixed points": [list(notation.segment_text(point)) for point in derived.fixed_points],
        "lexicons": lexicons.summary,
        **({"origins": corpus.origins} if corpus.origins else {}),
    }
    return AlignedPairs(
        corpus, usable, _alphabet(pairs, corpus, derivations), word_aligner, summary
    )


def _alphabet(pairs: NormalisedPairs, corpus: Corpus, derivations: Lists) -> Alphabet:
    if corpus.full_names is not None:
        alphabet = Alphabet.of_full_names(pairs.notation, pairs.folded, derivations)
        spelled = SpellingCounts.learn(corpus.full_names).known.sources
    elif corpus.settings.words == "auto":
        alphabet = Alphabet.learn(pairs.notation, pairs.folded, derivations, split_at=GAPS)
        spelled = derivations.sources
    else:
        alphabet = Alphabet.learn(pairs.notation, pairs.folded, derivations)
        spelled = Words.of(derivations.sources).spans.strings()
    return alphabet.taught_by(pairs.written, set(spelled.texts()))


def has_full_names(pairs: Lists) -> bool:
    """Whether enough of the pairs have several words to learn from.

    A name may be written together on one side. A target that has many more words than its source is
    spaced by sound or by syllable, and a hyphen alone makes no full name.
    """
    sources, targets = (Words.of(side, GAPS).counts for side in (pairs.sources, pairs.targets))
    by_sound = np.mean(targets > sources + _MOST_WORDS_TOGETHER - 1) > _SPACED_SHARE
    several = (sources > 1) | ((targets > 1) & ~by_sound)
    return bool(several.mean() >= _FULL_NAME_SHARE)


def _word_pairs(links: Links) -> Lists:
    return distinct_pairs(links.spellings, np.flatnonzero(links.spellings.targets.lengths))


def _with_derivations(names: Lists, derivations: Lists) -> Lists:
    """Only a word that has one counts as spelled out."""
    links = names.word_links
    rows = KeyIndex(text_keys(derivations)).find(text_keys(links.spellings))
    spellings = replace(
        links.spellings,
        scores={SPELLED_OUT: (rows >= 0).astype(np.float32)},
        segmentation=derivations.segments.take(np.maximum(rows, 0)).only(rows >= 0),
    )
    return replace(names, links=replace(links, spellings=spellings))
