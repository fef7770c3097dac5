"""What an editor can show of every public call, and what released programs rely on."""

import ast
import importlib
import inspect
import json
import re
from collections import Counter
from pathlib import Path

import pytest

import namerank

PACKAGE = Path(namerank.__file__).parent
MODULES = ["namerank", "namerank.eval", "namerank.data.nbest", "namerank.data.writers"]
RESULTS = ("Scores", "Comparison")  # that users get and never make
RELEASED = json.loads((Path(__file__).parent / "released" / "interface.json").read_text("utf-8"))


def public_calls():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            found = getattr(module, name)
            if inspect.isfunction(found):
                yield name, found
            elif inspect.isclass(found):
                if name not in RESULTS and not issubclass(found, Exception):
                    yield name, found
                for member, method in inspect.getmembers(found, inspect.isroutine):
                    ours = (getattr(method, "__module__", None) or "").startswith("namerank")
                    if ours and not member.startswith("_"):
                        yield f"{name}.{member}", method


CALLS = dict(public_calls())


@pytest.mark.parametrize("name", CALLS)
def test_a_public_call_is_typed_and_explained_with_an_example(name):
    text = inspect.getdoc(CALLS[name])
    parameters = dict(inspect.signature(CALLS[name]).parameters)
    parameters.pop("self", None)
    assert re.findall(r"^    (\w+): ", text, re.MULTILINE) == list(parameters)
    assert ">>> " in text
    for each in parameters.values():
        assert each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
        assert each.annotation is not each.empty
        assert "Any" not in str(each.annotation)


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_a_released_call_takes_what_it_did(name):
    positional, keywords = RELEASED["calls"][name]
    signature = inspect.signature(CALLS[name])
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keywords))


@pytest.mark.parametrize("name", RELEASED["flags"])
def test_a_released_command_takes_what_it_did(command, name):
    shown = re.findall(r"(?<![\w-])--?[a-z][\w-]*", command(name, "--help").out)
    assert set(shown) >= set(RELEASED["flags"][name])


def test_no_two_classes_share_a_name():
    trees = [ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")]
    names = Counter(
        node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []
