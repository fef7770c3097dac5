import html
import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from namerank.data.nbest import read_nbest
from namerank.data.pairs import read_pairs
from namerank.data.records import Candidate, Entry, NbestList, Pair, Result
from namerank.data.text.cleaning import clean_text
from namerank.data.writers import (
    LIST_FORMATS,
    PAIR_FORMATS,
    write_lists,
    write_pairs,
    write_results,
)

AWKWARD = [*"_}|▁&<>[\"',;#\\", "null", "NaN", "007", "|||", "&amp;", "a\u200cb", "van Dyke"]
names = (
    st.lists(st.sampled_from([*AWKWARD, "an", "é", "安", "علی", "𠮷"]), min_size=1, max_size=3)
    .map("".join)
    .map(clean_text)
)
named_lists = st.dictionaries(
    names, st.lists(names, min_size=1, max_size=4, unique=True), min_size=1, max_size=4
)
seeded = settings(derandomize=True, deadline=None, max_examples=40)
every_awkward_name = example(lists={name: [name, "an"] for name in AWKWARD})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("round-trip")


def texts(lists):
    return [(source, [entry.text for entry in entries]) for source, entries in lists]


def scores(lists):
    return [entry[1] for _, entries in lists for entry in entries]


def as_results(lists):
    return [
        Result(source, [Candidate(text, 0.3**rank) for rank, text in enumerate(candidates, 1)])
        for source, candidates in lists.items()
    ]


@pytest.mark.parametrize("format", ["tsv", "jsonl", "news", "moses"])
@seeded
@every_awkward_name
@given(lists=named_lists)
def test_results_read_back(folder, format, lists):
    results = as_results(lists)
    write_results(results, folder / "results.gz", format)
    sources = list(lists) if format == "moses" else None
    read = list(read_nbest(folder / "results.gz", format, sources=sources))
    assert texts(read) == list(lists.items())
    if format != "news":
        assert list(map(math.exp, scores(read))) == pytest.approx(scores(results), rel=1e-4)


@pytest.mark.parametrize("format", LIST_FORMATS)
@seeded
@every_awkward_name
@given(lists=named_lists)
def test_lists_read_back(folder, format, lists):
    written = [
        NbestList(source, [Entry(text, math.log(probability)) for text, probability in candidates])
        for source, candidates in as_results(lists)
    ]
    write_lists(written, folder / "lists", format)
    read = list(read_nbest(folder / "lists", format))
    assert texts(read) == list(lists.items())
    if format != "news":
        assert scores(read) == pytest.approx(scores(written))


@pytest.mark.parametrize("format", PAIR_FORMATS)
@seeded
@every_awkward_name
@given(lists=named_lists)
def test_pairs_read_back(folder, format, lists):
    # Each column keeps to a script, since a first row unlike the others reads as a header.
    pairs = [
        Pair(f"{source}anderson", f"{target}安德森") for source in lists for target in lists[source]
    ]
    write_pairs(pairs, folder / f"pairs.{format}", format)
    assert read_pairs(folder / f"pairs.{format}") == pairs


@seeded
@every_awkward_name
@given(lists=named_lists)
def test_a_phrase_table_reads_back(folder, lists):
    results = as_results(lists)
    write_results(results, folder / "table", "phrase-table")
    lines = (folder / "table").read_text(encoding="utf-8").splitlines()
    read = [list(map(html.unescape, line.split(" ||| ")))[:-1] for line in lines]
    assert read == [[source, text] for source in lists for text in lists[source]]
