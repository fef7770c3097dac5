"""`--with`: a few pairs of a user's own, and a ready-made corpus."""

import pytest

from namerank import NamerankError, Pair, Transliterator, cross_validate, evaluate, write_pairs
from namerank.ready_made import borrowing, catalogue
from namerank.settings import TrainingOptions
from namerank.training.steps import train

LENDERS = {}  # by their corpus


@pytest.fixture(autouse=True)
def toy_lender(toy_ready_made, monkeypatch):
    """The model to borrow from is trained on the corpus that a test has written."""

    def lender(name):
        if (corpus := catalogue.corpus_file(name).read_bytes()) not in LENDERS:
            options = TrainingOptions(jobs=1, rerank=False)
            trained = train(options, catalogue.ready_made_pairs(name))
            LENDERS[corpus] = trained.model.with_languages(())
        return LENDERS[corpus]

    monkeypatch.setattr(borrowing, "load_ready_made", lender)


def in_style(pairs):
    return [Pair(source, target.replace("е", "э").replace("Е", "Э")) for source, target in pairs]


def accuracy(model, pairs):
    return evaluate(model.results(dict(pairs)), pairs, keep_case=True).acc


@pytest.fixture
def own(toy_test):
    """They show the style, but lack two letters that the ready-made corpus has."""
    return in_style([p for p in toy_test[:60] if not set("xz") & set(p.source.lower())])


def test_it_beats_their_pairs_alone_and_ours_alone(own, toy_test, toy_model):
    test = in_style(toy_test[60:])
    both = accuracy(Transliterator(start_from="en-ru").fit(own), test)
    assert both >= 0.95
    assert accuracy(Transliterator().fit(own), test) < 0.85
    assert accuracy(toy_model, test) < 0.85


def test_a_strict_style_overrides_our_irregular_spellings(
    toy_ready_made, write_corpus, toy_pairs, toy_test
):
    irregular = [(a, b[:-1] if at % 3 else b + "ь") for at, (a, b) in enumerate(toy_pairs)]
    write_corpus(irregular, toy_ready_made / "en-ru.tsv.gz")
    assert accuracy(Transliterator(start_from="en-ru").fit(toy_test[:70]), toy_test[70:]) >= 0.95


def test_the_command_says_what_it_learned(command, own, tmp_path):
    write_pairs(own, tmp_path / "own.tsv")
    said = command("train", "own.tsv", "--with", "en-ru", "-o", "m").err
    assert "Added 300 pairs of en-ru" in said
    assert "е→э" in said
    assert command("transliterate", "m", "Xezhe").rows[0][2] == "Ксэжэ"


def test_their_own_names_are_answered_as_they_wrote_them(toy_pairs):
    name = toy_pairs[0].source
    model = Transliterator(start_from="en-ru").fit([(name, "Ивашка")])
    assert model.transliterate(name)[0].text == "Ивашка"


@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_their_letter_case_is_followed(own, case):
    model = Transliterator(start_from="en-ru").fit([(a, case(b)) for a, b in own])
    assert model.transliterate("Xezhe")[0].text == case("Ксэжэ")


def test_their_full_names_teach_order_and_joiners(own):
    names = [(f"{a} {b}", f"{y}, {x}") for a, x in own[:8] for b, y in own[8:16]]
    model = Transliterator(start_from="en-ru").fit(names)
    assert model.transliterate("Xaro Zhuni")[0].text == "Жуни, Ксаро"


def test_into_english_the_lexicon_comes_along(own):
    model = Transliterator(start_from="ru-en").fit([(b, a) for a, b in own])
    assert [each["name"] for each in model.inspect()["data"]["lexicons"]] == ["names:en"]


@pytest.fixture(scope="module")
def many(toy_corpus):
    """200 new names, half of whose last letters no rule could predict."""
    return [Pair(a + "ka", b + ("ка", "ко")[at % 2]) for at, (a, b) in enumerate(toy_corpus[:200])]


def test_many_pairs_borrow_the_score_where_that_is_best(
    toy_ready_made, write_corpus, many, caplog, tmp_path
):
    # Only the ready-made model's memory has the answers, and the joined corpus leaves those out.
    write_corpus(many * 2, toy_ready_made / "en-ru.tsv.gz")
    caplog.set_level("INFO", "namerank")
    options = {"features": ["generator-score", "ready-made"], "cross_fit_folds": 2}
    Transliterator(start_from="en-ru", **options).fit(many[:160]).save(tmp_path / "m")
    assert "Kept the model with its score." in caplog.text
    model = Transliterator.load(tmp_path / "m")
    assert accuracy(model, many[160:]) >= 0.95
    assert accuracy(Transliterator(features="generator-score").fit(many[:160]), many[160:]) < 0.8
    assert model.explain(many[-1].source)[0].shares["ready-made"] > 0


def test_a_model_that_misleads_does_not_end_below_the_pairs_alone(
    toy_ready_made, write_corpus, toy_pairs, toy_corpus
):
    write_corpus(
        [(a, b[::-1].title()) for a, b in toy_pairs[150:]], toy_ready_made / "en-ru.tsv.gz"
    )
    options = {"features": ["generator-score", "ready-made"], "cross_fit_folds": 2}
    both, alone = (
        accuracy(Transliterator(start_from=name, **options).fit(toy_pairs[:150]), toy_corpus[300:])
        for name in ("en-ru", None)
    )
    assert both >= alone > 0.9


def test_cross_validation_scores_only_their_names(own):
    table = cross_validate(own, 2, start_from="en-ru", rerank=False).set_index("fold")
    assert table.names[["1", "2"]].sum() == len(own)
    assert table.acc["mean"] >= 0.95
    two_names = cross_validate([("Xa", "Кса"), ("Zho", "Жо")], 2, start_from="en-ru")
    assert list(two_names.acc[:2]) == [1, 1]  # neither could teach the other's letters


def test_no_warning_names_one_of_our_pairs(toy_ready_made, write_corpus, toy_pairs, own, caplog):
    write_corpus([*toy_pairs, ("Bo", "Бодорокомоловонос")], toy_ready_made / "en-ru.tsv.gz")
    Transliterator(start_from="en-ru").fit([*own, ("Du", "Дубукумулувунус")])
    assert "Du → Дубукумулувунус" in caplog.text
    assert "Bo →" not in caplog.text


@pytest.mark.parametrize(
    ("options", "pair", "remedy"),
    [
        ({"start_from": "en-xx"}, ("Anna", "Анна"), "no ready-made model 'en-xx'; choose en-XX"),
        ({"start_from": "en-ru"}, ("Анна", "Anna"), "use --with ru-en, or --reverse"),
        ({"start_from": "en-ru"}, ("Anna", "安娜"), "from Latin to Cyrillic script, but the pairs"),
        ({"start_from": "en-ru", "target_symbols": True}, ("Anna", "а н а"), "leave out --with"),
    ],
)
def test_pairs_that_do_not_fit_are_refused(options, pair, remedy):
    with pytest.raises(NamerankError, match=remedy):
        Transliterator(**options).fit([pair])
