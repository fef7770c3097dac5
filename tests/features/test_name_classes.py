"""Classes of full names, which training finds without labels."""

import pytest

from namerank import Transliterator, ablate

QUICK = {"features": ["generator-score", "classes"], "cross_fit_folds": 2, "jobs": 1}


@pytest.fixture(scope="module")
def full_names(origin_corpus):
    """Both words of a name have one origin, which no pair is told."""
    groups = ([row for row in origin_corpus if row[2] == each] for each in ("North", "South"))
    return [
        (f"{a[0]} {b[0]}", f"{a[1]} {b[1]}")
        for rows in groups
        for a, b in zip(rows, rows[1:] + rows[:1], strict=True)
    ]


def test_they_tell_spellings_apart(full_names):
    train = [pair for at, pair in enumerate(full_names) if at % 4]
    table = ablate(train, full_names[::4], **QUICK).set_index("setting")
    assert table.acc["all"] > table.acc["without:classes"] + 0.05


def test_a_saved_model_has_them_and_shows_no_origin(full_names, tmp_path):
    model = Transliterator(**QUICK).fit(full_names)
    model.save(tmp_path / "m")
    loaded = Transliterator.load(tmp_path / "m")
    (result,) = loaded.results(["Hane Kalescu"])
    assert result.candidates == model.transliterate("Hane Kalescu")
    assert (result.candidates[0].text, result.origin, loaded.origins) == ("Ганэ Калэску", None, [])
    assert loaded.explain("Hane Kalescu")[0].shares["classes"] > 0


def test_few_names_or_single_words_get_none(full_names, origin_corpus):
    words = [row[:2] for row in origin_corpus[:60]]
    for model in (Transliterator(jobs=1).fit(full_names[::8]), Transliterator(**QUICK).fit(words)):
        assert "classes" not in model.explain("Hane")[0].shares
