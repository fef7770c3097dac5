"""Rules from one style of spelling to another."""

import pytest

from namerank.learning.respelling import Respelling

ENGLISH = dict(zip("абвдеиклмнорсту", "abvdeiklmnorstu", strict=True))
ENGLISH |= {"ж": "zh", "ш": "sh", "ч": "ch", "х": "kh", "й": "y", "ы": "y"}
NAMES = "жуков шилов чехов быков лыков бойко лайко вера вадим жора шура чиж чайка иван новак мишин"


def segments(name):
    return [(letter, ENGLISH[letter]) for letter in name]


def learned(spell):
    return Respelling.learn((segments(name), spell(name)) for name in NAMES.split())


def by_table(changes):
    return lambda name: "".join((ENGLISH | changes)[letter] for letter in name)


@pytest.mark.parametrize(
    ("changes", "name", "spelled"),
    [
        ({"в": "w"}, "слава", "slawa"),
        ({"ж": "sch"}, "межа", "mescha"),
        ({"ш": "sch"}, "даша", "dascha"),
        ({"ч": "tsch"}, "бочка", "botschka"),
        ({"ш": "s"}, "хаша", "khasa"),
        ({"й": "j"}, "сыйна", "syjna"),  # only the source tells the two y apart
    ],
)
def test_a_regular_difference_carries_over_to_new_names(changes, name, spelled):
    assert learned(by_table(changes)).apply(segments(name)) == spelled


def test_a_rule_can_hold_at_the_end_alone():
    def spell(name):
        return by_table({})(name[:-1]) + ("ff" if name[-1] == "в" else ENGLISH[name[-1]])

    assert learned(spell).apply(segments("вавилов")) == "vaviloff"


def test_a_difference_in_one_name_is_no_rule():
    assert learned(lambda name: by_table({"е": "ie"} if name == "вера" else {})(name)).rules == []
