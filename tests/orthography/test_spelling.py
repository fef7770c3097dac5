"""Candidates are written as the training targets were."""

import unicodedata

import pytest

from namerank import Pair, Reranker, evaluate
from namerank.orthography.notation import Notation
from namerank.orthography.spelling import Speller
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
    learned = Speller.learn(notation, targets)
    for speller in (learned, Speller.restore(Saved(learned.state()), notation)):
        assert (
            speller.spell_all(list(map(notation.target, expected + targets))) == expected + targets
        )


def test_the_organisers_scorer_accepts_a_letter_that_nfc_splits(trained):
    model = trained("maya=মা\u09dfা|raya=রা\u09dfা|mara=মারা|tara=তারা")
    assert evaluate(model.results(["taya"]), {"taya": "তা\u09dfা"}, strict=True).acc == 1


def test_reranked_candidates_keep_their_code_points():
    reranker = Reranker().fit({"maya": ["মারা", "মা\u09dfা"]}, {"maya": "মায\u09bcা"})
    [result] = reranker.rerank({"taya": ["তা\u09dfা"]})
    assert result.candidates[0].text == "তা\u09dfা"
