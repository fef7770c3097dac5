"""Other ways to type a name get its list, whichever way training had."""

import pytest

from namerank import Matcher

EITHER_WAY = [
    ("ג'ון", "ג׳ון"),
    ("ג'ון", "ג’ון"),
    ('צה"ל', "צה״ל"),
    ('צה"ל', "צה''ל"),
    ("בן-רון", "בן־רון"),
    ("o'neil", "o´neil"),
    ("o'neil", "oʻneil"),
    ("müller", "mu¨ller"),
    ("an-na", "an‒na"),
    ("佐佐木", "佐々木"),
    ("いすず", "いすゞ"),
    ("ジジカ", "ジヾカ"),
    ("ジシ", "ｼﾞヽ"),
    ("นานา", "นาๆ"),
    ("แดง", "เเดง"),
    ("น้ำ", "น\u0e4d\u0e49า"),
    ("パバ", "ハ゜ハ゛"),
    ("パバ", "ハ \u309aﾊﾞ"),
    ("അവൾ", "അവള\u0d4d\u200d"),
    ("വാൿ", "വാക\u0d4d\u200d"),
    ("ആന്റണി", "ആൻ\u0d4dറണി"),
    ("সৎ", "সত\u09cd\u200d"),
    ("आशा", "अ\u093eशा"),
    ("长门", "⻓⻔"),
    ("葛西", "葛\U000e0100西"),
    ("سالم", "سَالِم"),
    ("سالم", "ســالم"),
    ("דוד", "דָּוִד"),
    ("иван", "ива\u0301н"),
    ("ilker", "İlker"),
]


@pytest.mark.parametrize(("usual", "other"), EITHER_WAY)
@pytest.mark.parametrize("trained_on", [0, 1])
def test_both_get_the_list_of_either(trained, caplog, usual, other, trained_on):
    pairs = [((usual, other)[trained_on], "αβγδ"), (usual[:1], "α"), (usual[:1] * 2, "αα")]
    model = trained(pairs, words="whole")
    found = model.transliterate(usual)
    assert found == model.transliterate(other)
    assert found[0].text == "αβγδ"
    assert "Copied" not in caplog.text


RUSSIAN = "Сергей=Sergey|Олег=Oleg|Пётр=Pyotr|Вера=Vera|Иван=Ivan|Марк=Mark"
KANA = "バーバラ=barbara|バラ=bara|ラー=rar|バー=bar|ニカ=nika|ロン=ron"


@pytest.mark.parametrize(
    ("pairs", "usual", "typed"),
    [
        (RUSSIAN, "Олег", "Oлeг"),
        (RUSSIAN, "Вера", "Вepa"),
        (RUSSIAN, "Пётр", "Пëтр"),
        (RUSSIAN, "Иван", "Ивáн"),
        (RUSSIAN, "Марк Олег", "Mарk Οлег"),
        ("Anna=Анна|Oleg=Олег", "Anna Oleg", "Аnnа Οleg"),
        ("Νίκος=Nikos|Σοφία=Sofia", "Νίκος", "Nίκoς"),
        (KANA, "ニカ", "二カ"),
        (KANA, "バーバラ", "バ一バラ"),
        (KANA, "バーバラー", "バ―バラ─"),
        (KANA, "ラー", "ら〜"),
        (KANA, "バーラー・ラー", "バ-ラー・ラ-"),
        (KANA.replace("ー", "-"), "バ-バラ", "バーバラ"),
        ("托马=Toma|布克=Buck", "托马布克", "託馬佈克"),
        ("約翰=John|馬丁=Martin", "馬丁約翰", "马丁约翰"),
        ("沢田=Sawada|高崎=Takasaki", "沢田高崎", "澤田髙﨑"),
        ("Işık=Ышык|İlker=Илкер|Ali=Али", "Işık İlker", "IŞIK İLKER"),
        ("Işık=Ышык|İlker=Илкер|Ali=Али", "ışık ilker", "IŞIK İLKER"),
        ("IŞIK=Ышык|İLKER=Илкер|ALİ=Али", "ışık ali", "IŞIK ALİ"),
        ("Isik=Исик|Ilker=Илкер", "Isik Ilker", "Işık İlker"),
    ],
)
def test_letters_that_training_lacked(trained, caplog, pairs, usual, typed):
    model = trained(pairs)
    assert model.transliterate(typed) == model.transliterate(usual)
    assert "Copied" not in caplog.text


@pytest.mark.parametrize(
    ("pairs", "name", "expected"),
    [
        (RUSSIAN, "Вера Coe", "Vera Coe"),  # all its letters have look-alikes
        (RUSSIAN, "Вера Sеrgеy", "Vera Sеrgеy"),
        (RUSSIAN, "ИванIII", "IvanIII"),
        (KANA, "ロン-ニカ", "ron-nika"),
        (KANA, "ニカニカ-バーバラ", "nikanika-barbara"),
        ("Kılıç=Кылыч|Ivan=Иван|Irma=Ирма|Nina=Нина", "NINA irma", "Нина Ирма"),
        ("Kılıç=Кылыч|Ivan=Иван|Irma=Ирма|Nina=Нина", "Irina Kılıç", "Ирина Кылыч"),
        ("Кылыч=Kılıç|Иван=Ivan|Анна=Anna|Нина=Nina", "Инна Нива", "Inna Niva"),
        ("عُلا=ula|عَلا=ala|لال=lal|لا=la|لل=ll", "عُلا", "ula"),
        ("Νίκος=Nikos|Σοφία=Sofia", "ΝΙΚΟΣ", "Nikos"),
        ("احمد=ahmad|حمد=hmad|دام=dam", "ٱحمد", "ahmad"),
        (KANA + "|ニカ-バラ=nika-bara", "バラ-ニカ", "bara-nika"),
        ("Ik=Ык|İl=Ил|Ali=Али|Kı=Кы", "KIL KİL", "Кыл Кил"),
        ("叶=kano|葉=ha|東=azuma|馬=uma", "葉叶", "hakano"),  # two characters in Japanese
        ("سَل=sal|سُل=sul|لَس=las|لُس=lus", "سُس", "sus"),
        ("कुल=kul|कल=kal|लक=lak|लल=lal|कक=kak", "कुल", "kul"),
    ],
)
def test_what_differs_stays_apart(trained, pairs, name, expected):
    assert trained(pairs).transliterate(name, 1)[0].text == expected


def test_a_traditional_form_is_simplified_though_training_had_it(trained):
    model = trained("韦伯=Weber|韦斯=Wes|马韦=Mawe|韋=Wei")
    assert model.transliterate("韋伯") == model.transliterate("韦伯")


def test_a_matcher_reads_variants_too():
    matcher = Matcher().fit([("佐佐木", "sasaki"), ("木", "ki"), ("佐", "sa")])
    assert matcher.score("佐々木", "sasaki") == matcher.score("佐佐木", "sasaki")
