"""Lists as decoders write them under their common options."""

import math
from pathlib import Path

import pytest

from namerank.data.errors import NamerankError
from namerank.data.nbest import nbest_file, read_nbest

DECODERS = Path(__file__).parents[2] / "cases" / "decoders"
SOURCES = sorted(path.name for path in DECODERS.glob("sources*"))
LISTS = sorted({path.name for path in DECODERS.iterdir()} - set(SOURCES))
EXPECTED = {"Ван Дейк": ["van Dyke", "Vandyke"], "О'Нил": ["O'Neil"]}
LINES = {
    "moses": "0 ||| {} ||| LM0= -1 ||| -1",
    "marian": "0 ||| {} ||| F0= -1 ||| -1",
    "fairseq": "H-0\t-1\t{}",
    "opennmt": "{}\t-1",
    "phonetisaurus": "x\t2.5\t{}",
    "sequitur": "x\t0\t0.5\t{}",
}


def texts(lists):
    return {source: [entry.text for entry in entries] for source, entries in lists}


@pytest.fixture
def candidates(saved):
    """The candidates of a file that has one name, with a line for each of these tokens."""

    def read(*tokens, format="marian", **options):
        path = saved("".join(LINES[format].format(each) + "\n" for each in tokens))
        return texts(read_nbest(path, format, sources=["x"], per_name=len(tokens), **options))["x"]

    return read


@pytest.fixture
def names(saved):
    def read(*lines, **options):
        lists, sources = saved("a\n" * len(lines)), saved("\n".join(lines), "sources.txt")
        return list(texts(read_nbest(lists, "opennmt", sources=sources, per_name=1, **options)))

    return read


@pytest.mark.parametrize("name", LISTS)
def test_every_case_holds_the_same_lists(name, caplog):
    format = name.partition("-")[0]
    choices = [None] * (format in {"fairseq", "phonetisaurus"})
    choices += [DECODERS / each for each in SOURCES if format != "phonetisaurus"]
    per_name = 2 if format == "opennmt" else None
    for sources in choices:
        lists = list(read_nbest(DECODERS / name, format, sources=sources, per_name=per_name))
        assert texts(lists) == EXPECTED
        assert lists[0].entries[1].score < lists[0].entries[0].score < 0
    assert not caplog.text


@pytest.mark.parametrize(
    ("tokens", "expected"),
    [
        (["J K", "Jay Kay"], ["J K", "Jay Kay"]),
        (["J R R Tolkien"], ["J R R Tolkien"]),
        (["김 민수", "이 준"], ["김 민수", "이 준"]),
        (["sh a r o n", "ch a r o n"], ["sharon", "charon"]),
        (["श्री रा म"], ["श्रीराम"]),
        (["v a n   D y k e", "a <space> b"], ["van Dyke", "a b"]),
        (["An na", "van ▁Dy ke"], ["Anna", "van Dyke"]),
        (["▁Anna", "▁Ana"], ["Anna", "Ana"]),
        (["▁ <0xE5> <0xAE> <0x89> 娜"], ["安娜"]),
        (["J K", "安@@ 娜 李", "An@@"], ["J K", "安娜 李", "An"]),
        (["van Dy ##ke"], ["van Dyke"]),
        (["van Dy￭ ke", "O ￭'￭ Neil"], ["van Dyke", "O'Neil"]),
        (["Jean @-@ Luc O &apos;Neil"], ["Jean-Luc O'Neil"]),
        (["van &apos;t Hoff", "O&ap@@ os;Neil"], ["van 't Hoff", "O'Neil"]),
        (["AT&amp;T &#91;x&#93; &bra;y&ket;"], ["AT&T [x] [y]"]),
        (["[en] a n n a", "<hi> a n a"], ["anna", "ana"]),
        (["▁>> en << ▁An na"], ["Anna"]),
    ],
)
def test_the_shape_is_decided_from_all_the_lines(candidates, tokens, expected):
    assert candidates(*tokens) == expected


@pytest.mark.parametrize(
    "tag",
    [
        "[en_XX]",
        "en_XX",
        "__en__",
        "__ceb__",
        "eng_Latn",
        "zho_Hans",
        "__eng_Latn__",
        ">>en<<",
        ">>cmn_Hans<<",
        "<2en>",
        "<2zh-TW>",
        "&lt;2en&gt;",
        "</s>",
        "<s>",
        "<pad>",
    ],
)
def test_control_tokens_are_removed(candidates, tag):
    for tokens in "van Dyke", "van Dy@@ ke", "▁van ▁Dy ke", "v a n ▁ D y k e":
        assert candidates(f"{tag} {tokens}", f"{tokens} {tag}", tag) == ["van Dyke"]


def test_control_tokens_may_touch_the_name(candidates):
    tokens = "</s>eng_Latn van Dyke</s><pad><pad>", "van Dyke[en_XX]", "__en__van Dyke"
    assert candidates(*tokens) == ["van Dyke"]


