"""What each ready-made model is made from. Its file records this, so a stale one can be told."""

import gzip
import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from namerank.ready_made import catalogue
from namerank.ready_made.unpacking import packed_manifest
from scripts.trained_models.rounding import Rounding

Recipe = dict[str, Any]

_SEED = 0


def recipe_of(name: str) -> Recipe:
    # The origin group has the same network as the context group, and knows more.
    options = {"lexicons": catalogue.lexicons_of(name), "without": ["context"], "seed": _SEED}
    ingredients = {path.name: _checksum(path) for path in _ingredients(name)}
    return {"ingredients": ingredients, "options": options, "rounding": Rounding()._asdict()}


def recorded_recipe(path: Path) -> Recipe | None:
    """None if there is no such file."""
    return packed_manifest(path)[1]["model"]["state"]["record"]["recipe"] if path.exists() else None


def _ingredients(name: str) -> list[Path]:
    code, _ = catalogue.language_of(name)
    return [
        catalogue.corpus_file(name),
        catalogue.dictionary_file(code),
        catalogue.people_file(code),
        catalogue.language_file(code),
        catalogue.lexicon_file(),
        catalogue.NAMES_BY_ORIGIN,
        catalogue.ORIGINS,
    ]


def _checksum(path: Path) -> str:
    return _checksum_of(path.read_bytes(), path.suffix == ".gz")


@cache
def _checksum_of(content: bytes, is_compressed: bool) -> str:
    """Of the text, since compressors differ, and so do the line ends of a checkout."""
    text = gzip.decompress(content) if is_compressed else content.replace(b"\r\n", b"\n")
    return hashlib.sha256(text).hexdigest()[:16]
