"""Every example in the documentation runs. A `console` or `text` block is only shown."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import namerank

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
SOURCES = sorted((ROOT / "namerank").rglob("*.py"))

SHELL_SETUP = f"""set -e
python() {{ {shlex.quote(sys.executable)} "$@"; }}
namerank() {{ python -m namerank "$@"; }}
"""


def path_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=path_of
)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch, quick_builds):
    monkeypatch.chdir(tmp_path)
    if page.parent.name == "guides":  # they train on thousands of pairs, for output worth showing
        monkeypatch.setattr(namerank, "demo_pairs", namerank.demo_pairs()[::30].copy)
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
                env=os.environ | quick_builds,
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


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=path_of)
def test_a_pages_links_and_paths_lead_somewhere(page):
    text = page.read_text("utf-8")
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (file or page.name)
        assert target.is_file(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"
    for path in re.findall(r"`((?:namerank|tests|benchmarks|scripts)/[\w/.]*)`", text):
        assert (ROOT / path).exists(), path
