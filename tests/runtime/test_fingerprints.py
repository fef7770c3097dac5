"""A kernel is compiled again when anything that its module imports has changed."""

import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

import namerank
from namerank.runtime.fingerprints import fingerprint, imported_by

PACKAGE = Path(namerank.__file__).parent


def write_package(folder, statement, value):
    files = {
        "__init__.py": "",
        "a/__init__.py": "",
        "a/user.py": statement,
        "a/near.py": "from pkg.b.far import X",
        "b/__init__.py": "",
        "b/far.py": f"X = {value}",
        "b/other.py": "",
        "c/__init__.py": "from ..b.far import X",
        "c/cycle.py": "import pkg.a.user\nimport pkg.b.far",
    }
    for name, text in files.items():
        (folder / "pkg" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "pkg" / name).write_text(f"{text}\n")
    return folder / "pkg"


def follows(statement, tmp_path):
    before, after = (write_package(tmp_path / str(value), statement, value) for value in (1, 2))
    return fingerprint(before, "pkg.a.user") != fingerprint(after, "pkg.a.user")


@pytest.mark.parametrize(
    "statement",
    [
        "from pkg.b.far import X",
        "from pkg.b import far",
        "from pkg.b import other, far as f",
        "from pkg.b import (\n    other,  # (unused)\n    far,\n)",
        "from pkg.b import other, \\\n    far",
        "import pkg.b.far",
        "import os, pkg.b.far as far",
        "import pkg\nX = pkg.b.far.X",
        "from . import near",
        "from .near import *",
        "from ..b import far",
        "from ..b.far import X",
        "from pkg.c import X",
        "from pkg.c import cycle",
        "def f():\n    from pkg.b.far import X",
        "if True: from pkg.b import far; import os",
        "import importlib\nfar = importlib.import_module('pkg.b.far')",
    ],
)
def test_every_form_of_import_is_followed(statement, tmp_path):
    assert follows(statement, tmp_path)


def test_a_module_that_is_not_imported_does_not_count(tmp_path):
    assert not follows("from pkg.b import other", tmp_path)


def test_the_packages_own_imports_are_found_as_a_parser_finds_them():
    graph = grimp.build_graph("namerank", cache_dir=None)
    for module in graph.modules:
        assert imported_by(PACKAGE, module) >= graph.find_upstream_modules(module), module
    of_search = imported_by(PACKAGE, "namerank.generation.search.search_kernels")
    assert not [module for module in of_search if ".api." in module]


def test_a_cached_kernel_sees_a_changed_constant(tmp_path, environment):
    ignored = shutil.ignore_patterns("__pycache__", "*.tsv")
    copy = shutil.copytree(PACKAGE, tmp_path / "namerank", ignore=ignored)
    (copy / "probe.py").write_text(
        "from namerank.runtime.compiling import kernel\nfrom . import constants\n"
        "print(kernel(lambda: constants.VALUE)())\n"
    )
    for value in ("1", "22"):
        (copy / "constants.py").write_text(f"VALUE = {value}\n")
        printed = subprocess.check_output(
            [sys.executable, "-c", "import namerank.probe"],
            cwd=tmp_path,
            env=environment | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
            text=True,
        )
        assert printed.strip() == value
    assert list((tmp_path / "cache").rglob("*.nbc"))