@pytest.mark.parametrize("format", ["moses", "marian", "fairseq", "opennmt"])
def test_signs_in_a_name_stay(candidates, format):
    odd = ["AT&T", "A & B", "R&D;", "a<b", "<Anna>", "van_Dyke", "von_Hans", "jo_AN", "__init__"]
    odd += ["a|b", "a|||b", "a | b", "[sic] Lee", "Lee (Jr)", "a@b", "a▁b", "C# #1"]
    assert candidates(*odd, format=format) == odd


def test_moses_marks_on_unknown_words_go(candidates):
    assert candidates("a |0-0| ж|UNK|UNK|UNK |1-1| b", format="moses") == ["aжb"]


@pytest.mark.parametrize("format", LINES)
def test_a_given_shape_overrules(candidates, format):
    assert candidates("AH0  B", format=format, tokens="plain") == ["AH0 B"]
    assert candidates("a ▁ b@@ c", format=format, tokens="plain") == ["a ▁ b@@ c"]
    assert candidates("a b c", format=format, tokens="bpe") == ["a b c"]
    assert candidates("Van dyke", format=format, tokens="characters") == ["Vandyke"]


def test_directl_can_keep_either_side_apart(saved):
    path = saved("a|b:e|\tAH0:B|_|\t1\t2.5\n")
    assert texts(read_nbest(path, "directl", tokens="plain")) == {"abe": ["AH0 B"]}
    assert texts(read_nbest(path, "directl", source_tokens="plain")) == {"a b e": ["AH0B"]}


def test_finished_text_is_joined_only_when_plainly_spaced_or_when_told(saved):
    path = saved("a b c\tx y z\n")
    assert texts(read_nbest(path, "tsv")) == {"abc": ["xyz"]}
    assert texts(read_nbest(path, "tsv", tokens="plain")) == {"a b c": ["x y z"]}
    path = saved('{"source": "a@@ b", "candidates": ["▁x y"]}')
    assert texts(read_nbest(path, "jsonl")) == {"a@@ b": ["▁x y"]}
    told = {"tokens": "sentencepiece", "source_tokens": "bpe"}
    assert texts(read_nbest(path, "jsonl", **told)) == {"ab": ["xy"]}


@pytest.mark.parametrize(
    ("format", "first", "warning"),
    [("phonetisaurus", "AH0B", "pass --tokens plain"), ("marian", "AH0 B", "for real ones")],
)
def test_short_unmarked_tokens_get_a_warning(candidates, caplog, format, first, warning):
    assert candidates(*(f"AH0 {letter}" for letter in "BDFGK"), format=format)[0] == first
    assert warning in caplog.text


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["О &apos; Н и л"], ["О'Нил"]),
        (["&quot;Ли&quot;", "AT&amp;T Inc"], ['"Ли"', "AT&T Inc"]),
        ([">>en<< Ван Дейк", ">>en<< Смит, Джон"], ["Ван Дейк", "Смит, Джон"]),
        (["▁Ван ▁Де йк </s> ru_RU", "▁Ли </s> ru_RU"], ["Ван Дейк", "Ли"]),
        (["▁Ван", "▁Ли"], ["Ван", "Ли"]),
        (["J K"], ["J K"]),
        (["山田\u3000太郎", "a_b & <c>"], ["山田\u3000太郎", "a_b & <c>"]),
    ],
)
def test_sources_have_a_shape_of_their_own(names, lines, expected):
    assert names(*lines) == expected
    assert names(*lines, tokens="plain") == expected


def test_the_shape_of_sources_can_be_given(names):
    assert names("a b c", source_tokens="plain") == ["a b c"]
    assert names("Ан на", source_tokens="characters") == ["Анна"]


@pytest.mark.parametrize(
    ("given", "name"), [("О&apos;Нил", "О'Нил"), ("Де@@ йк", "Дейк"), ("▁&amp;", "▁&amp;")]
)
def test_a_callers_names_are_joined_if_a_decoder_got_them(saved, given, name):
    assert next(read_nbest(saved("a\n"), "opennmt", sources=[given], per_name=1)).source == name


def test_a_late_mark_decides_for_the_whole_file(candidates, monkeypatch):
    monkeypatch.setattr("namerank.data.io.streams.CHUNK_BYTES", 64)
    assert candidates(*["An na"] * 20, "van ▁Dy ke") == ["Anna", "van Dyke"]


def test_only_the_start_of_a_large_file_is_held(candidates, monkeypatch, caplog):
    monkeypatch.setattr("namerank.data.io.streams.CHUNK_BYTES", 64)
    monkeypatch.setattr(nbest_file, "_MOST_HELD", 100)
    assert candidates(*["An na"] * 20, "van ▁Dy ke")[0] == "An na"
    assert "first lines were read as plain text" in caplog.text


def test_a_pipe_is_judged_by_what_has_arrived(piped):
    piped(b"van Dyke\nVandyke\n", b"J K\nJ Q\n")
    lists = read_nbest("-", "opennmt", sources=["x", "y", "z"], per_name=2)
    assert texts([next(lists), next(lists)]) == {"x": ["van Dyke", "Vandyke"], "y": ["J K", "J Q"]}


