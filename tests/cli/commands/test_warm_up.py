import subprocess
import sys

from namerank.runtime import kernel_cache

# In a process of its own, since other tests call kernels too.
UNREACHED = """
import importlib, pkgutil, namerank
from namerank.cli.app import run
from namerank.runtime.numba_internals import KernelCache

assert run(["warm-up"]) == 0
kernels = {
    found
    for module in pkgutil.walk_packages(namerank.__path__, "namerank.")
    if not module.name.endswith("__main__")
    for found in vars(importlib.import_module(module.name)).values()
    if type(found).__name__.endswith("Dispatcher") and isinstance(found._cache, KernelCache)
}
called = {kernel for kernel in kernels if kernel.overloads}
inner = {callee for kernel in called for callee in callees(kernel)}
print(len(called), *sorted(kernel.__name__ for kernel in kernels - called - inner))
"""
# A kernel that only others call is compiled as a part of them.
CALLEES = """
def callees(kernel):
    for name in kernel.py_func.__code__.co_names:
        if hasattr(callee := kernel.py_func.__globals__.get(name), "py_func"):
            yield from (callee, *callees(callee))
"""


def test_warm_up_reaches_every_kernel_and_says_only_where_they_are(environment):
    run = subprocess.run(
        [sys.executable, "-c", CALLEES + UNREACHED],
        env=environment,
        capture_output=True,
        text=True,
    )
    assert run.stderr == ""
    message, census = run.stdout.splitlines()
    reached, *unreached = census.split()
    assert message.startswith("Every kernel is compiled, and kept in ")
    assert int(reached) > 0
    assert unreached == [], "add a task to namerank/api/warming.py that calls these"


def test_warm_up_fails_if_no_folder_keeps_the_kernels(command, saved, monkeypatch):
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(variable, str(saved("a file, and no folder")))
    monkeypatch.setattr(kernel_cache, "_used", {"a kernel"})
    monkeypatch.setattr("namerank.api.warming._TASKS", [lambda *_: None])
    outcome = command("warm-up", status=2)
    assert outcome.out == ""
    assert "cannot be kept in" in outcome.err and "Set NUMBA_CACHE_DIR" in outcome.err
