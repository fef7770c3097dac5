"""Sides that are spaced symbols, and letter case that carries meaning."""

import json
import re

import pytest

from namerank import Transliterator, cross_validate

# The same letters in two cases, a separator, and symbols that begin alike.
PHONES = dict(
    zip(
        "бдклмнрствшаеиоу",
        ["b", "d", "k", "l", "m", "n", "r", "s", "t", "v", "S", "a:", "a", "-", "O1", 'O"'],
        strict=True,
    )
)


def spoken(russian):
    return " ".join(PHONES.get(letter, f"x{ord(letter)}") for letter in russian.lower())


def best(model, name):
    return model.transliterate(name, 1)[0].text


@pytest.fixture(scope="module")
def dictionary(toy_pairs):
    return [(source, spoken(target)) for source, target in toy_pairs[:300]]


@pytest.fixture(scope="module")
def to_phones(dictionary):
    return Transliterator(jobs=1, target_symbols=True).fit(dictionary)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Shasedi", "S a: s a d -"),
        ("Doku", 'd O1 k O"'),
        ("Mara Lena-Da", "m a: r a: l a n a: d a:"),
        ("Ma 21 (da)", "m a: 21 ( d a: )"),
    ],
)
def test_candidates_are_whole_symbols(to_phones, name, expected):
    assert best(to_phones, name) == expected


def test_symbols_can_be_the_source(command, file_of, dictionary, caplog):
    command("train", file_of(dictionary), "--reverse", "--source-symbols", "-o", "model")
    done = command("transliterate", "model", "-n1", stdin="S a:  s a d -\nd o1 k a\nm a: ZZ d a\n")
    assert [row[2] for row in done.rows] == ["Shasedi", "Doke", "MaZZde"]


CMUDICT = """cat K AE1 T
tack T AE1 K # a remark
act AE1 K T
act(2) AE1 K
at AE1 T
"""


@pytest.mark.parametrize(
    "layout", [CMUDICT, ";;; 0.7b\n" + re.sub(r"(?m)^(\S+) ", r"\1  ", CMUDICT)]
)
def test_a_dictionary_serves_to_train_to_transliterate_and_to_score(command, saved, layout):
    path = saved(layout, "cmudict.dict")
    command("train", path, "--target-symbols", "-o", "model")
    assert "took its words" in command("transliterate", "model", "-i", path, "-o", "out.tsv").err
    scores = json.loads(command("evaluate", "out.tsv", path, "--target-symbols", "--json").out)
    assert (scores["names"], scores["wer"]) == (4, 0)
    names = saved("Cat Tack\nAct At\n")
    assert command("transliterate", "model", "-i", names, "-n1").rows[0][0] == "Cat Tack"

    command("train", path, "--reverse", "--source-symbols", "-o", "model")
    for given in (path, saved("K AE1 T\nT AE1 K\n")):
        rows = command("transliterate", "model", "-i", given, "-n1").rows
        assert [row[0] for row in rows[:2]] == ["K AE1 T", "T AE1 K"]


def test_both_sides_can_be_symbols(trained):
    model = trained("K AE1 T=k æ t|T AY1=t aɪ|AY1 K=aɪ k", source_symbols=True, target_symbols=True)
    assert best(model, "K AY1 T") == "k aɪ t"
    assert model.explain("AY1", 1)[0].segments == [("AY1", "aɪ")]


def test_full_names_can_have_symbols_for_targets(trained, dictionary):
    couples = zip(dictionary, dictionary[::-1], strict=True)
    model = trained([(f"{a} {b}", f"{x} {y}") for (a, x), (b, y) in couples], target_symbols=True)
    texts = [each.text for each in model.transliterate("Mara Le-da", 50)]
    assert texts[0] == "m a: r a: l a d a:"
    assert len(set(texts)) == len(texts)


def test_reports_show_symbols_and_never_their_codes(command, file_of, trained, dictionary):
    to_phones = trained(dictionary, target_symbols=True, tuning="indicator")
    for arguments in (["inspect", "--top=500"], ["explain", "Shado"]):
        for layout in (["--json"], []):
            shown = command(arguments[0], file_of(to_phones), *arguments[1:], *layout).out
            text = json.dumps(json.loads(shown), ensure_ascii=False) if layout else shown
            assert "a:" in text
            assert not re.search(r"[\ue000-\uf8ff]|\\ue0", text)


def test_a_moses_list_has_a_token_for_each_symbol(command, file_of, to_phones):
    shown = command("transliterate", file_of(to_phones), "Doku", "-n1", "--format=moses").out
    assert shown.startswith("0 ||| d O1 k O&quot; |||")


def test_plugins_see_and_give_symbols(dictionary, tmp_path):
    seen = set()

    class Plugin:
        name = "own"

        def features(self, hypothesis):
            seen.add((hypothesis.target, " ".join(t for _, t in hypothesis.segments if t)))

        def learn(self, pairs):
            return pairs[0].target

        def generate(self, learned, source):
            return [(learned, 0.0), ("S a:", 1.0)]

    model = Transliterator(jobs=1, target_symbols=True, generators=[Plugin()], features=[Plugin()])
    model.fit(dictionary[:40]).save(tmp_path / "model")
    loaded = Transliterator.load(tmp_path / "model", plugins=[Plugin()])
    assert {each.text for each in loaded.transliterate("Sha")} == {dictionary[0][1], "S a:"}
    assert ("S a:", "S a:") in seen


def test_another_systems_symbols_are_reranked(command, saved, file_of, dictionary):
    lines = (f"{name}\t1\t{phones} QQ\n{name}\t2\t{phones}\n" for name, phones in dictionary[:80])
    lists = saved("".join(lines), "lists.txt")
    options = ["--from=phonetisaurus", "--target-symbols", "-o", "model"]
    command("train-reranker", lists, file_of(dictionary[:80]), *options)
    rows = command("rerank", "model", lists, "--from=phonetisaurus", "-n1").rows
    assert [(row[0], row[2]) for row in rows] == dictionary[:80]


def test_studies_score_by_symbols(dictionary, caplog):
    assert cross_validate(dictionary, 2, target_symbols=True, rerank=False).acc[2] > 0.8
    assert "symbols" not in caplog.text


@pytest.mark.parametrize(
    ("pairs", "name", "expected"),
    [
        ("Ta=ट|ta=त|tA=ता|NA=णा|na=न", "TAna", "टान"),
        ("Ta=ट|ta=त|I=ई|i=इ", "ta II", "त ईई"),
        ("$`b=شٰب|'b=ءب|b$=بش|}b=ئب", "b}'$", "بئءش"),
        ("फ=pʰa|प=pa|ह=ha|फप=pʰapa", "हफ", "hapʰa"),
    ],
)
def test_case_and_signs_carry_meaning(trained, pairs, name, expected):
    assert best(trained(pairs, keep_case=True), name) == expected
