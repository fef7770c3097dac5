"""Cells of one person and a glossary's words, with candidates that are written out here."""

import pytest

from namerank import Pair
from namerank.data.lists import RankedList
from namerank.tables.cells import CellAnswerer, Person
from namerank.tables.glossary import Glossary
from namerank.tables.persons import persons_in

CANDIDATES = {
    "Юрьев Юрий": ["Iurev Iurii"],
    "Юрьев": ["Yuryev", "Iurev"],
    "Юрий": ["Yuri", "Iurii"],
    "Юрий Юрьев-Ли": ["Iurii Iurev-Lee"],
    "Юрьев-Ли": ["Yuryev-Li"],
    "Ли": ["Li"],
    "Ли Юрий": ["Someone Else"],
    "Игорь Ли": ["Igor' Li"],
    "Игорь": ["Igor'"],
    "Wei Wang": ["王伟"],
    "Wang": ["旺", "王"],
    "Wei": ["魏"],
    "王伟": ["Wang Wei"],
    "国王": ["Guowang"],
    "王": ["Wang"],
    "伟": ["Wei"],
    "国": ["Guo"],
}


def answer(names, n):
    lists = ((name.text, CANDIDATES[name.text][:n]) for name in names)
    return [RankedList(a, b, [0.7, 0.3][: len(b)], 0.6) for a, b in lists]


def cells_of(*cells, **glossary):
    listed = Glossary(Pair(source.replace("_", " "), b) for source, b in glossary.items())
    answerer = CellAnswerer(answer, lambda _: None, frozenset(["GREEK"]), listed, 0.5)
    return answerer.cells([Person(cells, None)])[0]


@pytest.mark.parametrize(
    ("cells", "answers"),
    [
        (["Юрьев", "Юрий"], ["Iurev", "Iurii"]),
        (["Wei", "Wang"], ["伟", "王"]),  # in another order, and one unlike it is alone
        (["Игорь", "Ли"], ["Igor'", "Li"]),
        (["Ли", "Юрий"], ["Li", "Yuri"]),  # the whole cannot be divided
        (["Юрьев", " ", "Νίκος", "Юрий"], ["Iurev", "", "Νίκος", "Iurii"]),
    ],
)
def test_a_persons_cells_are_spelled_as_the_whole_name(cells, answers):
    assert [cell.text for cell in cells_of(*cells)] == answers


@pytest.mark.parametrize(
    ("name", "glossary", "text", "confidence"),
    [
        ("Юрьев Юрий", {"юрьев_ЮРИЙ": "The Boss", "Юрий": "Yoori"}, "The Boss", 1),
        ("Юрьев Юрий", {"Юрий": "Yoori"}, "Iurev Yoori", 0.6),
        ("Юрьев Юрий", {"Юрий": "Yoori", "Юрьев": "Y."}, "Y. Yoori", 1),
        ("Юрьев Юрий", {"Юр": "X"}, "Iurev Iurii", 0.6),
        ("Юрий Юрьев-Ли", {"Юрьев_Ли": "Y-L", "Ли": "X"}, "Iurii Y-L", 0.6),
        ("Игорь Ли", {"Игорь": "Ihor"}, "Ihor Li", 0.6),
        ("Ли Юрий", {"Ли": "Lee"}, "Lee Yuri", 0.6),
        ("Wei Wang", {"Wang": "汪"}, "汪伟", 0.6),
        ("王伟", {"王": "Wong"}, "Wong Wei", 0.6),
        ("国王", {"王": "Wong"}, "Guowang", 0.6),
        ("Νίκος Βήτα", {"Βήτα": "Β."}, "Νίκος Β.", 1),
    ],
)
def test_the_glossary_wins_for_whole_names_and_whole_words(name, glossary, text, confidence):
    assert cells_of(name, **glossary)[0][:3] == (text, confidence, "")


def test_a_glossary_that_contradicts_itself_is_reported(caplog):
    assert Glossary([Pair("Ли", "Lee"), Pair("ли", "Li")]).spelling("ЛИ") == "Lee"
    assert "took 'Lee', not 'Li'" in caplog.text


@pytest.mark.parametrize(
    ("labels", "row", "one_person", "persons"),
    [
        (["Имя", "Отчество", "Фамилия"], "a|b|c", None, [[2, 0, 1]]),
        (["name", "surname"], "a|b c", None, [[1, 0]]),
        (["firstName", "lastName", "name"], "a|b|a b", None, [[1, 0], [2]]),
        (["given1", "given2", "family1", "family2"], "a|b|c|d", None, [[2, 0], [3, 1]]),
        (["A", "B"], "Ivan|Petrov", None, [[0, 1]]),
        (["buyer", "seller"], "Ivan Petrov|Anna Li", None, [[0], [1]]),
        (["buyer", "seller"], "王小明|李大伟", None, [[0], [1]]),
        (["buyer", "seller"], "王小明|李大伟", True, [[0, 1]]),
        (["first", "last"], "a|b", False, [[0], [1]]),
    ],
)
def test_which_columns_are_one_person(labels, row, one_person, persons):
    assert persons_in(labels, [[cell] for cell in row.split("|")], one_person) == persons
