"""For `--with`: a user's few pairs, joined to a ready-made corpus that is respelled in their style.

Merely added, 200 pairs would be outvoted by 60,000 wherever the two styles differ.
"""

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import compress

from rapidfuzz.distance import Indel

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.data.records import TrainingPair
from namerank.data.text.plurals import count_of
from namerank.generation.alignment.em import align_by_em
from namerank.learning.respelling import Respelling
from namerank.model.answers import transliterated
from namerank.model.model import Model
from namerank.names.countries import Countries
from namerank.names.name import Name
from namerank.orthography.transforms.syllable_parts import main_script
from namerank.orthography.words import GAPS
from namerank.ready_made import catalogue
from namerank.ready_made.strict_style import StrictStyle
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.workers import Workers
from namerank.settings import TrainingOptions
from namerank.training.preparation import has_full_names, normalise_pairs

_log = logging.getLogger("namerank")

_GAP = re.compile(f"[{GAPS},]+")
_LOOSE_JAMO = re.compile("[\u1100-\u11ff]")
_SAME_WORD = 0.3  # the least similarity to our own spelling; below it, words have changed places
_MOST_EXAMPLES = 3000  # more find the same rules
_SHOWN_RULES = 8
_BATCH = 512


def joined_corpus(
    options: TrainingOptions,
    own: Sequence[TrainingPair],
    name: str,
    base: Model,
    held_out: Collection[str],
) -> tuple[TrainingOptions, list[TrainingPair]]:
    """What to train with and on. Where the user has pairs to spare, `held_out` teach no style."""
    source = base.notation.source
    given = {source.encode(pair.source) for pair in own}
    ours = _without_origins(catalogue.ready_made_pairs(name))
    ours = [pair for pair in ours if source.encode(pair.source) not in given]
    if has_full_names(normalise_pairs(own).folded):  # they alone are to teach order and joiners
        ours = [pair for pair in ours if not _GAP.search(pair.source)]
        options = replace(options, words="apart") if options.words == "auto" else options
    in_order = sorted(own, key=lambda pair: source.text(source.encode(pair.source)) in held_out)
    words = list(dict.fromkeys(_word_pairs(in_order)))[:_MOST_EXAMPLES]
    jobs = Workers(options.jobs).jobs
    respelling, targets = _respelled(ours, words, base, jobs)
    added = _with_targets(ours, targets)
    if strict := StrictStyle.learn(words):
        added += ours  # a rule may have gone too far
        added = list(compress(added, strict.allows(added, jobs)))
    added = _distinct(_with_targets(added, _in_case_of(own, [pair.target for pair in added])))
    how = ", those that fit your strict style" if strict else _changes(respelling)
    _log.info("Added %s of %s%s.", count_of(len(added), "pair"), name, how)
    return options, [*own, *added]


def _without_origins(pairs: Sequence[TrainingPair]) -> list[TrainingPair]:
    """Each pair once. Only a name's usual spelling, the world over, is still a repeat."""
    _, shares = Countries.read(catalogue.ORIGINS)
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for pair in pairs:
        share = shares[pair.origin] if pair.origin else max(shares.values())
        votes[pair.source].update({pair.target: (pair.occurrences - 1) * share})
    return [
        TrainingPair(source, target, 1 + (count > 0 and not at), is_bundled=True)
        for source, each in votes.items()
        for at, (target, count) in enumerate(each.most_common())
    ]


def check_scripts(options: TrainingOptions, name: str, own: Sequence[TrainingPair]) -> None:
    ours = catalogue.ready_made_pairs(name)
    if options.source_symbols or options.target_symbols:
        raise NamerankError(f"{name} has letters, not spaced symbols; leave out --with")
    given, needed = _scripts(own), _scripts(ours)
    if given != needed:
        other = "-".join(reversed(name.split("-")))
        remedy = f"use --with {other}, or --reverse" if given == needed[::-1] else "choose another"
        raise NamerankError(
            f"{name} is from {' to '.join(needed)} script, "
            f"but the pairs are from {' to '.join(given)}; {remedy}"
        )


