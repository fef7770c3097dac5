"""Learn to transliterate names from example pairs.

The names here are the public interface; docs/reference/python.md adds a few submodules. Each is
imported on first use, so that the command starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

from namerank.version import __version__ as __version__

if TYPE_CHECKING:
    from namerank.api.ablation import ablate as ablate
    from namerank.api.ablation import ablate_lists as ablate_lists
    from namerank.api.cross_validation import cross_validate as cross_validate
    from namerank.api.matcher import Matcher as Matcher
    from namerank.api.name_index import NameIndex as NameIndex
    from namerank.api.reranker import Reranker as Reranker
    from namerank.api.transliterator import Transliterator as Transliterator
    from namerank.api.warming import warm_up as warm_up
    from namerank.data.demo import demo_pairs as demo_pairs
    from namerank.data.errors import NamerankError as NamerankError
    from namerank.data.hits import Hit as Hit
    from namerank.data.hits import SearchResult as SearchResult
    from namerank.data.names import read_names as read_names
    from namerank.data.nbest import read_nbest as read_nbest
    from namerank.data.pairs import read_pairs as read_pairs
    from namerank.data.records import Candidate as Candidate
    from namerank.data.records import Entry as Entry
    from namerank.data.records import NbestList as NbestList
    from namerank.data.records import Pair as Pair
    from namerank.data.records import Result as Result
    from namerank.data.writers import write_hits as write_hits
    from namerank.data.writers import write_lists as write_lists
    from namerank.data.writers import write_pairs as write_pairs
    from namerank.data.writers import write_results as write_results
    from namerank.eval import compare as compare
    from namerank.eval import evaluate as evaluate
    from namerank.eval.ablation_report import write_ablation as write_ablation
    from namerank.ready_made.catalogue import ready_made_models as ready_made_models
    from namerank.server import serve as serve

_NAMES = {
    "data.demo": "demo_pairs",
    "data.errors": "NamerankError",
    "data.hits": "Hit SearchResult",
    "data.names": "read_names",
    "data.nbest": "read_nbest",
    "data.pairs": "read_pairs",
    "ready_made.catalogue": "ready_made_models",
    "data.records": "Candidate Entry NbestList Pair Result",
    "data.writers": "write_hits write_lists write_pairs write_results",
    "eval": "compare evaluate",
    "eval.ablation_report": "write_ablation",
    "api.matcher": "Matcher",
    "api.name_index": "NameIndex",
    "api.reranker": "Reranker",
    "api.ablation": "ablate ablate_lists",
    "api.cross_validation": "cross_validate",
    "api.transliterator": "Transliterator",
    "api.warming": "warm_up",
    "server": "serve",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
