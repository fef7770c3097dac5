"""Sides that are spaced symbols, pronunciation dictionaries, and the code points of targets."""

import gzip

import pytest

from namerank import NamerankError, read_names, read_pairs
from namerank.cli.inputs import NameInput, PairReader
from namerank.data.pairs import as_pairs

YYA, ZA, DECOMPOSED = "\u09df", "\u095b", "e\u0301"
PHONES = [("cat", "K AE1 T"), ("about", "AH0 B AW1 T"), ("a", "AH0"), ("shah", "SH AA1")]
X_SAMPA = [
    ("no", "n o"),
    ("hello", '" h E , l @U'),
    ("name", "n a m e"),
    ("quoted", '" a , b "'),
    ("open", '"@U p ; n'),
    ("close", 'k l # s"'),
    ("deux", "d 2"),
    ("he", "h i"),
]
CMUDICT = """\
'bout B AW1 T
aalborg AO1 L B AO0 R G # place, danish
aalborg(2) AA1 L B AO0 R G
gdp G IY1 D IY1 P IY1 # old
"""
CMUDICT_07B = """\
;;; # CMUdict  --  Major Version: 0.07
;;;
;;;  NOTES; more, and more
"QUOTE  K W OW1 T
#HASH-MARK  HH AE1 M AA2 R K
,COMMA  K AA1 M AH0
;SEMI-COLON  S EH1 M IY0
;SEMI-COLON(1)  S EH1 M IH0
(PAREN  P ER0 EH1 N
DÉJÀ  D EY2 JH AA1
"""


@pytest.fixture
def saved(saved):
    """Also takes rows, for a tab-separated file."""

    def save(content, *name):
        if isinstance(content, list):
            content = "".join("\t".join(row) + "\n" for row in content)
        return saved(content, *name)

    return save


def swapped(pairs):
    return [(target, source) for source, target in pairs]


def test_targets_keep_their_code_points_and_sources_are_composed(saved):
    rows = [(f"ren{DECOMPOSED}", f"\u200e{YYA}  {ZA}")]
    assert read_pairs(saved(rows)) == as_pairs(rows) == [("rené", f"{YYA} {ZA}")]
    assert read_pairs(saved(rows)) == [("rené", f"{YYA} {ZA}")]
    assert read_pairs(saved(swapped(rows)), reverse=True) == [("rené", f"{YYA} {ZA}")]


def test_symbols_keep_their_code_points_and_single_spaces(saved, caplog):
    rows = [(f"r  {DECOMPOSED}", "r e"), ("a n a", "a\xa0n a")]
    expected = [(f"r {DECOMPOSED}", "r e"), ("a n a", "a n a")]
    both = {"source_symbols": True, "target_symbols": True}
    assert read_pairs(saved(rows), **both) == expected
    assert as_pairs(rows, **both) == as_pairs(saved(rows), **both) == expected
    reader = PairReader(reverse=True)
    reader.expect_symbols(both)
    assert reader.read_if_given(saved(swapped(rows))) == expected
    assert not caplog.text


@pytest.mark.parametrize("header", ["", "word\tpronunciation\n", "source\ttarget\n"])
@pytest.mark.parametrize("rows", [X_SAMPA, PHONES, [(w, "1 2 34") for w in "abcde"]])
def test_any_sign_may_be_a_symbol(saved, caplog, header, rows):
    path = saved(header + "".join(f"{word}\t{phones}\n" for word, phones in rows))
    assert read_pairs(path, target_symbols=True) == rows
    assert read_pairs(path, source_symbols=True, reverse=True) == swapped(rows)
    assert read_pairs(saved(swapped(rows)), source_symbols=True) == swapped(rows)
    assert not caplog.text


@pytest.mark.parametrize(
    "layout",
    [
        "{0} {1}",
        "{0}   {1} ",
        "{0},{1}",
        "{0}; {1}",
        '"{0}"\t"{1}"',
        "{0}(2)\t{1} # rare",
        "{0}\t{1}\t7",
        "{0}\t0.99\t{1}",
        "{0}\tNOUN\t{1}",
        "17\t{0}\t{1}",
    ],
)
def test_layouts_of_a_dictionary(saved, layout):
    path = saved("".join(layout.format(*pair) + "\n" for pair in PHONES))
    assert read_pairs(path, target_symbols=True) == PHONES


