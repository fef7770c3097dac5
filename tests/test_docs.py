"""Every example in the documentation runs. A `console` block is only shown.

A `text` block after an example that uses only ready-made models must be what that example prints.
"""

import doctest
import gzip
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import namerank
from namerank.ready_made import catalogue

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(
    r"^```(python|sh)\n(.*?)^```$(?:\n\n```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL
)
READY_MADE = re.compile(
    rf"namerank (models|search)|NameIndex|(transliterate |table |explain |load\(\")"
    rf"({'|'.join([*catalogue.NAMES, catalogue.AUTO])})[ \"]"
)
DECIMAL = re.compile(r"\d+\.\d+(?:e-\d+)?")
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
SOURCES = sorted((ROOT / "namerank").rglob("*.py"))

SHELL_SETUP = f"""set -e
python() {{ {shlex.quote(sys.executable)} "$@"; }}
namerank() {{ python -m namerank "$@"; }}
"""


def path_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture(scope="session")
def with_short_corpus(tmp_path_factory, environment):
    """An environment in which `--with en-ru` adds 400 pairs, and so takes seconds."""
    folder, corpus = tmp_path_factory.mktemp("short_corpus"), catalogue.corpus_file("en-ru")
    rows = gzip.decompress(corpus.read_bytes()).splitlines(keepends=True)
    (folder / corpus.name).write_bytes(gzip.compress(b"".join(rows[:: len(rows) // 400])))
    (folder / "sitecustomize.py").write_text(
        "from pathlib import Path\n"
        "from namerank.ready_made import catalogue\n"
        "catalogue.FOLDER = Path(__file__).parent\n"
    )
    return environment | {"PYTHONPATH": f"{environment['PYTHONPATH']}{os.pathsep}{folder}"}


def assert_shown(shown, printed):
    """A last line of dots stands for more lines. Processors differ in a number's last digits."""
    if shown.endswith("\n...\n"):
        shown = shown.removesuffix("...\n")
        printed = "".join(printed.splitlines(keepends=True)[: shown.count("\n")])
    assert DECIMAL.sub("#", printed) == DECIMAL.sub("#", shown)
    numbers = (list(map(float, DECIMAL.findall(each))) for each in (printed, shown))
    assert next(numbers) == pytest.approx(next(numbers), abs=1e-3)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=path_of
)
def test_a_pages_examples_run_in_order(page, tmp_path, monkeypatch, capfd, with_short_corpus):
    monkeypatch.chdir(tmp_path)
    if page.parent.name == "guides":  # they train on thousands of pairs, for output worth showing
        monkeypatch.setattr(namerank, "demo_pairs", namerank.demo_pairs()[::30].copy)
    text, namespace = page.read_text("utf-8"), {"__name__": "example"}
    for block in BLOCK.finditer(text):
        language, code, shown = block.groups()
        capfd.readouterr()
        if language == "python":
            padding = "\n" * text.count("\n", 0, block.start(2))  # so that errors give the line
            exec(compile(padding + code, page, "exec"), namespace)
        else:
            command = ["sh", "-c", SHELL_SETUP + code]
            subprocess.run(command, check=True, stdin=subprocess.DEVNULL, env=with_short_corpus)
        if shown and READY_MADE.search(code):
            assert_shown(shown, capfd.readouterr().out)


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


def test_the_servers_guide_shows_what_the_command_gives(command):
    text = (ROOT / "docs/guides/server.md").read_text("utf-8")
    (shown,) = re.findall(r'^\{"source": "Angela Merkel".*\n', text, re.MULTILINE)
    printed = command("transliterate", "en-ru", "Angela Merkel", "-n2", "--format=jsonl").out
    assert_shown(shown, printed)
