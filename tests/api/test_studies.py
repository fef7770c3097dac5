import pytest

from namerank import (
    NamerankError,
    Reranker,
    Transliterator,
    ablate,
    ablate_lists,
    cross_validate,
    evaluate,
)
from namerank.eval import MEASURES

GROUPS = ["generator-score", "target-chain", "language-model"]


def row_of(results, test):
    scores = evaluate(results, test).as_dict()
    return [scores[measure] for measure in MEASURES]


@pytest.fixture(scope="module")
def table(chinese_pairs, chinese_test):
    found = ablate(chinese_pairs[:400], chinese_test, features=GROUPS, jobs=2)
    return found.set_index("setting")


def test_every_group_is_left_out_and_tried_alone(table):
    settings = [f"{kind}:{group}" for kind in ("without", "only") for group in GROUPS]
    assert list(table.index) == ["generator", "all", *settings]
    assert list(table.acc_diff) == pytest.approx(list(table.acc - table.acc["all"]))
    assert table.acc_p["all"] == 1
    assert table.mrr.nunique() > 4


@pytest.mark.parametrize(
    ("setting", "options"),
    [
        ("all", {}),
        ("generator", {"rerank": False}),
        ("without:target-chain", {"without": "target-chain"}),
        ("without:generator-score", {"without": "generator-score"}),
        ("only:target-chain", {"features": ["generator-score", "target-chain"]}),
    ],
)
def test_a_row_is_what_training_so_gives(table, chinese_pairs, chinese_test, setting, options):
    model = Transliterator(**{"features": GROUPS, "jobs": 1} | options).fit(chinese_pairs[:400])
    results = model.results(source for source, _ in chinese_test)
    assert list(table.loc[setting, list(MEASURES)]) == row_of(results, chinese_test)


def test_external_lists(toy_lists, toy_pairs, toy_test, caplog):
    training, tested = (toy_lists[:100], toy_pairs[:100]), toy_lists[300:-1]
    table = ablate_lists(*training, tested, toy_test, features=GROUPS).set_index("setting")
    assert caplog.text.count("missing names") == 1
    table = table[list(MEASURES)]
    assert list(table.loc["generator"]) == row_of(tested, toy_test)
    model = Reranker(features=GROUPS, without="language-model").fit(*training)
    assert list(table.loc["without:language-model"]) == row_of(model.rerank(tested), toy_test)


def test_there_must_be_a_reranker(toy_pairs, toy_test):
    with pytest.raises(NamerankError, match="too few names"):
        ablate(toy_pairs[:5], toy_test)
    with pytest.raises(NamerankError, match="--no-rerank"):
        ablate(toy_pairs, toy_test, rerank=False)


def test_folds_cover_every_name_once(toy_pairs):
    table = cross_validate(toy_pairs[:100], 3, rerank=False, jobs=2).set_index("fold")
    folds = table.loc[["1", "2", "3"]]
    assert folds.names.sum() == 100
    assert list(table.loc["mean"]) == pytest.approx(list(folds.mean()))
    assert list(table.loc["std"]) == pytest.approx(list(folds.std()))
    assert table.equals(cross_validate(toy_pairs[:100], 3, rerank=False, jobs=1).set_index("fold"))


def test_a_name_is_never_on_both_sides():
    """Each name has its own letters, so only a leak could get one right."""
    pairs = [(chr(0x430 + n), chr(0x561 + n)) for n in range(12)]
    table = cross_validate(pairs + [(source.upper(), target) for source, target in pairs], 4)
    assert not table.acc.any()


@pytest.mark.parametrize("folds", [1, 6])
def test_impossible_folds(toy_pairs, folds):
    with pytest.raises(NamerankError, match="use 2 to 5"):
        cross_validate(toy_pairs[:5], folds)


def test_a_wrong_name_is_refused_before_a_lexicon_is_read(toy_pairs):
    with pytest.raises(NamerankError, match="no generator 'phrse'"):
        cross_validate(toy_pairs, generators=["phrse"], lexicons="absent")
