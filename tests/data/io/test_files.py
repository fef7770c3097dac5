import gzip
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.io.files import open_input
from namerank.data.names import read_names
from namerank.data.nbest import FORMATS, read_nbest, read_results
from namerank.data.news_xml import read_languages
from namerank.data.pairs import read_pairs
from namerank.data.word_lists import read_lexicon


def lines_of(path, encoding=None):
    return [text for _, text in open_input(path, encoding).lines()]


def test_every_line_end_ends_a_line_and_nothing_else_does(saved):
    path = saved("a\nb\r\nc\rd\u2028e\x85f\x0cg\n\nh")
    assert lines_of(path) == ["a", "b", "c", "d\u2028e\x85f\x0cg", "", "h"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("size", [1, 7])
def test_chunks_may_be_cut_anywhere(saved, monkeypatch, encoding, pack, size):
    monkeypatch.setattr(streams, "CHUNK_BYTES", size)
    assert lines_of(saved(pack("安娜\r\n𠮷田\r\nBo".encode(encoding)))) == ["安娜", "𠮷田", "Bo"]


def test_gzip_members_are_read_in_turn(saved):
    assert lines_of(saved(gzip.compress(b"a\n") + gzip.compress(b"b\n") + b"\0\0")) == ["a", "b"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"anna\n" * 99, mtime=0)[:-9], "cut short"),
        (b"\x1f\x8bnonsense", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", "not a text file"),
        (b"a\n" + b"x" * (limits.MAX_LINE_LENGTH + 1), "line 2: .* limit of 1,000,000"),
    ],
    ids=["cut", "damaged", "binary", "long line"],
)
def test_unusable_content_is_named(saved, content, cause):
    with pytest.raises(NamerankError, match=cause):
        lines_of(saved(content))


def test_decompressed_size_is_limited(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DECOMPRESSED_BYTES", 1000)
    with pytest.raises(NamerankError, match="limit of 1,000 bytes"):
        lines_of(saved(gzip.compress(b"a\n" * 1000)))


@pytest.mark.parametrize("name", ["missing.tsv", ".", "a\0b"])
@pytest.mark.parametrize("read", [read_pairs, read_names, read_lexicon, read_results])
def test_unreadable_paths(tmp_path, name, read):
    with pytest.raises(NamerankError, match="cannot be read"):
        list(read(tmp_path / name))


def test_clean_input_imports_no_heavy_library(cases):
    script = (
        "import sys, namerank.data.word_lists, namerank.data.nbest\n"
        "from namerank.data.pairs import read_pairs\n"
        "read_pairs(sys.argv[1])\n"
        "heavy = {'numpy', 'pandas', 'charset_normalizer', 'python_calamine', 'wordfreq'}\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, cases / "pairs" / "clean.tsv"]
    assert subprocess.check_output(command, text=True, cwd=cases.parent.parent).strip() == "[]"


FRAGMENTS = [
    *(character.encode() for character in '\t\t\n\n\r,;"01|:_▁安a'),
    *(b'""', b"-2.5", b"1e999"),
    *(b" ", b" ||| ", b"H-0\t", b"S-0\t", b"source", b"target", b"count", b"sep=", b"```"),
    *(b'{"source":', b'"candidates":', b'"\\ud800"', b"[", b"]", b"}", b"null", b"&#55296;"),
    *(b"<TransliterationCorpus>", b"<Name>", b"</Name>", b"<SourceName>a</SourceName>"),
    *(b'<?xml version="1.0" encoding="hex"?>', b"\0", b"\xff\xfe", b"\xb0", b"PK\x03\x04"),
]
CONTENT = st.binary(max_size=60) | st.lists(st.sampled_from(FRAGMENTS), max_size=25).map(b"".join)


@settings(
    derandomize=True, deadline=None, max_examples=200, suppress_health_check=list(HealthCheck)
)
@given(content=CONTENT, name=st.sampled_from(["a.txt", "a.csv", "a.jsonl", "a.xml"]))
def test_arbitrary_bytes_give_names_or_our_own_error(saved, content, name):
    path = saved(content, name)
    readers = [
        lambda: [text for pair in read_pairs(path) for text in pair],
        lambda: read_names(path),
        lambda: read_names(path, column=2),
        lambda: read_lexicon(path).text.split("\n"),
        lambda: read_languages(path) or (),
        lambda: [listed.source for listed in read_results(path)],
        *(
            lambda f=f: [
                entry.text
                for listed in read_nbest(path, f, sources=["a"], per_name=1)
                for entry in listed.entries
            ]
            for f in FORMATS
        ),
    ]
    for read in readers:
        with suppress(NamerankError):
            assert all(text.encode() for text in read())


def test_a_gzip_bomb_is_refused_before_its_first_line(saved):
    bomb = saved(gzip.compress(b"a\tb\n" * (1 << 18)) * 100)
    with pytest.raises(NamerankError, match="limit of 250 times its size"):
        next(read_names(bomb))