@pytest.mark.parametrize(
    ("line", "text", "score"),
    [
        ("-1.5 ||| a b ||| -0.5 -1.0 ||| 0-0 1-1", "ab", -1.5),
        ("-1.5 ||| a b ||| 0.9 0.1 ; 0.2 0.8", "ab", -1.5),
        ("-1.5 ||| 007", "007", -1.5),
        ("007 ||| 0-0", "007", None),
        ("a b ||| 0-0 1-1", "ab", None),
        ("a b ||| \t-1.5", "ab", -1.5),
        ("a b\t-1.5\t0.9", "ab", -1.5),
    ],
)
def test_opennmt_fields(saved, line, text, score):
    (listed,) = read_nbest(saved(f"{line}\n-9.0 |||\n"), "opennmt", sources=["x"], per_name=2)
    assert [entry[:2] for entry in listed.entries] == [(text, score)]


def test_opennmt_drops_no_text(saved):
    with pytest.raises(NamerankError, match="line 1: not in the opennmt format"):
        list(read_nbest(saved("a ||| b\n"), "opennmt", sources=["x"], per_name=1))


@pytest.mark.parametrize(
    ("column", "scores"),
    [
        (["0.896", "0.104"], [math.log(0.896), math.log(0.104)]),
        (["3.43e-15", "3.99e-17"], [math.log(3.43e-15), math.log(3.99e-17)]),
        (["1", "0.00"], [0, math.log(1e-12)]),
        (["0.00", "0.00"], [0, 0]),
        (["0.451916", "0.91172"], [-0.451916, -0.91172]),
        (["0.110098", "2.26093"], [-0.110098, -2.26093]),
    ],
)
def test_phonetisaurus_writes_probabilities_or_costs(saved, column, scores):
    path = saved("x\t{}\ta\nx\t{}\tb\n".format(*column) * 2)
    lists = [[entry[:2] for entry in entries] for _, entries in read_nbest(path, "phonetisaurus")]
    assert lists[0] == list(zip("ab", scores, strict=True))


def test_costs_that_fall_get_a_warning(saved, caplog):
    assert texts(read_nbest(saved("x\t5\ta\nx\t3\tb\n"), "phonetisaurus")) == {"x": ["b", "a"]}
    assert "read the scores as costs" in caplog.text


def test_padding_does_not_split_a_list(saved):
    path = saved("x\xa0y \t2\ta\t\nx y\t3\tb\t\n")
    assert list(texts(read_nbest(path, "phonetisaurus")).values()) == [["a", "b"]]


@pytest.mark.parametrize("text", ["# a remark\nx\t2\ta\n", "0 ||| a ||| f= 1 ||| 1\n"])
def test_other_lines_do_not_pass_for_those_of_predict(saved, text):
    with pytest.raises(NamerankError, match="line 1"):
        list(read_nbest(saved(text), "phonetisaurus"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ван Дейк v a n ▁ D y k e\nВан Дейк V a n d y k e\nО'Нил O ' N e i l", EXPECTED),
        ("Ван\tДейк v a n ▁ D y k e\nВан\tДейк V a n d y k e\nО'Нил\tO ' N e i l", EXPECTED),
        ("Ван▁Дейк v a n ▁ D y k e", {"Ван Дейк": ["van Dyke"]}),
        ("Ван Д Ли V a n D L i\nЛи L i", {"Ван Д Ли": ["VanDLi"], "Ли": ["Li"]}),
        ("李 明 l i m i n g", {"李 明": ["liming"]}),
        ("Mary Ann Lee 玛 丽", {"Mary Ann Lee": ["玛丽"]}),
        ("John F Kennedy d ʒ ɒ n ɛ f k ɛ n ə d i", {"John F Kennedy": ["dʒɒnɛfkɛnədi"]}),
        ("de la rue D AH0 L AA1 R UW1", {"de la rue": ["DAH0LAA1RUW1"]}),
        ("mary jo m a r i j o\nmary jo m a r j o", {"mary jo": ["marijo", "marjo"]}),
        ("sharon sh a r o n", {"sharon": ["sharon"]}),
        ("xbox EH K S B AA K S", {"xbox": ["EHKSBAAKS"]}),
        ("myth m ɪ θ\nmill m ɪ l", {"myth": ["mɪθ"], "mill": ["mɪl"]}),
        ("myth\tm ɪ θ", {"myth": ["mɪθ"]}),
    ],
)
def test_phonetisaurus_predict_has_spaces_in_names(saved, text, expected):
    assert texts(read_nbest(saved(text), "phonetisaurus")) == expected


def test_sources_settle_where_a_name_ends(saved, caplog):
    path = saved("malcolm x m a l k o m e k s\nmary ann m a r i a n\n")
    lists = read_nbest(path, "phonetisaurus", sources=["Mary Ann", "Malcolm X"])
    assert texts(lists) == {"malcolm x": ["malkomeks"], "mary ann": ["marian"]}
    assert not caplog.text
    list(read_nbest(path, "phonetisaurus"))
    assert "guessed where the name ends in 1 line" in caplog.text
