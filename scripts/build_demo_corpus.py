"""Rebuild the demo corpus from GeoNames: `python -m scripts.build_demo_corpus`."""

import re
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from pypinyin import Style, pinyin

# Lets the file run by its path too: benchmarks/ is not an installed package.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.places import place_spellings, sound_agreement
from namerank.data.records import Pair
from namerank.data.writers import write_pairs

CORPUS = Path(__file__).resolve().parents[1] / "namerank" / "data" / "demo" / "en-zh.tsv"

HAN_SPELLING = re.compile("[\u4e00-\u9fff]{2,}")
# Here the Han spelling is the original, not a transliteration.
HAN_COUNTRIES = {"CN", "HK", "MO", "TW", "JP", "KP", "KR", "VN", "SG"}
# City, town, county, port, lake, upper, lower, new and the like: these translate.
MEANING_CHARACTERS = set("市镇县区城港州村乡郡省岛湖河江溪湾山岭谷桥泉上下新旧老大小北和的")
# Transliteration draws on a few hundred characters, so a rare one points to a translation.
MIN_CHARACTER_USES = 5
MIN_AGREEMENT = 0.65
MIN_LETTERS_PER_CHARACTER = 1.0
MAX_LETTERS_PER_CHARACTER = 4.5


def is_simplified(spelling: str) -> bool:
    """GB 2312 holds the simplified characters, and no traditional or Japanese forms of them."""
    return spelling.encode("gb2312", errors="ignore").decode("gb2312") == spelling


@cache
def reading(character: str) -> str:
    syllable = pinyin(character, style=Style.NORMAL)[0][0]
    # In pinyin, v is a vowel and the g of a final ng is no sound of its own.
    return syllable.replace("v", "u").replace("ng", "n")


def is_transliteration(name: str, spelling: str) -> bool:
    return (
        MEANING_CHARACTERS.isdisjoint(spelling)
        and MIN_LETTERS_PER_CHARACTER <= len(name) / len(spelling) <= MAX_LETTERS_PER_CHARACTER
        and sound_agreement(name, "".join(map(reading, spelling))) >= MIN_AGREEMENT
    )


def demo_corpus() -> list[Pair]:
    pairs = {
        Pair(name, spelling)
        for name, country, spellings in place_spellings()
        if country not in HAN_COUNTRIES
        for spelling in spellings
        if HAN_SPELLING.fullmatch(spelling)
        and is_simplified(spelling)
        and is_transliteration(name, spelling)
    }
    uses = Counter(character for pair in pairs for character in set(pair.target))
    rare = {character for character, count in uses.items() if count < MIN_CHARACTER_USES}
    return sorted(pair for pair in pairs if rare.isdisjoint(pair.target))


if __name__ == "__main__":
    corpus = demo_corpus()
    write_pairs(corpus, CORPUS)
    print(f"{len(corpus)} pairs, {CORPUS.stat().st_size} bytes")
