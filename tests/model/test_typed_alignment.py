"""The alignment that a person sees has the letters that they typed, and all of them."""

from types import SimpleNamespace

import pytest

from namerank import Transliterator
from namerank.api.reviewing import name_view
from namerank.model.typed_alignment import typed_alignment


def part(text, *segments, word=None, words=()):
    pairs = [tuple(each.split(":")) for each in segments]
    word = word or "".join(a for a, _ in pairs)
    return SimpleNamespace(word=word, text=text, segments=pairs, words=words)


def shown(words):
    return " | ".join(" ".join(f"{a}:{b}" for a, b in word) for word in words)


@pytest.mark.parametrize(
    ("name", "candidate", "parts", "expected"),
    [
        (
            "习近平",
            "Xi Jinping",
            [part("Xi Jinping", "习:xi ", "晋:jin", "平:ping")],
            "习:Xi 近:Jin 平:ping",
        ),
        ("Weiß", "Вайс", [part("Вайс", "w:в", "ei:ай", "s:с", "s:")], "W:В ei:ай ß:с"),
        ("Dr. Drew", "д-р Дрю", [part("Дрю", "d:д", "r:р", "ew:ю")], "Dr.:д-р | D:Д r:р ew:ю"),
        ("Al (7)", "Ал (7)", [part("Ал", "a:а", "l:л")], "A:А l:л | (7):(7)"),
        ("姚明", "Ming Yao", [part("Ming", "明:ming"), part("Yao", "姚:yao")], "姚:Yao | 明:Ming"),
        ("Al Bo", "Ал Бо", [part("Ал Бо", "al:ал", " : ", "bo:бо")], "Al:Ал | Bo:Бо"),
        ("Bhim", "भिम", [part("भिम", "b:भ", "h:", "i:ि", "m:म")], "Bhi:भि m:म"),
        ("เกม", "Kem", [part("Kem", "ก:k", "เ:e", "ม:m", word="เกม")], "เก:Ke ม:m"),
        ("سَلِم", "Salim", [part("Salim", "س:sa", "ل:li", "م:m")], "سَ:Sa لِ:li م:m"),
        ("Kim", "김", [part("김", "k:\u1100", "i:\u1175", "m:\u11b7")], "Kim:김"),
        ("Mr Al", "Ал", [part("Ал", "al:ал")], "Mr: | Al:Ал"),
        ("?", "?", [part("?", "?:?")], "?:?"),
    ],
)
def test_segments_are_cut_from_the_texts_as_they_are(name, candidate, parts, expected):
    assert shown(typed_alignment(name, candidate, parts)) == expected


def test_words_that_change_places_keep_their_own_letters():
    words = [("mr", ""), ("al", "Ал"), ("bo", "Бо")]
    turned = part("Бо Ал", "mr:", " :", "a:а", "l:л", " : ", "b:б", "o:о", words=words)
    assert shown(typed_alignment("Mr Al Bo", "Бо Ал", [turned])) == "Mr: | A:А l:л | B:Б o:о"


@pytest.mark.parametrize(
    ("model", "name"),
    [
        ("en-ru", "Dr. José O'Brien-Smith Jr. (Аня) 3rd"),
        ("zh-en", "蔣經國"),
        ("zh-en", "比尔·盖茨"),
        ("ko-en", "남궁민수"),
        ("auto-en", "Нұрлан Smith"),
        ("auto-en", "Галина"),
    ],
)
def test_no_letter_of_any_candidate_is_lost_or_made_up(model, name):
    def letters(text):
        return sorted(filter(str.isalnum, text))

    for each in name_view(Transliterator.load(model), name, None, None)["candidates"]:
        read, written = zip(*(segment for word in each["words"] for segment in word), strict=True)
        assert letters("".join(read)) == letters(name)
        assert letters("".join(written)) == letters(each["text"])
