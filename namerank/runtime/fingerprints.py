"""A digest of a module's source and of all that it imports, which names its kernels' cache.

Imports are found in the text, since parsing would slow every start. The search may find too many,
as in a comment; that costs no more than a needless compilation.
"""

import functools
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

_FROM_IMPORT = re.compile(
    r"from[\s\\]*(?P<dots>\.*)[\s\\]*(?P<module>[\w.]*)[\s\\]*\bimport\b[\s\\]*"
    r"(?P<names>\((?:#.*|[^)#])*\)|(?:\\\n|[^\n;#])*)"
)


@functools.cache
def fingerprint(package: Path, module: str) -> str:
    """`package` is the top package's folder. Imports from outside it are not followed."""
    digest = hashlib.sha256()
    for name in sorted(imported_by(package, module)):
        digest.update(f"{name}\0{_source(package, name)}\0".encode())
    return digest.hexdigest()[:16]


def imported_by(package: Path, module: str) -> set[str]:
    """The module, and every module of the package that it imports, however indirectly."""
    found, waiting = set(), [module]
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += _direct_imports(package, name)
    return found


@functools.cache
def _direct_imports(package: Path, module: str) -> list[str]:
    top = package.name
    # `import a.b`, `import_module("a.b")` and `a.b.NAME` after `import a` all name the module.
    dotted = re.findall(rf"{top}(?:(?:\.\w+)+|(?<=import {top})\b)", _source(package, module))
    names = {*dotted, *_from_imports(package, module)}
    return list(filter(None, (_longest_module(package, name) for name in names)))


def _from_imports(package: Path, module: str) -> Iterator[str]:
    path = _path(package, module)
    folders = path.relative_to(package.parent).parts[:-1] if path else ()
    for dots, origin, names in _FROM_IMPORT.findall(_source(package, module)):
        base = folders[: len(folders) - len(dots) + 1] if dots else ()
        parent = ".".join(filter(None, [*base, origin]))
        yield parent
        yield from (f"{parent}.{name}" for name in re.findall(r"\w+", names))


def _longest_module(package: Path, name: str) -> str:
    """The module that a dotted name lies in, or an empty string."""
    while name and _path(package, name) is None:
        name = name.rpartition(".")[0]
    return name


@functools.cache
def _path(package: Path, module: str) -> Path | None:
    top, *parts = module.split(".")
    parent = _path(package, module.rpartition(".")[0]) if parts else None
    if top != package.name or (parts and (parent is None or parent.name != "__init__.py")):
        return None
    stem = package.joinpath(*parts)
    return next((p for p in (stem / "__init__.py", Path(f"{stem}.py")) if p.is_file()), None)


@functools.cache
def _source(package: Path, module: str) -> str:
    path = _path(package, module)
    return path.read_text("utf-8") if path else ""
