"""What each built-in group says about a candidate, in the words that `inspect` shows."""

from dataclasses import replace

import numpy as np
import pytest

from namerank import Pair
from namerank.features.extraction import extract_features
from namerank.features.registry import BUILT_IN
from namerank.features.templates import FeatureBatch
from namerank.learning.corpus import Budget

GORE = ["go:戈 re:尔", "go:戈 re:雷"]


@pytest.fixture(scope="module")
def en_zh(corpus_of, chinese_pairs):
    return corpus_of([*chinese_pairs, Pair("Gore", "戈尔"), Pair("Redd", "雷德")])


@pytest.fixture(scope="module")
def zh_en(corpus_of, chinese_pairs, tmp_path_factory):
    lexicon = tmp_path_factory.mktemp("lexicon") / "words.tsv"
    lexicon.write_text("gore\t150\ngordon\t5000\n")
    pairs = [*chinese_pairs, Pair("Gore", "戈尔")]
    return corpus_of([Pair(target, source) for source, target in pairs], lexicon)


def fired(group, lists):
    """The names of each candidate's indicators."""
    offsets, keys, _ = group.fire(FeatureBatch(lists))
    names = group.name_keys(FeatureBatch(lists), keys)
    return [[names[key] for key in own.tolist()] for own in np.split(keys, offsets[1:-1])]


@pytest.mark.parametrize(
    ("group", "feature"),
    [
        ("correspondence", "source=re target=尔"),
        ("target-chain", "character[-1]=戈 character=尔 character[+1]=$"),
        ("transition", "source[-1]=go target[-1]=戈 source=re target=尔"),
        ("hmm", "source[-1]=go source=re target=尔"),
        ("hmm", "source=re source[+1]=$ target=尔"),
        ("position", "character=尔 place=E"),
        ("tone", "tone=3 place=E"),
    ],
)
def test_an_indicator_tells_two_candidates_apart(en_zh, segmented, group, feature):
    right, wrong = fired(BUILT_IN[group].learn(en_zh, Budget()), segmented(GORE))
    assert feature in right and feature not in wrong


def test_the_source_chain_sees_where_a_name_is_cut(en_zh, segmented):
    lists = segmented(["go:戈 re:尔", "gor:戈 e:尔"])
    first, second = map(set, fired(BUILT_IN["source-chain"].learn(en_zh, Budget()), lists))
    assert {"source[-1]=go source=re", "last=o next=r"} <= first - second


def test_templates_stop_at_a_candidates_edges(en_zh, segmented):
    group = BUILT_IN["hmm"].learn(en_zh, Budget())
    assert fired(group, segmented(["a:阿"], ["n:恩 a:"])) == [
        [
            "source[-1]=^ source=a target=阿",
            "source=a source[+1]=$ target=阿",
            "source=a next=∅ target=阿",
        ],
        [
            "source[-1]=^ source=n target=恩",
            "source[-1]=n source=a target=∅",
            "source=n source[+1]=a target=恩",
            "source=a source[+1]=$ target=∅",
            "source=n next=a target=恩",
            "source=a next=∅ target=∅",
        ],
    ]


def test_pinyin_distance_works_in_either_direction(en_zh, zh_en, segmented):
    forward = BUILT_IN["pinyin"].learn(en_zh, Budget()).numeric(segmented(GORE))
    assert forward["distance"].tolist() == [3, 3]  # gore to geer and to gelei
    back = (
        BUILT_IN["pinyin"].learn(zh_en, Budget()).numeric(segmented(["戈:ge 尔:er", "戈:go 尔:r"]))
    )
    assert back["distance"].tolist() == [0, 2]


def test_vowels_syllables_and_word_counts(zh_en, segmented):
    lists = segmented(["戈:go 尔:re", "戈:g 尔:r", "戈:gor 尔:don", "戈:gogo 尔:re"])
    vowel, syllable, lexicon = (
        BUILT_IN[name].learn(zh_en, Budget()).numeric(lists)
        for name in ("vowel", "syllable", "lexicon")
    )
    assert vowel["no vowel"].tolist() == [False, True, False, False]
    assert (syllable["more"] - syllable["fewer"]).tolist() == [0, -2, 0, 1]
    assert lexicon["lexicon 1 unknown"].tolist() == [0, 1, 0, 1]
    assert lexicon["lexicon 1 log count"][2] > lexicon["lexicon 1 log count"][0] > 0


def test_the_language_model_prefers_a_training_target_to_its_mirror_image(en_zh, segmented):
    seen = [list(map(":".join, en_zh.derivations.segment_texts(row))) for row in range(20)]
    lists = segmented(*([" ".join(each)] for ops in seen for each in (ops, ops[::-1])))
    scores = BUILT_IN["language-model"].learn(en_zh, Budget()).numeric(lists)["log probability"]
    assert (scores[::2] > scores[1::2]).all()


def test_groups_turn_themselves_on_by_script(en_zh, zh_en, corpus_of, toy_pairs, full_pairs):
    def off(corpus):
        return {name for name, group in BUILT_IN.items() if group.learn(corpus, Budget()) is None}

    on_request, of_full_names = {"origin", "ready-made"}, {"classes", "word-counts", "words"}
    assert off(en_zh) == {"vowel", "lexicon", *on_request, *of_full_names}
    assert off(zh_en) == {"tone", *on_request, *of_full_names}
    assert off(corpus_of(toy_pairs)) == {"tone", "pinyin", "lexicon", *on_request, *of_full_names}
    assert off(corpus_of(full_pairs)) == {"tone", "pinyin", "lexicon", *on_request}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("backward", [False, True])
def test_a_word_that_is_left_out_can_be_described(en_zh, zh_en, segmented, backward):
    corpus = zh_en if backward else en_zh
    lists = segmented(["戈:go 尔:re", "戈尔:"] if backward else ["go:戈 re:尔", "gore:"])
    lists = replace(lists, scores={"score": np.zeros(2, np.float32)})
    groups = [group for kind in BUILT_IN.values() if (group := kind.learn(corpus, Budget()))]
    assert np.isfinite(list(extract_features(lists, groups).numeric.values())).all()