def _scripts(pairs: Sequence[TrainingPair]) -> list[str]:
    sides = [pair.source for pair in pairs], [pair.target for pair in pairs]
    return [main_script(Strings.of(texts)).title() or "no" for texts in sides]


def _respelled(
    ours: Sequence[TrainingPair], own: Sequence[TrainingPair], model: Model, jobs: int
) -> tuple[Respelling, list[str]]:
    """Rules from how we would spell the user's names to how they do, and our targets under them."""
    words = [pair for pair in own if not model.first_stage.alphabet.split(Name(pair.source)).copies]
    names, decoding = [Name(pair.source) for pair in words], model.decoding()
    batches = in_threads(
        lambda some: transliterated(decoding, some, 1), chunks(names, _BATCH), jobs
    )
    expected = [TrainingPair(each.source, each.texts[0]) for ranked in batches for each in ranked]
    segmented = _segmented([*ours, *expected], model, jobs)
    wanted = model.notation.targets([pair.target for pair in words])
    respelling = Respelling.learn(
        (segments, target)
        for segments, target in zip(segmented[len(ours) :], wanted, strict=True)
        if Indel.normalized_similarity(_target(segments), target) >= _SAME_WORD
    )
    folded = list(map(respelling.apply, segmented[: len(ours)]))
    written = model.written_form.write(folded)
    return respelling, [
        pair.target if not new or new == _target(old) or _LOOSE_JAMO.search(text) else text
        for pair, old, new, text in zip(ours, segmented, folded, written, strict=False)
    ]


def _word_pairs(pairs: Sequence[TrainingPair]) -> Iterator[TrainingPair]:
    for pair in pairs:
        sources, targets = (
            list(filter(None, _GAP.split(side))) for side in (pair.source, pair.target)
        )
        if len(sources) == len(targets):
            yield from map(TrainingPair, sources, targets)


def _segmented(
    pairs: Sequence[TrainingPair], model: Model, jobs: int
) -> list[list[tuple[str, str]]]:
    sources = [model.notation.source.encode(pair.source) for pair in pairs]
    targets = model.notation.targets([pair.target for pair in pairs])
    folded = list(zip(sources, targets, strict=True))
    lists = Lists.of_text_pairs(folded)
    segments = replace(lists, segmentation=align_by_em(lists, jobs)).all_segment_texts()
    return [each or [whole] for each, whole in zip(segments, folded, strict=True)]


def _target(segments: Sequence[tuple[str, str]]) -> str:
    return "".join(target for _, target in segments)


def _in_case_of(own: Sequence[TrainingPair], targets: list[str]) -> list[str]:
    """All in capitals, as in a passport, or all in small letters, if most of the user's are."""
    for has_style, in_style in ((str.isupper, str.upper), (str.islower, str.lower)):
        if sum(has_style(pair.target) for pair in own) > len(own) / 2:
            return list(map(in_style, targets))
    return targets


def _with_targets(pairs: Sequence[TrainingPair], targets: Sequence[str]) -> list[TrainingPair]:
    return [replace(pair, target=target) for pair, target in zip(pairs, targets, strict=True)]


def _distinct(pairs: Sequence[TrainingPair]) -> list[TrainingPair]:
    """Two spellings of a name may have become one, which is no repeat."""
    commonest: dict[tuple[str, str], TrainingPair] = {}
    for pair in sorted(pairs, key=lambda pair: -pair.occurrences):
        commonest.setdefault((pair.source, pair.target), pair)
    return list(commonest.values())


def _changes(respelling: Respelling) -> str:
    changes = list(dict.fromkeys(rule.change for rule in respelling.rules if rule.old != rule.new))
    if not changes:
        return "; yours show no regular difference in spelling"
    more = ", and more" if changes[_SHOWN_RULES:] else ""
    return f", with the changes that yours show: {', '.join(changes[:_SHOWN_RULES])}{more}"