def test_signs_are_symbols_where_only_spaces_divide(saved):
    path = saved("".join(f"{word} {phones}\n" for word, phones in X_SAMPA))
    assert read_pairs(path, target_symbols=True) == X_SAMPA


def test_a_spreadsheets_quotes_and_an_unknown_header_go(saved, caplog):
    path = saved('Wort\tAussprache\nHase\t""" h a: z @"\nSee\tz e:\n')
    assert read_pairs(path, target_symbols=True) == [("Hase", '" h a: z @'), ("See", "z e:")]
    assert "took line 1" in caplog.text


def test_cmudict_loses_its_variant_numbers_and_comments(saved, caplog):
    expected = [
        ("'bout", "B AW1 T"),
        ("aalborg", "AO1 L B AO0 R G"),
        ("aalborg", "AA1 L B AO0 R G"),
        ("gdp", "G IY1 D IY1 P IY1"),
    ]
    assert read_pairs(saved(CMUDICT), target_symbols=True) == expected
    assert read_pairs(saved(CMUDICT), source_symbols=True, reverse=True) == swapped(expected)
    assert not caplog.text


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_cmudict_07b(saved, caplog, encoding):
    path = saved(gzip.compress(CMUDICT_07B.replace("\n", "\r\n").encode(encoding)))
    pairs = read_pairs(path, target_symbols=True)
    words = ['"QUOTE', "#HASH-MARK", ",COMMA", ";SEMI-COLON", ";SEMI-COLON", "(PAREN", "DÉJÀ"]
    assert [pair.source for pair in pairs] == words
    assert pairs[4].target == "S EH1 M IH0"
    assert not caplog.text


@pytest.mark.parametrize(
    ("content", "line"), [(CMUDICT, 1), (CMUDICT_07B.encode("latin-1"), 4), ("shah ʃ aː h\n", 1)]
)
def test_a_dictionary_without_the_option_is_refused(saved, content, line):
    with pytest.raises(NamerankError, match=f"line {line}: .*; pass --target-symbols"):
        read_pairs(saved(content))
    with pytest.raises(NamerankError, match="; pass --source-symbols"):
        read_pairs(saved(content), reverse=True, target_symbols=True)


@pytest.mark.parametrize(
    "rows", [PHONES, [("shah", "ʃ aː"), ("chat", "tʃ , æ t")], [("cat", "k æ t"), ("tea", "t i")]]
)
def test_one_warning_names_the_missing_option(saved, caplog, rows):
    for read, flag in [
        (lambda: as_pairs(read_pairs(saved(rows))), "--target-symbols"),
        (lambda: as_pairs(read_pairs(saved(rows), reverse=True)), "--source-symbols"),
        (lambda: as_pairs(as_pairs(rows)), "--target-symbols"),
    ]:
        caplog.clear()
        read()
        assert [flag in message for message in caplog.messages] == [True]


@pytest.mark.parametrize(
    "targets",
    [
        ["ô ba ma", "a ô", "a lếch xan đơ"],
        ["a li ba ba", "e er duo si", "ai4 li3 ke4"],
        ["J K Rowling", "J. R. R. Tolkien", "T S Li"],
        ["존 F 케네디", "김 민 수", "이 순신"],
        ["ג'ון פ קנדי", "דוד בן גוריון"],
    ],
)
def test_words_and_syllables_are_not_taken_for_symbols(caplog, targets):
    as_pairs([("name", target) for target in targets])
    assert not caplog.text


def test_a_word_beside_its_letters_is_no_header_even_without_the_option(saved):
    rows = [("cat", "k a t"), ("word", "w o r d"), ("he", "h i")]
    assert read_pairs(saved(rows)) == [("cat", "kat"), ("word", "word"), ("he", "hi")]


def test_a_declared_side_with_no_spaces_is_doubted(caplog):
    as_pairs([("cat", ["K", "AE1", "T"])], target_symbols=True)
    assert "the targets have no spaces" in caplog.text


@pytest.mark.parametrize("name", ["names.txt", "names.tsv"])
def test_names_that_are_symbols(saved, caplog, name):
    path = saved('n a m e\na  , 1\n" b , 2 "\nc , 3\n', name)
    expected = ["n a m e", "a , 1", '" b , 2 "', "c , 3"]
    assert list(read_names(path, source_symbols=True)) == expected
    given = NameInput(["d  e"], str(path), None, None, source_symbols=True)
    assert list(given) == ["d e", *expected]
    assert not caplog.text
