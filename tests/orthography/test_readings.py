"""Characters get the readings that they have in names."""

import pytest

from namerank.arrays.lists import Lists
from namerank.orthography.notation import PLAIN
from namerank.orthography.readings import Readings, readings_of

IN_NAMES = {"奇": "qi2", "约": "yue1", "休": "xiu1", "詹": "zhan1", "勒": "le4", "缪": "miu4"}
IN_NAMES |= {"娜": "na4", "贾": "jia3"}
CHINESE = "里奇 约翰 休斯 詹姆斯 泰勒 缪勒 安娜 贾森"


def chosen(pairs):
    lists = Lists.of_text_pairs(list(pairs))
    readings = Readings.learn(lists, lists, PLAIN)
    return dict(zip(map(chr, readings.characters), readings.syllables.texts(), strict=True))


@pytest.mark.parametrize(
    "others",
    [
        "rich john hughes james taylor müller anna jason",
        "рич джон хьюз джеймс тейлор мюллер анна джейсон",
        "リッチ ジョン ヒューズ ジェームズ テイラー ミュラー アンナ ジェイソン",
        "리치 존 휴스 제임스 테일러 뮐러 안나 제이슨",
    ],
)
@pytest.mark.parametrize("copies", [1, 300])
def test_readings_in_either_direction_whatever_the_other_script(others, copies):
    for sides in ((others, CHINESE), (CHINESE, others)):
        found = chosen(list(zip(*map(str.split, sides), strict=True)) * copies)
        assert {character: found[character] for character in IN_NAMES} == IN_NAMES


@pytest.mark.parametrize(
    ("pairs", "character", "reading"),
    [
        ({"kafka": "卡夫卡", "carl": "卡尔"}, "卡", "ka3"),
        ({"changan": "长安"}, "长", "chang2"),
        ({"zhangzi": "长子", "zhangsun": "长孙"}, "子", "zi3"),
        ({"florida": "佛罗里达"}, "佛", "fo2"),
        ({"zener": "曾纳"}, "曾", "zeng1"),
        ({"samuel": "塞繆爾", "muse": "繆斯", "musset": "繆塞", "muller": "繆勒"}, "繆", "miu4"),
    ],
)
def test_other_characters_with_several_readings(pairs, character, reading):
    assert chosen(pairs.items())[character] == reading


def test_the_list_that_released_models_use_is_pypinyins_own():
    assert readings_of("勒") == ["lei1", "le4", "lei0"]
