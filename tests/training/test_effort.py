"""The transducer in a whole model, and `--effort best`."""

import threading

import numpy as np
import pytest

from namerank import NamerankError, Transliterator, ablate, evaluate
from namerank.features.extraction import extract_features, in_shortlist
from namerank.features.transducer import training as transducer_training
from namerank.features.transducer.group import Transducer
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import Budget
from namerank.runtime.progress import progress_listener
from namerank.storage.model_file import save_model
from namerank.training import plan
from tests.training.internals import corpus_of, lists_of, training_on_lists

GROUPS = ["generator-score", "transducer"]


def groups_of(model):
    return {group.name: group for group in model._model.groups}


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(transducer_training, "_MOST_EPOCHS", 2)
    monkeypatch.setattr(transducer_training, "_MOST_NETWORKS", 2)


def test_few_pairs_train_it_only_on_request(toy_model, toy_pairs, brief, monkeypatch):
    assert "transducer" not in groups_of(toy_model)
    assert "transducer" in groups_of(
        Transliterator(extra_features="transducer").fit(toy_pairs[:40])
    )
    monkeypatch.setattr(plan, "_MIN_PAIRS_IF_COSTLY", 40)
    assert "transducer" in groups_of(Transliterator().fit(toy_pairs[:40]))


@pytest.mark.parametrize("corpus", ["chinese_pairs", "full_pairs"])
def test_the_best_effort_is_the_same_for_any_jobs_and_after_saving(
    request, corpus, brief, command, file_of
):
    pairs = request.getfixturevalue(corpus)[:120]
    model = Transliterator(effort="best", jobs=1, cross_fit_folds=2).fit(pairs)
    assert len(groups_of(model)["transducer"].networks) == 2
    command("train", file_of(pairs), "--effort=best", "--cross-fit-folds=2", "--jobs=2", "-o", "m")
    loaded, names = Transliterator.load("m"), [*dict(request.getfixturevalue(corpus)[120:160]), "7"]
    assert loaded.inspect()["settings"]["effort"] == "best"
    assert list(loaded.transliterate_many(names)) == list(map(model.transliterate, names))


@pytest.mark.parametrize("option", ["--no-rerank", "--without=transducer"])
def test_the_best_effort_warns_if_it_has_no_network_to_train(option, command, file_of, toy_pairs):
    outcome = command("train", file_of(toy_pairs[:40]), "--effort=best", option, "-o", "m")
    assert "--effort best gains little" in outcome.err


def test_an_unknown_effort_is_refused():
    with pytest.raises(NamerankError, match="--effort cannot be 'max'; choose from normal, best"):
        Transliterator(effort="max")


class Length:
    name = "length"

    def features(self, hypothesis):
        return {"letters": len(hypothesis.target)}


@pytest.mark.parametrize("own", [[], [Length()]], ids=["built in", "with a user's group"])
def test_an_ablation_equals_training_although_that_makes_other_lists(
    own, chinese_pairs, chinese_test, brief, monkeypatch
):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 60)
    pairs, groups = chinese_pairs[:250], [*GROUPS, "hmm", *own]
    table = ablate(iter(pairs), chinese_test, features=groups).set_index("setting")
    for name in ("transducer", "hmm"):
        model = Transliterator(features=["generator-score", name]).fit(pairs)
        expected = evaluate(model.results(dict(chinese_test)), chinese_test)
        row = table.loc[f"only:{name}"]
        assert (row.mean_f, row.mrr) == pytest.approx((expected.mean_f, expected.mrr))


@pytest.mark.parametrize("corpus", ["chinese", "full"])
def test_in_stages_it_is_the_same_for_any_jobs(request, corpus, brief, monkeypatch):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 20)
    pairs = request.getfixturevalue(f"{corpus}_pairs")[:300]
    models = [Transliterator(features=GROUPS, jobs=jobs).fit(pairs) for jobs in (1, 2)]
    names = list(dict(request.getfixturevalue(f"{corpus}_test")))
    assert list(models[0].transliterate_many(names)) == list(models[1].transliterate_many(names))


