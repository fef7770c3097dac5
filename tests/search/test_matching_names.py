"""Which names the bundled scorer takes for the same, at the default threshold."""

from itertools import islice, product

import pytest

from namerank import NameIndex

SAME = [
    ("Владимир Путин", "PUTIN, Vladimir Vladimirovich"),
    ("Путин Владимир Владимирович", "Vladimir Putin"),
    ("Сергей Лавров", "LAVROV Sergei Viktorovich"),
    ("Володимир Зеленський", "Volodymyr Zelenskyy"),
    ("Κυριάκος Μητσοτάκης", "Kyriakos Mitsotakis"),
    ("بشار الأسد", "AL-ASSAD, Bashar"),
    ("معمر القذافي", "Muammar Gaddafi"),
    ("علی خامنه‌ای", "Ali Khamenei"),
    ("בנימין נתניהו", "Benjamin Netanyahu"),
    ("नरेन्द्र मोदी", "Narendra Modi"),
    ("习近平", "Xi Jinping"),
    ("习近平", "Jinping Xi"),
    ("蔡英文", "Tsai Ing-wen"),
    ("马英九", "Ma Ying-jeou"),
    ("唐纳德·特朗普", "TRUMP, Donald John"),
    ("문재인", "Moon Jae-in"),
    ("김정은", "KIM, Jong Un"),
    ("리설주", "Ri Sol Ju"),
    ("安倍晋三", "Shinzo Abe"),
    ("バラク・オバマ", "Barack Obama"),
    ("Xi Jinping", "习近平"),
    ("Angela Merkel", "Ангела Меркель"),
    ("Владимир Путин", "فلاديمير بوتين"),
    ("Башар Асад", "بشار الأسد"),
    ("習近平", "习近平"),
    ("Mohamed Abdel Rahman", "Muhammad Abdulrahman"),
    ("Yevgeny Prigozhin", "PRIGOZHIN, Evgenii Viktorovich"),
    ("José Muñoz", "JOSE MUNOZ"),
    ("Dr. Angela Merkel", "MERKEL, Angela Dorothea"),
    ("Angela Merkle", "Angela Merkel"),
    ("Vladmir Putin", "Vladimir Putin"),
    ("V. V. Putin", "Vladimir Vladimirovich Putin"),
    ("MS Dhoni", "Mahendra Singh Dhoni"),
    ("Jin Ping Xi", "Xi Jinping"),
    ("Usama bin Ladin", "Abu Abdallah; Osama bin Laden"),
]
DIFFERENT = [
    ("Владимир Путин", "Vladimir Potanin"),
    ("Владимир Путин", "Igor Putin"),
    ("Иван Петров", "Petr Ivanov"),
    ("Иван Петрович Сидоров", "Ivan Sergeyevich Sidorov"),
    ("بشار الأسد", "Maher al-Assad"),
    ("Ibrahim Awwad Ibrahim Ali al-Badri", "Ibrahim Awwad Ibrahim Ali al-Tikriti"),
    ("习近平", "Xi Zhongxun"),
    ("李强", "Li Keqiang"),
    ("김정은", "Kim Jong Il"),
    ("安倍晋三", "Shintaro Abe"),
    ("Angela Merkel", "Andrea Merkel"),
    ("Mohamed Ali", "Mahmoud Ali"),
    ("John Smith", "Jane Smith"),
    ("A. Putin", "Vladimir Putin"),
    ("John", "John Smith"),
]


def probability(query, listed):
    return NameIndex.build([listed], jobs=1).search(query, threshold=0)[0].probability


@pytest.mark.parametrize(("query", "listed"), SAME)
def test_the_same_name_is_a_hit(query, listed):
    assert probability(query, listed) >= 0.5


@pytest.mark.parametrize(("query", "listed"), DIFFERENT)
def test_another_name_is_none(query, listed):
    assert probability(query, listed) < 0.5


def test_each_is_found_first_among_all_the_others():
    rivals = [listed for _, listed in DIFFERENT]
    pairs = dict(SAME[:20])
    index = NameIndex.build([*pairs.values(), *rivals])
    for result, listed in zip(index.search_many(pairs), pairs.values(), strict=True):
        assert probability(result.candidates[0].text, listed) >= 0.5, result


def test_a_rare_word_that_agrees_is_worth_more_than_a_common_one():
    assert probability("Z. Brzezinski", "Zbigniew Brzezinski") > probability(
        "Z. Smith", "Zoe Smith"
    )
    index = NameIndex.build(["Maria Smith", "Anna Brzezinska"])
    assert index.search("Maria Brzezinska", threshold=0)[0].text == "Anna Brzezinska"


def test_a_long_list_asks_for_more_except_of_the_very_same_name():
    letters = "bcdfghjklmnpqrstvwxz"
    others = [f"{a}{b}o{c} {d}ua" for a, b, c, d in islice(product(letters, repeat=4), 50_000)]
    index = NameIndex.build(["Angela Merkel", *others])
    assert index.search("Angela Merkle")[0].probability < probability(
        "Angela Merkle", "Angela Merkel"
    )
    assert index.search("MERKEL, Angela")[0].probability == 1


def test_a_word_that_differs_counts_for_more_than_one_that_is_missing():
    query = "John Fitzgerald Kennedy"
    same, missing, other = (
        probability(query, each) for each in (query, "John Kennedy", "John Neely Kennedy")
    )
    assert same > missing > other


@pytest.mark.parametrize(
    ("query", "listed", "words"),
    [
        (
            "Владимир Путин",
            "PUTIN, Vladimir Vladimirovich",
            [("Владимир", "Vladimir"), ("Путин", "PUTIN"), ("", "Vladimirovich")],
        ),
        ("习近平", "Jin Ping XI", [("习", "XI"), ("近平", "Jin Ping")]),
        (
            "Dr. J. Müller",
            "Jan Mueller",
            [("Dr", ""), ("J", "Jan"), ("Müller", "Mueller")],
        ),
    ],
)
def test_a_hit_shows_which_word_matched_which(query, listed, words):
    assert list(NameIndex.build([listed]).search(query, threshold=0)[0].words) == words
