"""Adding up what each form gains by the keys of a query's words, and keeping the best forms."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array, UInt8Array
from namerank.arrays.strings import Strings
from namerank.runtime.compiling import inline, kernel

_TOTAL_BITS = 16
_HIGHEST = (1 << _TOTAL_BITS) - 1


class Probes(NamedTuple):
    words: Int64Array  # the offsets of each query's words
    offsets: Int64Array  # and of each word's probes, in the order of falling gain
    keys: Int64Array
    gains: Int32Array  # from 1
    counts: Int32Array  # of the forms under every key
    most_forms: int  # to visit for one word, once it has led to some


class FormTotals(NamedTuple):
    totals: Int32Array  # of each form, under the number from 1 of the last word that added to it
    touched: Int32Array  # the forms that have a total
    histogram: Int32Array  # of the totals


@inline
def _add_word(
    terms: Strings,
    forms: Strings,
    probes: Probes,
    query: int,
    word: int,
    tally: FormTotals,
    size: int,
) -> int:
    """A form gains once by a word, so by its best key. Returns how many forms have a total."""
    mark, visited = np.int32(word - probes.words[query] + 1) << _TOTAL_BITS, 0
    for probe in range(probes.offsets[word], probes.offsets[word + 1]):
        key, gain = probes.keys[probe], probes.gains[probe]
        if visited >= probes.most_forms or (visited and probes.counts[key] > 8 * probes.most_forms):
            continue
        visited += probes.counts[key]
        for term in terms.symbols[terms.offsets[key] : terms.offsets[key + 1]]:
            for at in range(np.uint64(forms.offsets[term]), np.uint64(forms.offsets[term + 1])):
                form = np.uint32(forms.symbols[at])
                total = tally.totals[form]
                if total == 0:
                    tally.touched[size] = form
                    size += 1
                if total < mark:
                    tally.totals[form] = mark | min((total & _HIGHEST) + gain, _HIGHEST)
    return size


@inline
def _take_best(tally: FormTotals, size: int, highest: int, found: Int32Array) -> None:
    """Of equals, those that were reached first. It leaves the totals at zero."""
    form, depth = 0, len(found)
    while size < depth:  # too few have a key of the query's, so any others will do
        if tally.totals[form] == 0:
            tally.touched[size] = form
            size += 1
        form += 1
    for total in range(highest + 1):
        tally.histogram[total] = 0
    for reached in tally.touched[:size]:
        tally.histogram[tally.totals[reached]] += 1
    least, room = highest, depth
    while least > 0 and tally.histogram[least] < room:
        room -= tally.histogram[least]
        least -= 1
    taken = 0
    for reached in tally.touched[:size]:
        total, tally.totals[reached] = tally.totals[reached], 0
        if total > least or (total == least and room > 0):
            room -= total == least
            found[taken] = reached
            taken += 1


@kernel
def best_forms(
    terms: Strings,
    forms: Strings,
    lengths: UInt8Array,
    probes: Probes,
    extra_word: int,
    tally: FormTotals,
    found: Int32Array,
) -> None:
    """A row of them for each query. A form loses `extra_word` for each word more or fewer."""
    for query in range(len(probes.words) - 1):
        first, end, size, highest = probes.words[query], probes.words[query + 1], 0, 0
        for word in range(first, end):
            size = _add_word(terms, forms, probes, query, word, tally, size)
        for form in tally.touched[:size]:
            loss = extra_word * abs(np.int64(lengths[form]) - (end - first))
            tally.totals[form] = max((tally.totals[form] & _HIGHEST) - loss, 1)
            highest = max(highest, tally.totals[form])
        _take_best(tally, size, highest, found[query])
