"""What the samples in tests/released lack: each switch of format 2's notation."""

import pytest

from namerank import Pair
from namerank.orthography.notation import Notation
from namerank.settings import Settings
from namerank.storage.migrations import migrate
from namerank.storage.state import InconsistentState, Saved

OFF = "keep_case dashes_lengthen simplified dotless_source dotless_target reorders splits_kana"
USUAL = dict.fromkeys(OFF.split(), False) | {"unifies": True, "marks": ""}
USUAL |= {"source_symbols": None, "target_symbols": None}


def symbols(letters):
    return {"written": {letter: letter for letter in letters}}


# The switches are those that format 2's release saved for these pairs.
@pytest.mark.parametrize(
    ("pairs", "options", "switches"),
    [
        ("anna=анна", {}, {}),
        ("anna=анна", {"keep_case": True}, {"keep_case": True}),
        ("カーン=khan", {}, {"splits_kana": True, "dashes_lengthen": True}),
        ("thai=ไทย", {}, {"reorders": True}),
        ("马里=mari", {}, {"simplified": True}),
        ("بَ=ba", {}, {"marks": "\u064e"}),
        ("Işık=a|İlk=b", {}, {"dotless_source": True}),
        ("a=Işık|b=İlk", {}, {"dotless_target": True}),
        (
            "カ=k a",
            {"target_symbols": True},
            {"splits_kana": True, "target_symbols": symbols("ak")},
        ),
        ("เก=k e", {"target_symbols": True}, {"reorders": True, "target_symbols": symbols("ek")}),
        ("ke=เ ก", {"target_symbols": True}, {"reorders": True, "target_symbols": symbols("กเ")}),
        (
            "k a=カ",
            {"source_symbols": True},
            {"splits_kana": True, "source_symbols": symbols("ak")},
        ),
    ],
)
def test_format_2s_switches_become_the_transforms_that_training_chooses(pairs, options, switches):
    model = {"notation": USUAL | switches, "speller": {}}
    migrate({"kind": "transliterator", "model": model}, version=2)
    learned = Notation.learn([Pair(*p.split("=")) for p in pairs.split("|")], Settings(**options))
    assert Notation.restore(Saved(model["notation"])) == learned


@pytest.mark.parametrize("model", [{}, None, {"alphabet": {"letters": 7}}, {"notation": []}])
@pytest.mark.parametrize("version", [1, 2])
def test_an_old_model_that_lacks_a_part_is_damaged(model, version):
    with pytest.raises(InconsistentState, match=f"format {version}"):
        migrate({"kind": "reranker", "model": model and dict(model)}, version)


def test_an_unknown_transform_is_refused():
    saved = {"source": [{"name": "rot13"}], "target": [], "keep_case": False}
    with pytest.raises(InconsistentState, match="source/0: name"):
        Notation.restore(Saved(saved))
