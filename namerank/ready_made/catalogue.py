"""Which ready-made models there are, their files, and what they were trained from."""

import gzip
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from namerank.data.bundled import BUNDLED_LEXICONS, ENGLISH_NAMES
from namerank.data.errors import NamerankError
from namerank.data.records import TrainingPair, occurrences_of, origin_of

MODELS = Path(__file__).parent / "models"  # written by scripts/train_ready_made_models.py
FOLDER = Path(__file__).parent / "corpora"
FIGURES = FOLDER / "figures.json"  # written by benchmarks/ready_made.py
NAMES_BY_ORIGIN = FOLDER / "origins.tsv.gz"
ORIGINS = Path(__file__).parent / "languages" / "origins.toml"
SCRIPTS = Path(__file__).parent / "languages" / "scripts.toml"
SEARCH_RULES = Path(__file__).parent / "languages" / "search.toml"

ENGLISH, AUTO = "en", "auto-en"
LANGUAGES = {
    "ru": "Russian",
    "zh": "Chinese",
    "ja": "Japanese",
    "ko": "Korean",
    "ar": "Arabic",
    "he": "Hebrew",
    "el": "Greek",
    "hi": "Hindi",
    "bn": "Bengali",
    "ka": "Georgian",
    "uk": "Ukrainian",
    "fa": "Persian",
    "hy": "Armenian",
    "th": "Thai",
}
NAMES = [name for code in LANGUAGES for name in (f"{ENGLISH}-{code}", f"{code}-{ENGLISH}")]

_WEAK_ACC, _WEAK_TOP10 = 0.3, 0.7  # a model under either is weak
_FEWEST_PAIRS = 50  # of an origin


@dataclass(frozen=True, kw_only=True)
class PeopleFigures:
    """On real people's full names, from another source than the model's."""

    names: int
    acc: float
    top10: float
    other_tool: str | None = None  # the best one on the same names
    other_acc: float | None = None


@dataclass(frozen=True, kw_only=True)
class ReadyMadeModel:
    """A model that needs no training data, with its figures."""

    name: str
    source: str
    target: str
    pairs: int
    held_out: int
    acc: float
    top10: float
    weak: bool
    people: PeopleFigures | None = None
    foreigners: PeopleFigures | None = None
    standards: tuple[str, ...] = ()
    origins: tuple[str, ...] = ()


def ready_made_models() -> list[ReadyMadeModel]:
    """The models that `Transliterator.load` takes by name. Listing them loads none.

    Each has its `name`, its `source` and `target` language, its `standards`, the `origins` that it
    knows, and the number of `pairs` that it learns from. `people` has its `acc` and `top10` on so
    many `names` of the language's own people, beside an `other_tool` and its `other_acc`.
    `foreigners` has the same for people from elsewhere. Either is None if no list was at hand. The
    model's own `acc` and `top10` are on so many `held_out` words. The first of these three that it
    has says whether it is `weak`.

    >>> [(model.name, model.standards) for model in ready_made_models()[:2]]
    [('en-ru', ()), ('ru-en', ('passport', 'bgn-pcgn', 'ala-lc'))]
    """
    figures = json.loads(FIGURES.read_bytes())
    return [_model(name, figures[name]) for name in NAMES]


def _model(name: str, figures: dict) -> ReadyMadeModel:
    import tomllib

    (source, target), (code, into_english) = languages_of(name), language_of(name)
    standards = tomllib.loads(language_file(code).read_text("utf-8")).get("standards", ())
    leading = figures.get("people") or figures.get("foreigners") or figures
    return ReadyMadeModel(
        name=name,
        source=source,
        target=target,
        weak=leading["acc"] < _WEAK_ACC or leading["top10"] < _WEAK_TOP10,
        standards=tuple(standards) if into_english else (),
        origins=tuple(figures.get("origins", ())),
        people=PeopleFigures(**figures["people"]) if "people" in figures else None,
        foreigners=PeopleFigures(**figures["foreigners"]) if "foreigners" in figures else None,
        **{key: figures[key] for key in ("pairs", "held_out", "acc", "top10")},
    )


def languages_of(name: str) -> tuple[str, str]:
    source, target = (LANGUAGES.get(code, "English") for code in name.split("-"))
    return source, target


def code_of(language: str) -> str | None:
    """None for English, and for a language that has no models."""
    return next((code for code, name in LANGUAGES.items() if name == language), None)


def packed_file(name: str) -> Path:
    return MODELS / f"{_known(name)}.xz"


def corpus_file(name: str) -> Path:
    return FOLDER / f"{_known(name)}.tsv.gz"


def _known(name: str) -> str:
    if name not in NAMES:
        raise NamerankError(f"there is no ready-made model {name!r}; {choices()}")
    return name


def language_of(name: str) -> tuple[str, bool]:
    """The code of the side that is not English, and whether it is the source."""
    source, target = name.split("-")
    return (source, True) if target == ENGLISH else (target, False)


def dictionary_file(code: str) -> Path:
    return FOLDER / f"names-{code}.tsv.gz"


def people_file(code: str) -> Path:
    return FOLDER / f"people-{code}.tsv.gz"


def language_file(code: str) -> Path:
    return Path(__file__).parent / "languages" / f"{code}.toml"


def lexicon_file() -> Path:
    return BUNDLED_LEXICONS[ENGLISH_NAMES]


def lexicons_of(name: str) -> list[str]:
    return [ENGLISH_NAMES] if name.endswith(f"-{ENGLISH}") else []


def ready_made_pairs(name: str) -> list[TrainingPair]:
    from namerank.data.pairs import read_pairs

    pairs = read_pairs(corpus_file(name), encoding="utf-8", origin_column="origin")
    return [
        TrainingPair(*pair, occurrences_of(pair), is_bundled=True, origin=origin_of(pair))
        for pair in pairs
    ]


def origins_of(pairs: Iterable[TrainingPair]) -> list[str]:
    """Those that a corpus has enough of to teach their spelling."""
    counts = Counter(pair.origin for pair in pairs if pair.origin)
    return sorted(origin for origin, count in counts.items() if count >= _FEWEST_PAIRS)


def rows_of(path: Path) -> Iterator[list[str]]:
    """The cells of a bundled table, below its header."""
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    return (line.split("\t") for line in lines[1:])


def choices() -> str:
    return f"choose en-XX or XX-en, where XX is one of {', '.join(LANGUAGES)}"
