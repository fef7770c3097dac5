"""Names of several words, from training to the answer."""

import json
import random
import re
from itertools import cycle

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from namerank import NamerankError, Pair, Reranker, Transliterator, evaluate
from namerank.training.preparation import has_full_names
from tests.training.internals import normalised

LETTERS = dict(zip("bdklmnrstvfgpzaeiou", "бдклмнрствфгпзаеиоу", strict=True))
SYLLABLES = st.tuples(st.sampled_from("bdklmnrtvfgp"), st.sampled_from("aeiou")).map("".join)
WORDS = st.lists(SYLLABLES, min_size=1, max_size=3).map("".join)


def best(model, name):
    return model.transliterate(name, 1)[0].text


def acc(model, pairs):
    return evaluate(model.results(dict(pairs)), pairs).acc


def quick(pairs, **options):
    return Transliterator(jobs=1, rerank=False, **options).fit(pairs)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Marina Belkov", "Марина Белков"),
        ("Gofu Zapipo", "Запипо Гофу"),
        ("Pa Zu-ge", "Пазуге"),
        ("Sir Marina Belkov", "Марина Белков"),
        ("Sir", "Сир"),
        (" Marina  Belkov", "Марина Белков"),
        ("Gofu Za'pipo", "Запипо Гофу"),
        ("Gofu.Zapipo", "Запипо Гофу"),
        ("Belkov، Marina", "Белков, Марина"),
        ("·", "·"),
        ("Marina (Lena) Belkov", "Марина (Лена) Белков"),
        ("Marina # Gofu Zapipo", "Марина # Запипо Гофу"),
    ],
)
def test_order_and_joiners_depend_on_the_name(full_model, name, expected):
    assert best(full_model, name).lower() == expected.lower()


def test_word_by_word_beats_one_string(full_model, full_pairs, full_test):
    assert acc(full_model, full_test) > 0.95
    assert acc(quick(full_pairs, words="apart"), full_test) > 0.95
    assert acc(quick(full_pairs, words="whole"), full_test) < 0.75


@settings(max_examples=80, deadline=None)
@given(st.lists(WORDS, min_size=1, max_size=6), st.booleans(), st.sampled_from([" ", "-", " - "]))
@example(["ba"], True, " ")
def test_every_candidate_has_each_word_and_no_other(full_model, words, titled, gap):
    name = "Sir " * titled + gap.join(words)
    explained = full_model.explain(name, 50)
    assert 0 < len(explained) == len({each.text for each in explained}) <= 50
    assert [(e.text, e.probability) for e in explained] == full_model.transliterate(name, 50)
    for each in explained:
        assert [word for word, _ in each.words] == ["sir"] * titled + words
        spellings = [spelling.lower() for _, spelling in each.words]
        assert sorted(re.sub("[ -]", "", each.text.lower())) == sorted("".join(spellings))
        for word, spelling in zip(words, spellings[titled:], strict=True):
            assert spelling == "".join(map(LETTERS.get, word))
            assert spelling in each.text.lower()


def test_a_popular_name_never_replaces_the_one_asked_for(full_pairs):
    popular = [("Marina Belkov", "Марина Белков", 5000)]
    model = Transliterator(jobs=1).fit(full_pairs + popular)
    for name, lost in (("Marino Belkov", "Марина"), ("Marina Belkova", "Белков")):
        assert not any(lost in each.text.split() for each in model.transliterate(name, 50))


def test_a_word_is_left_out_only_where_training_leaves_it_out(full_pairs):
    places = cycle(["Gorda", "Bremen", "Tula", "Kadis", "Lima"])
    kings = [
        (f"{a} Li of {b}", f"{x} Ли") for (a, x), b in zip(full_pairs[:140:7], places, strict=False)
    ]
    model = quick(full_pairs + kings)
    assert best(model, "Marina Li of Tuva") == "Марина Ли"
    for name in ("Gorda Belkov", "Marina Gorda", "Marina Li Gorda", "Marina Li Gorda Belkov"):
        assert all("горда" in each.text.lower() for each in model.transliterate(name, 50))


def test_a_surname_does_not_go_where_middle_names_do(full_pairs, toy_pairs):
    middles = zip(toy_pairs[:8], toy_pairs[8:], strict=False)
    shortened = [(f"Marina {a} {b}", f"Марина {y}") for (a, _), (b, y) in middles]
    model = quick(full_pairs + shortened)
    assert all("белков" in e.text.lower() for e in model.transliterate("Lena Marina Belkov", 50))


