import itertools

import pytest

from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.names import read_names
from namerank.data.pairs import read_pairs

RUSSIAN = "Иванов Смирнова Кузнецов Пётр Ольга Джонсон Фёдоров Юлия"
SAMPLES = [
    ("gb18030", "GB18030", "安德森 史密斯 约翰逊 威廉姆斯 布朗 泰勒 戴维斯 克拉克"),
    ("gb18030", "GB18030", "王伟 李秀英 张敏 刘洋 陈静 杨勇 赵磊 黄丽娟"),
    ("gbk", "GB18030", "安德森 約翰遜 羅伯茨 威爾遜 湯普森 愛德華 馬丁 華盛頓"),
    ("big5", "Big5", "安德森 約翰遜 羅伯茨 威爾遜 陳怡君 林志豪 黃淑芬 許家瑋"),
    (
        "shift_jis",
        "Shift-JIS",
        "アンダーソン スミス ジョンソン ブラウン ソフィア ミラー リー ケイト",
    ),
    ("shift_jis", "Shift-JIS", "佐藤 鈴木 高橋 田中 渡辺 さくら 山本太郎 中村"),
    ("euc_kr", "EUC-KR", "앤더슨 스미스 존슨 김민준 이서연 박지훈 브라운 테일러"),
    ("cp1256", "Windows-1256", "محمد أحمد فاطمة سميث جونسون إبراهيم خالد ويليامز"),
    ("cp1256", "Windows-1256", "پرويز گلناز چنگيز مهرداد شيرين بهرام کامران منيژه"),
    ("cp1251", "Windows-1251", RUSSIAN),
    ("cp1251", "Windows-1251", RUSSIAN.upper()),
    ("cp1252", "Windows-1252", "Müller José Muñoz Søren François Björk Strauß Inês"),
]


@pytest.mark.parametrize(("codec", "called", "text"), SAMPLES, ids=[s[0] for s in SAMPLES])
@pytest.mark.parametrize("size", [4, 8, 3000])
def test_legacy_encodings_are_guessed_and_announced(saved, caplog, codec, called, text, size):
    names = list(itertools.islice(itertools.cycle(text.split()), size))
    path = saved("".join(f"x\t{name}\r\n" for name in names).encode(codec))
    assert [pair.target for pair in read_pairs(path)] == names
    assert f"read as {called}" in caplog.text


@pytest.mark.parametrize(("codec", "called", "text"), SAMPLES, ids=[s[0] for s in SAMPLES])
def test_a_single_name_is_read_rightly_or_refused(saved, codec, called, text):
    for name in text.split():
        path = saved(f"{name}\n".encode(codec))
        try:
            assert list(read_names(path)) == [name]
        except NamerankError as error:
            assert "--encoding" in str(error)
        assert list(read_names(path, encoding=called)) == [name]


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("koi8-r", RUSSIAN),
        ("cp1255", "אברהם יצחק שרה רבקה כהן לוי מרים דוד"),
        ("cp1253", "Γιώργος Μαρία Νίκος Ελένη Παπαδόπουλος"),
        ("cp874", "สมชาย สมิธ จอห์นสัน มาเรีย วิลเลียม"),
        ("cp1250", "Dvořák Němec Černý Růžička Kučera Beneš Jiří Čapek"),
    ],
)
def test_other_encodings_are_refused_rather_than_garbled(saved, codec, text):
    path = saved(text.replace(" ", "\n").encode(codec))
    with pytest.raises(NamerankError, match=r"line 1: .*--encoding"):
        list(read_names(path))
    assert list(read_names(path, encoding=codec)) == text.split()


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("text", ["anna\nbob\n", "安娜\n上田\n", "Анна\r\n"])
def test_wide_encodings(saved, codec, mark, text):
    assert list(read_names(saved((mark + text).encode(codec)))) == text.split()


def test_one_bad_byte_in_utf8_is_an_error_with_its_line(saved):
    path = saved("安娜\n鲍勃\n".encode() + b"M\xfcller\n")
    with pytest.raises(NamerankError, match="line 3: byte 0xFC is not valid UTF-8"):
        list(read_names(path))


def test_a_utf8_line_in_a_legacy_file_is_an_error(saved):
    path = saved("José\nMuñoz\nSøren\n".encode("cp1252") * 9 + "Müller\n".encode())
    with pytest.raises(NamerankError, match="line 28: this line is UTF-8"):
        list(read_names(path))


def test_the_first_legacy_byte_may_come_late(saved, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 16)
    names = ["anna"] * 50 + RUSSIAN.split()
    assert list(read_names(saved("\n".join(names).encode("cp1251")))) == names


def test_xml_may_declare_its_encoding(saved, cases):
    text = (cases / "pairs" / "clean.xml").read_text("utf-8").replace("UTF-8", "GB2312")
    assert read_pairs(saved(text.encode("gbk"))) == read_pairs(cases / "pairs" / "clean.tsv")


@pytest.mark.parametrize("name", ["klingon", "hex", ""])
def test_unknown_encoding(saved, name):
    with pytest.raises(NamerankError, match="unknown encoding"):
        read_pairs(saved("a\tb\n"), encoding=name)


@pytest.mark.parametrize("asked", ["gb18030", "big5", "cp1251", "cp1252", "koi8-r", "utf-16"])
@pytest.mark.parametrize(
    "text", ["安德森", "Müller\nSøren", "Ольга", "محمد", "anna\n" * 9 + RUSSIAN]
)
def test_an_encoding_meant_for_another_file_leaves_utf8_alone(saved, caplog, asked, text):
    assert list(read_names(saved(text + "\n"), encoding=asked)) == text.split("\n")
    assert "read as UTF-8" in caplog.text


def test_the_named_encoding_wins_where_utf8_fits_by_chance(saved, caplog):
    assert list(read_names(saved("谢\n".encode("gbk")), encoding="gbk")) == ["谢"]
    assert "could be UTF-8" in caplog.text
