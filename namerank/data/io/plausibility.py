"""How unlikely a text is as a list of names, in bits, under each legacy encoding.

General detectors are tuned on prose and need paragraphs. Names draw on few characters, and a
rough model of those tells encodings apart in a handful of lines.
"""

import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache
from itertools import pairwise
from math import log2
from typing import NamedTuple

from namerank.data.text.scripts import script_family

Bits = Callable[[str], float | None]

_ODD = 18.0
_IMPOSSIBLE = 40.0
_NAME_PUNCTUATION = "’‘“”–—·・•\xa0\u3000\u200c\u200e\u200f，、（）«»،"
_WESTERN = "áéíóúàèìòùâêîôûäëïöüãõñçåøæßýÿœšž"

# Characters that spell foreign names and common surnames, simplified and then traditional.
_HAN_IN_NAMES = frozenset(
    "阿埃艾爱安昂奥澳巴芭拜班邦保堡鲍贝本比彼毕宾波博伯勃卜布查柴昌彻陈茨达大代戴黛丹当道德"
    "得登邓迪蒂第蒂丁东杜敦顿多厄恩尔法凡范方菲费芬丰冯佛夫弗福富盖甘冈高戈哥格根贡古瓜圭果"
    "哈海罕汉翰豪赫黑亨洪侯胡华怀惠霍基吉季加贾简姜杰捷金津京久居卡喀凯坎康考柯科可克肯孔库"
    "夸奎昆拉腊莱赖兰朗劳勒雷蕾黎李里理丽莉利立连良列烈林琳留柳龙隆卢鲁路露伦罗洛吕略马玛迈"
    "麦曼芒茅梅门蒙孟米密敏明摩莫墨默姆穆缪拿那娜纳乃奈南瑙内嫩尼妮涅宁纽农努诺欧帕派潘庞佩"
    "彭皮匹平泼珀普奇齐恰钱乔切钦琴琼丘屈让热日荣茹瑞若撒萨塞赛桑瑟森沙莎山尚绍舍申圣施诗什"
    "史士舒斯丝思松苏孙索塔泰坦汤唐陶特滕提廷通图托陀瓦万旺威韦维卫魏温文翁沃乌伍武西希锡夏"
    "肖谢歇辛欣兴休修许逊雅亚娅延扬阳尧耶叶伊依易因英尤于约赞泽曾扎詹哲珍芝朱卓兹祖佐"
    "王张刘杨黄赵吴周徐郭何郑梁宋韩董萧程曹袁傅沈蒋蔡田任姚谭伟芳秀静强磊军勇艳娟涛超刚建国"
    "志小美玉红春文北上中台"
    "愛奧鮑貝畢賓徹陳達當鄧東頓爾費豐馮蓋岡貢漢華懷賈簡傑凱庫誇臘萊賴蘭勞麗連龍盧魯倫羅呂馬"
    "瑪邁麥門繆納內寧紐農諾歐龐潑齊錢喬欽瓊讓熱榮薩賽紹聖詩絲蘇孫湯圖萬韋維衛溫烏錫謝興許遜"
    "亞婭揚陽堯葉約贊澤茲張劉楊黃趙吳鄭韓蕭蔣譚偉靜強軍濤剛國紅"
    "藤木山川井村野原崎島岡橋渡辺鈴太郎子一田口下谷沢宮小大中"
)


class Profile(NamedTuple):
    """A language written in an encoding. `bits` gives None for a character foreign to it."""

    encoding: str
    bits: Bits


class Surprisal(NamedTuple):
    """A text's cost, and the share of its non-ASCII characters that look out of place."""

    bits: float
    oddness: float


def _by_rank(letters: str) -> Bits:
    """Letters given commonest first."""
    weights = [0.88**rank + 0.01 for rank in range(len(letters))]
    costs = {c: log2(sum(weights) / weight) for c, weight in zip(letters, weights, strict=True)}
    return _with_capitals(costs)


def _accents(letters: str) -> Bits:
    return _with_capitals(dict.fromkeys(letters, 4 + log2(len(letters))))


def _with_capitals(costs: Mapping[str, float]) -> Bits:
    return ({letter.upper(): bits for letter, bits in costs.items()} | dict(costs)).get


def _han(*levels: tuple[str, int, int]) -> Bits:
    """Each standard keeps its common characters in one range of codes."""

    def bits(character: str) -> float | None:
        if not "一" <= character <= "鿿":
            return None
        if character in _HAN_IN_NAMES:
            return 9.0
        for encoding, first, last in levels:
            if first <= int.from_bytes(character.encode(encoding, "ignore")) <= last:
                return 14.0
        return _ODD

    return bits