def test_its_first_stage_has_not_learned_the_later_names(toy_pairs):
    """The later names write their last a as я, and the others never do."""
    later = [(name, target[:-1] + "я") for name, target in toy_pairs if target.endswith("а")]
    others = [pair for pair in toy_pairs if not pair.target.endswith("а")]
    corpus, wanted = corpus_of(others + later), corpus_of(later).pairs.sources
    lists = corpus.derivations.take(np.arange(len(others), corpus.derivations.size))
    stages = Transducer.learn_in_stages(corpus, Budget(reads_all=True), wanted)
    networks = [*stages, Transducer.learn(corpus, Budget(reads_all=True))]
    first, second, at_once = (sum(each.numeric(lists).values()).mean() for each in networks)
    assert first < min(second, at_once - 10)


def test_its_thread_ends_when_training_is_interrupted(toy_pairs, monkeypatch):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 20)
    monkeypatch.setattr(transducer_training, "_MOST_EPOCHS", 100_000)
    monkeypatch.setattr(transducer_training, "_FEWEST_VISITS", 10**6)

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(FirstStage, "train", interrupt)
    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        Transliterator(features=GROUPS, jobs=2).fit(toy_pairs)
    for thread in set(threading.enumerate()) - before:
        thread.join(20)
        assert not thread.is_alive()


def test_beside_it_indicators_fire_only_for_the_shortlist(chinese_pairs, chinese_test, brief):
    model = Transliterator(features=[*GROUPS, "hmm"], cross_fit_folds=2).fit(chinese_pairs[:80])
    lists = lists_of(model._trained, dict(chinese_test))
    groups = groups_of(model)
    beside, alone = (
        np.diff(extract_features(lists, each).fired["hmm"].offsets)
        for each in (list(groups.values()), [groups["hmm"]])
    )
    assert (alone > 0).all() and not in_shortlist(lists).all()
    assert beside.tolist() == (alone * in_shortlist(lists)).tolist()


def test_it_can_be_ablated_as_the_only_group(toy_pairs, toy_test, brief):
    table = ablate(toy_pairs[:40], toy_test, features="transducer").set_index("setting")
    assert table.acc["without:transducer"] == table.acc["generator"]


def test_another_systems_lists_are_all_used_and_read_to_the_end(
    toy_pairs, toy_lists, brief, monkeypatch
):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 10)
    model, data = training_on_lists(toy_lists[:60], toy_pairs[:60], toy_pairs, features=GROUPS)
    assert sum(shard.lists.size for shard in data.train + data.dev) == 60
    assert model.groups[-1].reads_all


@pytest.mark.parametrize("jobs", [1, 2])
def test_its_training_shows_progress(jobs, toy_pairs, brief):
    stages = set()
    token = progress_listener.set(lambda stage, *_: stages.add(stage))
    try:
        Transliterator(features=GROUPS, jobs=jobs).fit(toy_pairs[:40])
    finally:
        progress_listener.reset(token)
    assert "Training the transducer" in stages


@pytest.mark.parametrize("damage", ["a width", "a shape", "a number", "no network"])
def test_a_damaged_network_never_reaches_a_kernel(damage, toy_pairs, brief, tmp_path):
    state = Transliterator(features=GROUPS).fit(toy_pairs[:40])._model.state()
    (network,) = networks = state["groups"][-1]["state"]["networks"]
    weights = network["weights"]
    if damage == "a width":  # the arrays agree with it, but the product needs whole tiles
        network["size"]["embedding"] = 24
        for name, values in weights.items():
            if name.endswith(("letters", "operations", "input")):
                weights[name] = values[:24] if name.endswith("input") else values[:, :24]
    elif damage == "a shape":
        weights["letters"] = weights["letters"][1:]
    elif damage == "a number":
        weights["letters"] = weights["letters"] * np.nan
    else:
        networks.clear()
    save_model(tmp_path / "m", "transliterator", state)
    with pytest.raises(NamerankError, match="damaged"):
        Transliterator.load(tmp_path / "m")
