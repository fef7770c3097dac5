"""The command that reprints the published tables."""

import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import tables
from benchmarks.recipes import RECIPES

ROOT = Path(__file__).parents[2]


@pytest.fixture
def corpora(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    folder = tmp_path / "my {corpora}"
    folder.mkdir()
    (folder / "lexicon-en.tsv").write_text("balo\t3\nmi\t2\n")
    return str(folder)


def test_every_table_names_real_modules_and_corpora():
    for table in tables.TABLES.values():
        assert set(table.needs) <= set(RECIPES)
        for command in table.commands:
            assert importlib.util.find_spec(f"benchmarks.{command.split()[0]}")


def test_the_list_needs_no_corpora(capsys):
    assert tables.main(["--list"]) == 0
    rows = capsys.readouterr().out.splitlines()[2:]
    assert [row.split()[1] for row in rows] == list(tables.TABLES)


def test_a_named_table_is_printed_under_its_heading(corpora, capfd):
    assert tables.main([corpora, "corpora"]) == 0
    out = capfd.readouterr().out
    assert out.startswith("## Corpora (`corpora`)\n\n| corpus |")
    assert "| lexicon-en.tsv | 2 | DIFFERENT" in out
    assert out.count("## ") == 1


def test_a_failed_table_stops_no_other(corpora, capfd, monkeypatch):
    broken = tables.Published("Broken", ["lexicon-en.tsv"], ["checksums --no-such-option"])
    monkeypatch.setattr(tables, "TABLES", {"broken": broken, "corpora": tables.TABLES["corpora"]})
    assert tables.main([corpora]) == 1
    out, err = capfd.readouterr()
    assert "| en-zh |  | not built |" in out
    assert "Not as the published figures had them: lexicon-en.tsv." in err
    assert err.endswith("These tables failed, as said above: broken.\n")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("lists", "lacks en-zh, zh-en. Run:\n  python -m benchmarks.corpora CHECKOUTS"),
        ("sped", "no table 'sped'. Choose from corpora, accuracy"),
    ],
)
def test_a_mistake_is_found_before_anything_runs(name, message, corpora, capfd):
    with pytest.raises(SystemExit):
        tables.main([corpora, "corpora", name])
    out, err = capfd.readouterr()
    assert not out
    assert message in err


def test_the_command_stays_small():
    code = "import sys, benchmarks.tables; print({'namerank', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"