def test_a_word_that_goes_only_a_little_more_often_than_not_is_kept(toy_pairs):
    titles = cycle(["", "Дон ", "", "Дон ", ""])
    titled = [(f"Don {a}", title + x) for (a, x), title in zip(toy_pairs, titles, strict=False)]
    model = Transliterator(jobs=1, features=["generator-score", "words"]).fit(titled)
    assert [each.text for each in model.transliterate("Don Belkov", 2)] == ["Дон Белков", "Белков"]


def test_words_move_with_a_hyphen_that_training_lacked(toy_pairs):
    couples = zip(toy_pairs, toy_pairs[::-1], strict=True)
    model = quick([(f"{a} {b}", f"{y} {x}") for (a, x), (b, y) in couples])
    assert best(model, "Mara-Lena Belkov").lower() == "белков мара-лена"


def test_a_title_with_a_full_stop_is_known_again(full_pairs):
    model = quick([(source.replace("Sir", "Mr."), target) for source, target in full_pairs])
    assert best(model, "Mr. Marina Belkov") == "Марина Белков"
    assert best(model, "Marina Bel. Dan") == "Марина Бел Дан"


def test_a_customary_translation_is_remembered(full_pairs):
    numbered = [(f"{source} II", f"{target} Второй") for source, target in full_pairs[:70:7]]
    assert best(quick(full_pairs + numbered), "Marina Belkov II") == "Марина Белков Второй"


@pytest.mark.parametrize("joiner", ["·", "・", "-", "", ", "])
def test_any_joiner_is_learned(full_pairs, joiner):
    pairs = [(source, target.replace(" ", joiner).lower()) for source, target in full_pairs]
    model = quick(pairs)
    assert best(model, "Marina Belkov") == f"марина{joiner}белков"
    assert best(model, "Gofu Zapipo") == f"запипо{joiner}гофу"


@pytest.mark.parametrize("count", [150, 300])
def test_every_name_may_turn_round(toy_pairs, count):
    couples = zip(toy_pairs[:count], toy_pairs[::-1], strict=False)
    model = quick([(f"{a} {b}", f"{y} {x}") for (a, x), (b, y) in couples])
    first = model.transliterate("Marina Belkov")[0]
    assert first == ("Белков Марина", pytest.approx(1, abs=0.1))


def test_a_name_written_together_is_parted_and_turned_round(toy_pairs):
    families = [("фуго", "Fugo"), ("запи", "Zapi"), ("пагу", "Pagu")]
    pairs = [
        (family + first.lower(), f"{given} {last}")
        for (given, first), (family, last) in zip(toy_pairs, cycle(families))
    ]
    assert best(quick(pairs), "запимарина") == "Marina Zapi"


@pytest.mark.parametrize("form", ["repeats", "count", "file"])
@pytest.mark.parametrize("usual", ["Марина", "Морина"])
def test_the_usual_spelling_of_a_word_wins(full_pairs, saved, form, usual):
    other = {"Марина": "Морина", "Морина": "Марина"}[usual]
    rows = [(*pair, 1) for pair in full_pairs] + [("Marina Lev", f"{other} Лев", 1)]
    rows += [
        (f"{name} Lev", f"{spelled} Лев", 1)
        for name, spelled in [("Mari", "Мори"), ("Tarin", "Торин")]
    ]
    rows += [("Marina Dan", f"{usual} Дан", 100)]
    data = {
        "repeats": [row[:2] for row in rows for _ in range(row[2])],
        "count": rows,
        "file": saved(
            "en\tru\tcount\n" + "".join(f"{a}\t{b}\t{n}\n" for a, b, n in rows), "in.tsv"
        ),
    }
    assert best(quick(data[form]), "Marina Belkov") == f"{usual} Белков"


def test_the_whole_view_adds_its_scores(full_model, full_pairs):
    def weights(model):
        return dict(model.inspect(100)["weights"]["full names"])

    assert "whole name: score" in weights(full_model)
    assert "whole name: score" not in weights(quick(full_pairs, words="apart"))


def test_single_words_are_trained_as_they_always_were(toy_model, toy_pairs, toy_test):
    whole = Transliterator(jobs=1, words="whole").fit(toy_pairs)
    assert list(toy_model.results(dict(toy_test))) == list(whole.results(dict(toy_test)))


