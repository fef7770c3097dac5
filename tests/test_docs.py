"""Every example in the documentation runs. A block marked `console` is only shown."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCES = sorted((ROOT / "namerank").rglob("*.py"))

SHELL_SETUP = f"""set -e
python() {{ {shlex.quote(sys.executable)} "$@"; }}
namerank() {{ python -m namerank "$@"; }}
"""


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text("utf-8"), {"__name__": "example"}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        if language == "python":
            padding = "\n" * text.count("\n", 0, block.start(2))  # so that errors give the line
            exec(compile(padding + code, page, "exec"), namespace)
        else:
            subprocess.run(
                ["sh", "-c", SHELL_SETUP + code],
                check=True,
                stdin=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": str(ROOT)},
            )


@pytest.mark.parametrize(
    "source", [p for p in SOURCES if ">>> " in p.read_text("utf-8")], ids=lambda path: path.stem
)
def test_a_modules_examples_give_what_they_show(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = ".".join(source.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert attempted
    assert not failed
