import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import Pair
from namerank.arrays.lists import Lists
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.transforms.leading_vowels import in_spoken_order, in_written_order
from namerank.orthography.transforms.well_formed import nearest_word_start, without_stray_vowels
from namerank.orthography.writing.written_form import WrittenForm
from namerank.settings import Settings

THAI = Notation.learn([Pair("ไทย", "ไทย")], Settings())
ODD_TEXTS = st.text("เแไกรมา่ເກꪵꪀᦵᦂa -", max_size=10)


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("เชียงใหม่", "ชเียงหใม่"),
        ("เปรม", "ปเรม"),
        ("เกเร", "กเรเ"),
        ("ໄຊ", "ຊໄ"),
        ("ꪼꪕ", "ꪕꪼ"),
        ("ᦺᦑ", "ᦑᦺ"),
    ],
)
def test_a_vowel_passes_one_consonant_on_both_sides(written, spoken):
    assert THAI.source.encode(written) == THAI.target.encode(written) == spoken
    assert THAI.source.text(spoken) == THAI.target.text(spoken) == written
    assert PLAIN.source.encode(written) == PLAIN.target.encode(written) == written


@settings(deadline=None)
@given(ODD_TEXTS)
def test_writing_a_folded_text_gives_it_back(text):
    assert WrittenForm.learn(THAI, ["ไทย"]).write([THAI.target.encode(text)]) == [text]
    assert THAI.source.text(THAI.source.encode(text)) == THAI.source.fold(text)


@settings(deadline=None)
@given(ODD_TEXTS)
def test_no_two_spoken_orders_are_written_alike(spoken):
    assert in_spoken_order(in_written_order(spoken)) == spoken


def test_a_doubled_vowel_is_unified_before_it_moves():
    assert THAI.source.encode("เเม") == THAI.source.encode("แม") == "มแ"


def test_lines_are_folded_apart():
    assert THAI.target_lines("กเ\nมา\nไม").split("\n") == list(
        map(THAI.target.encode, ["กเ", "มา", "ไม"])
    )


def test_symbols_keep_their_order():
    notation = Notation.learn([Pair("เก", "เ ก")], Settings(target_symbols=True))
    assert (notation.source.encode("เก"), notation.target.encode("เ ก")) == ("กเ", "เก")
    assert notation.whole_texts(("กเ", "เก")) == ("เก", "เ ก")


@pytest.mark.parametrize(
    ("targets", "new"),
    [
        (["น้ำ", "ลำปาง", "เขาค้ำ"], ["แม่น้ำ", "ถ้ำ", "คำ", "ต่ำไป"]),
        (["ນ້ຳ", "ຄຳ", "ເໝືອງ"], ["ແມ່ນ້ຳ", "ໃໝ່"]),
        (["น้\u0e4dา", "ล\u0e4dาปาง"], ["แม่น้\u0e4dา"]),
        (["น\u0e4d้า", "ลำปาง"], ["แม่น\u0e4d้า", "คำ"]),
    ],
)
def test_sara_am_comes_back_as_training_wrote_it(targets, new):
    form = WrittenForm.learn(THAI, targets)
    assert not form.exceptions
    assert form.write(list(map(THAI.target.encode, targets + new))) == targets + new


def test_a_stray_vowel_stays_only_where_there_is_nothing_better():
    lists = Lists.of_texts(["a", "b"], [["เก", "กเ", "กาเ", "กเแ", "ก เ", "ก"], ["เก", "ไ"]])
    assert without_stray_vowels(lists).targets.texts() == ["กเ", "ก", "เก", "ไ"]


def test_a_vowel_is_not_cut_from_its_consonant():
    assert nearest_word_start(THAI.target.encode("แม่สาย"), 1) == len("แม่")
