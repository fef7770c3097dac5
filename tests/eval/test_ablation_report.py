import sys

import pandas as pd
import pytest

from namerank.data.errors import NamerankError
from namerank.eval import MEASURES, evaluate
from namerank.eval.ablation_chart import ablation_chart
from namerank.eval.ablation_report import ablation_table, prepare_folder, write_ablation

AWKWARD = "a_b|$\\x{$ & 50%\n声调"
REFERENCES = {f"name{number}": "right" for number in range(100)}
RIGHT = {"generator": 40, "all": 70, "without:tone": 50, f"without:{AWKWARD}": 69, "only:tone": 60}


@pytest.fixture(scope="module")
def table():
    def scores(right):
        texts = ["right"] * right + ["wrong"] * (100 - right)
        return evaluate(zip(REFERENCES, texts, strict=True), REFERENCES)

    return ablation_table({setting: scores(right) for setting, right in RIGHT.items()}, seed=0)


def test_each_setting_is_compared_with_all(table):
    parts = [f"{measure}_{part}" for measure in MEASURES for part in ("diff", "low", "high", "p")]
    assert list(table) == ["setting", *MEASURES, *parts]
    assert table["setting"].tolist() == list(RIGHT)
    assert table["acc_diff"].tolist() == pytest.approx([-0.3, 0, -0.2, -0.01, -0.1])
    assert (table["acc_p"] < 0.05).tolist() == [True, False, True, False, True]
    assert table["acc_diff"].between(table["acc_low"], table["acc_high"]).all()


def test_a_study_needs_the_setting_all():
    with pytest.raises(NamerankError, match="no setting 'all'"):
        ablation_table({})


@pytest.mark.filterwarnings("error")
def test_any_group_name_survives_the_four_files(table, tmp_path):
    folder = tmp_path / "new" / "study"
    write_ablation(table, folder)
    pd.testing.assert_frame_equal(pd.read_csv(folder / "ablation.csv"), table)
    markdown, latex = ((folder / f"ablation.{end}").read_text("utf-8") for end in ("md", "tex"))
    assert r"| without:a\_b\|\$\\x{\$ \& 50%\\n声调 | 0.690 |" in markdown
    assert r"without:a\_b\textbar{}\$\textbackslash{}x\{\$ \& 50\%\textbackslash{}n声调 &" in latex
    assert latex.count(r"\midrule") == 3
    assert (folder / "ablation.png").read_bytes().startswith(b"\x89PNG")


def test_without_matplotlib_the_extra_is_named_and_the_tables_are_kept(
    table, tmp_path, monkeypatch, caplog
):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    prepare_folder(tmp_path)
    write_ablation(table, tmp_path)
    assert "extra `plots`" in caplog.text
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".md", ".tex"}
    (tmp_path / "ablation.png").touch()
    write_ablation(table, tmp_path)
    assert "ablation.png is from an earlier study" in caplog.text


@pytest.mark.parametrize(("loss", "is_off_scale"), [(0.015, False), (0.2, True)])
def test_one_large_loss_does_not_set_the_charts_scale(loss, is_off_scale):
    effects = {"all": 0, "without:a": -loss, "without:b": -0.002, "without:c": 0.001}
    rows = [(name, 0.5 + d, d, d - 0.003, d + 0.003, 0.5) for name, d in effects.items()]
    columns = ["setting", "acc", "acc_diff", "acc_low", "acc_high", "acc_p"]
    panel = ablation_chart(pd.DataFrame(rows, columns=columns)).axes[0]
    assert -2 < panel.get_xlim()[0] < -0.5
    written = [text.get_text() for text in panel.texts]
    assert written == ["−20.0 (−20.3 to −19.7), off the scale"] * is_off_scale


def test_a_file_in_place_of_the_folder_is_explained(table, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(NamerankError, match="folder cannot be made"):
        write_ablation(table, tmp_path / "file")
