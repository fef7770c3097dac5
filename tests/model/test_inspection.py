import json

import pytest

from namerank import Transliterator


def test_an_explanation_accounts_for_the_ranking(chinese_model):
    found = chinese_model.explain("Wellington", 50)
    after = chinese_model.transliterate("Wellington", 50)
    before = chinese_model.transliterate("Wellington", 50, rerank=False)
    assert [(each.text, each.probability) for each in found] == after
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    for rank, each in enumerate(found, 1):
        assert each.rank_after == rank
        assert before[each.rank_before - 1].text == each.text
        assert list(map("".join, zip(*each.segments, strict=True))) == ["wellington", each.text]
        assert sum(each.shares.values()) == pytest.approx(each.score)
        assert {"tone", "pinyin", "generator-score"} <= set(each.shares)


def test_each_word_of_a_name_is_explained(toy_model):
    assert [each.word for each in toy_model.explain("Mara Lana", 1)] == ["mara", "lana"]


def test_inspection_gives_settings_data_and_named_weights(chinese_pairs):
    report = Transliterator(jobs=1, warm_start=False).fit(chinese_pairs[:100]).inspect(5)
    assert json.loads(json.dumps(report)) == report
    assert (report["settings"]["seed"], report["data"]["pairs"]) == (0, 100)
    indicators = report["weights"]["reranker, indicators"]
    assert [abs(w) for _, w in indicators] == sorted((abs(w) for _, w in indicators), reverse=True)
    assert len(indicators) == 5
    assert all(name.split(": ")[0] in report["settings"]["groups"] for name, _ in indicators)