_BIG5_COMMON = ("big5", 0xA440, 0xC67E)
_kanji = _han(("shift_jis", 0x889F, 0x9872))


def _japanese(character: str) -> float | None:
    if "ぁ" <= character <= "ヺ" or character in "ー々＝":
        return 6.5
    return 8.5 if "ｦ" <= character <= "ﾟ" else _kanji(character)


def _korean(character: str) -> float | None:
    if not "가" <= character <= "힣":
        return 16.0 if "一" <= character <= "鿿" else None
    initial, vowel, *final = list(unicodedata.normalize("NFD", character))
    bits = 8.0 if initial in "ᄁᄄᄈᄊᄍ" else 3.8
    bits += 3.0 if vowel in "ᅡᅵᅳᅩᅦᅮᅥ" else 5.0 if vowel in "ᅢᅧᅣᅪᅲᅭᅯᅱ" else 7.0
    if not final:
        return bits + 0.7
    return bits + (3.0 if final[0] in "ᆫᆯᆼ" else 5.0 if final[0] in "ᆨᆷᆸᆺ" else 11.0)


_cyrillic = _by_rank("аоиенрвлксмтдуйьябгчпшзыхцжфюэёіщїєъґјў")
_french = _accents("éèêëçïôâ")

SERVED = (
    Profile("gb18030", _han(("gb2312", 0xB0A1, 0xD7F9), _BIG5_COMMON)),
    Profile("cp950", _han(_BIG5_COMMON)),
    Profile("cp932", _japanese),
    Profile("cp949", _korean),
    Profile("cp1256", _by_rank("ايورنلمستبكدهفغشحزجعأةکقخإصطآپگىچضثئذءژظؤ")),
    Profile("cp1251", _cyrillic),
    Profile("cp1252", _accents(_WESTERN)),
    Profile("cp1252", _french),
    Profile("cp1252", _accents("äöüßåøæé")),
    Profile("cp1252", _accents("áéíóúñãçõ")),
    Profile("cp1252", _accents("àèìòùé")),
    Profile("cp1252", _accents("áéíóúýðþæö")),
)

# Never chosen. They are here so that their text is refused and not read as something else.
LOOK_ALIKES = (
    Profile("koi8-r", _cyrillic),
    Profile("cp866", _cyrillic),
    Profile("euc-jp", _japanese),
    Profile("cp1255", _by_rank("יורלאהנמבסדקןטשתפגחעזכםצךףץ")),
    Profile("cp1253", _by_rank("αοςιρνκτηλμεπάσίυόγδέήωβχύθζφώξψϊ")),
    Profile("cp874", _by_rank("านรอเ์ลสิมกตีวัยดงบคชแท่พโุป้ฟจะูฮซ็หไศณธขญภำฐถืษผึฤ")),
    Profile("cp1250", _accents("áíéřěčšžýůúň")),
    Profile("cp1250", _accents("łóńśążęćź")),
    Profile("cp1250", _accents("ćčšžđ")),
    Profile("cp1250", _accents("áéíóöőúüű")),
    Profile("cp1254", _accents("ıüşçğöİ")),
    Profile("mac-roman", _accents(_WESTERN)),
)


def surprisal(text: str, profile: Profile) -> Surprisal:
    total = odd = foreign = 0.0
    for (before, character), count in Counter(pairwise(" " + text)).items():
        bits = profile.bits(character) or _general_bits(character)
        clash = _clash_bits(before, character)
        total += count * (bits + clash)
        foreign += count * (not character.isascii())
        odd += count * (bits >= _ODD or clash >= 8)
    return Surprisal(total, odd / max(foreign, 1))


@cache
def _general_bits(character: str) -> float:
    category = unicodedata.category(character)
    if character.isascii():
        return 4.5 if character.isalnum() or character in "\t\r\n ,;'-.\"" else 10.0
    if character in _NAME_PUNCTUATION:
        return 10.0
    if character.lower() in _WESTERN:
        return 12.0
    if category[0] == "C":
        return _IMPOSSIBLE
    return _ODD if category[0] in "LM" else _ODD + 4


def _clash_bits(before: str, character: str) -> float:
    """The price of two characters that seldom meet inside a word."""
    if before.isascii() and character.isascii():
        return 0.0
    first, second = script_family(before), script_family(character)
    if not first or not second:
        return float(character.isupper())  # a capital costs once a word, as in ИВАН
    if first != second:
        return 10.0
    if (before.islower() and character.isupper()) or before in "ςםןףץךةى":
        return 8.0
    if first == "LATIN" and not before.isascii() and not character.isascii():
        return 3.0
    return 0.0
