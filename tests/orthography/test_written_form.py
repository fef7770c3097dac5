"""Candidates are written as the training targets were."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import Pair, Reranker, evaluate
from namerank.orthography.notation import Notation
from namerank.orthography.words import COPY, COPY_IN_WORD
from namerank.orthography.writing.written_form import WrittenForm
from namerank.settings import Settings
from namerank.storage.state import Saved

ENGLISH = "Jan van Dam|Vanda|O'Neil|D'Arcy|McDonald|McAdam|Machado|Mack|Danny DeVito|Devon|Denis"
NFD = unicodedata.normalize("NFD", "Nguyễn|Lê|Bảo|김수")


@pytest.mark.parametrize(
    ("targets", "expected"),
    [
        (
            ENGLISH,
            "Dan van Dyke|van Dyke|Jan Van|Vance|O'Hara|L'Amour|Il'ya|McBride|Macy|Al DeVito",
        ),
        ("Il'ya|Mar'yana|Ivan", "Dar'ya|O'nil|Anna-Mariya"),
        ("Мар’яна|В’ячеслав|Олег", "Лук’ян|П’єр"),
        ("Charles d'Orléans|Jeanne d'Arc|Paul Dumas", "Marie d'Este|Marie Dest"),
        ("Ban Ki-moon|Kim Jong-un|Lee Min-ho", "Park Ji-sung|Keith Moon"),
        ("Harun al-Rashid|Omar al-Bashir|Ali Hasan|Jean-Luc", "Ali al-Hasan|Al Gore"),
        ("Louis XIV|Henry III|Anna|Ivan Ivanov|IBM|JOHN DOE|Xi Li", "Ivan III|Ibrahim|Ivan Doe|Xi"),
        ("Jan van der Dam", "Ada Maria van Nan"),
        ("Henry VIII of England|Anna|Naosuke Xi", "Henry IV|John XXIII|Anna Xi"),
        ("Van dyke|De wit", "De jong"),
        ("ANNA|O'NEIL|VAN DAM", "MCBRIDE D'ARCY"),
        ("anna|ivan|Nina", "inna"),
        ("Işık|İlker|Ali Irmak", "İsmail Ilgaz"),
        ("IŞIK|İLKER|ALİ", "İSMAİL YILDIZ"),
        ("Ivan|Igor|İlker|Anna", "Irina"),
        ("Νίκος|Σοφία|Κώστας", "Σπύρος Σίσσης"),
        ("ʻAli|Saʻid|Hasan", "ʻUmar Maʻruf"),
        ("মা\u09dfা|রা\u09dfা|মারা", "তা\u09dfা"),
        ("মায\u09bcা|রায\u09bcা|রা\u09df", "তায\u09bcা"),
        ("\u095bारा|रा\u095b|फ\u093cन", "न\u095bफ\u093c"),
        ("ম\u09c7\u09be\u09df|র\u09c7\u09be", "ত\u09c7\u09be\u09df"),
        ("س\u0651\u064eم|ل\u0651\u064e", "م\u0651\u064eل\u064e"),
        ("\ufa19田|\ufa19山", "大\ufa19"),
        (NFD, unicodedata.normalize("NFD", "Trần Ánh|박민")),
        ("Nguyễn|Lê|Trân|Le\u0302n", "Lêna"),
        ("คำ|ดำ", "น้ำ"),
    ],
)
def test_new_targets_are_written_like_these(targets, expected):
    targets, expected = targets.split("|"), expected.split("|")
    notation = Notation.learn([Pair("a", target) for target in targets], Settings())
    learned = WrittenForm.learn(notation, targets)
    for form in (learned, WrittenForm.restore(Saved(learned.state()), notation)):
        assert (
            form.write(list(map(notation.target.encode, expected + targets))) == expected + targets
        )


@pytest.mark.parametrize(
    "targets",
    [
        ENGLISH + "|Ban Ki-moon|Louis XIV|Henry III|ʻAli|J. R. Doe|Weiß|3rd Earl",
        "ANNA|O'NEIL|VAN DAM",
        "Işık|İlker|Ali Irmak",
        "Νίκος|Σοφία|Κώστας Σίσσης",
        "Мар’яна|Оле\u0301г|Ива\u0301нов-Й",
        "김수|박ㅂ민|이ㅣ안|존 스미스",
        "כהן|מרים|אברהם בן",
        "ﻣﺤﻤﺪ|ﻋﻼ|ﺳﻼﻡ",
        "Gri\ufb03n|\ufb01nn|So\ufb01a",
        "カーン|ジョン・スミス|ティナ",
        "ไทย|เปรม|คำ แสง",
        "মা\u09dfা|রা\u09dfা|মারা",
        NFD,
    ],
)
@settings(max_examples=60, deadline=None)
@given(data=st.data())
def test_a_batch_is_written_as_each_of_its_texts_is(targets, data):
    targets = targets.split("|")
    notation = Notation.learn([Pair("a", target) for target in targets], Settings())
    form = WrittenForm.learn(notation, targets)
    folded = " ".join(map(notation.target.encode, targets))
    pieces = [*folded.split(), *sorted(set(folded)), *" -.'1", COPY, COPY_IN_WORD]
    pieces += ["\n"] * data.draw(st.integers(0, 1))
    texts = data.draw(st.lists(st.lists(st.sampled_from(pieces), max_size=6).map("".join)))
    assert form.write(texts) == [form.write([text])[0] for text in texts]


def test_the_organisers_scorer_accepts_a_letter_that_nfc_splits(trained):
    model = trained("maya=মা\u09dfা|raya=রা\u09dfা|mara=মারা|tara=তারা")
    assert evaluate(model.results(["taya"]), {"taya": "তা\u09dfা"}, strict=True).acc == 1


def test_reranked_candidates_keep_their_code_points():
    reranker = Reranker().fit({"maya": ["মারা", "মা\u09dfা"]}, {"maya": "মায\u09bcা"})
    [result] = reranker.rerank({"taya": ["তা\u09dfা"]})
    assert result.candidates[0].text == "তা\u09dfা"