def test_single_words_can_be_taken_apart_too(toy_pairs):
    assert best(Transliterator(jobs=1, words="apart").fit(toy_pairs), "Mara Lana") == "Мара Лана"


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        ([("anna", "анна")], False),
        ([("mary-ann", "мэри-энн")], False),
        ([("anna lee", "анна ли")], True),
        ([("玛丽·安", "mary ann")], True),
        ([("毛泽东", "mao zedong")], True),
        ([("anna", "AE N AH"), ("robert", "R AA B ER T")], False),
        ([("de wit", "де вит"), *((f"a{'b' * n}", "а") for n in range(150))], False),
    ],
)
def test_what_counts_as_full_names(pairs, expected):
    assert has_full_names(normalised([Pair(*pair) for pair in pairs]).folded) is expected


@pytest.mark.parametrize("name", ["-", "- -", "'", "h", "a " * 99 + "a", "Sir Sir", "ﷺ" * 200])
def test_there_is_always_a_candidate(full_model, name):
    found = full_model.transliterate(name, 50)
    assert all(each.text.strip() for each in found)
    assert sum(each.probability for each in found) == pytest.approx(1)


def test_a_names_list_does_not_depend_on_its_batch(full_model, full_test):
    names = ["-", *dict(full_test[:20]), "Marina"]
    assert list(full_model.transliterate_many(names)) == list(map(full_model.transliterate, names))


def test_the_model_is_the_same_for_any_jobs_and_once_saved(
    full_model, full_pairs, full_test, tmp_path
):
    full_model.save(tmp_path / "one")
    Transliterator(jobs=2).fit(full_pairs).save(tmp_path / "two")
    assert (tmp_path / "one").read_bytes() == (tmp_path / "two").read_bytes()
    loaded = Transliterator.load(tmp_path / "one")
    assert list(loaded.results(dict(full_test))) == list(full_model.results(dict(full_test)))


@pytest.mark.parametrize("generators", [["edit"], ["memm"], ["phrase", "memm"]])
def test_every_generator_takes_full_names(full_pairs, generators):
    model = quick(full_pairs[:210], generators=generators, generator_epochs=3)
    assert best(model, "Gofu Zapipo") == "Запипо Гофу"


def test_a_plugin_sees_the_whole_name(full_pairs):
    seen = {}

    class Watcher:
        name = "watcher"

        def features(self, hypothesis):
            seen[hypothesis.target] = hypothesis
            return [hypothesis.target[-1]]

    model = Transliterator(jobs=1, features=["generator-score", Watcher()]).fit(full_pairs[:140])
    model.transliterate("Mara Lenin")
    sides = zip(*seen["мара ленин"].segments, strict=True)
    assert list(map("".join, sides)) == ["mara lenin", "мара ленин"]


def test_explain_shows_which_word_became_which(command, file_of, full_model):
    shown = command("explain", file_of(full_model), "Sir Gofu Zapipo", "-n", 1).out
    assert re.search(r"sir +∅\ngofu +Гофу\nzapipo +Запипо\n", shown)
    explained = json.loads(command("explain", file_of(full_model), "Gofu Zapipo", "--json").out)
    assert explained[0]["words"] == [["gofu", "Гофу"], ["zapipo", "Запипо"]]
    assert {"words", "word-counts"} <= set(explained[0]["shares"])


def test_the_flag_is_checked_and_recorded(command, file_of, full_pairs):
    command("train", file_of(full_pairs), "-o", "model", "--no-rerank", "--words=apart")
    assert json.loads(command("inspect", "model", "--json").out)["settings"]["words"] == "apart"
    with pytest.raises(NamerankError, match="auto, apart, whole"):
        Transliterator(words="both")


@pytest.mark.parametrize("with_pairs", [False, True])
def test_another_systems_lists_get_the_word_features(full_corpus, with_pairs, tmp_path):
    draw, lists = random.Random(0), []
    for source, target in full_corpus[280:]:
        words, other = target.split(), draw.choice(full_corpus).target.split()[0]
        wrong = [words[::-1], words[:1], [other, *words[1:]], [*words, other], ["?"], ["-"]]
        texts = list(dict.fromkeys([target, *map(" ".join, wrong)]))
        lists.append((source, draw.sample(texts, len(texts))))
    reranker = Reranker(jobs=1, features=["generator-score", "words", "word-counts"])
    reranker.fit(lists[:280], full_corpus[280:560], pairs=full_corpus[:280] if with_pairs else None)
    reranker.save(tmp_path / "reranker")
    results = list(Reranker.load(tmp_path / "reranker").rerank([*lists[280:], ("Anna Lee", [])]))
    assert results[:-1] == list(reranker.rerank(lists[280:]))
    assert evaluate(results[:-1], full_corpus[560:]).acc > 0.95
