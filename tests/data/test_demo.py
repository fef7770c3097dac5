from importlib import resources

from namerank.data.demo import demo_pairs
from namerank.data.records import Pair


def test_the_demo_corpus_holds_distinct_one_word_pairs():
    pairs = demo_pairs()
    assert len(set(pairs)) == len(pairs) > 15_000
    assert Pair("Everett", "埃弗里特") in pairs
    assert all(source.isalpha() and target.isalpha() for source, target in pairs)


def test_the_demo_corpus_is_small_and_credited():
    folder = resources.files("namerank.data.demo")
    assert len((folder / "en-zh.tsv").read_bytes()) < 1_000_000
    assert "GeoNames" in (folder / "CREDIT.md").read_text(encoding="utf-8")
