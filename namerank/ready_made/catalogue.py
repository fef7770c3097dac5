"""Which ready-made models there are, and the corpora that they are built from."""

import json
from dataclasses import dataclass
from pathlib import Path

from namerank.data.errors import NamerankError
from namerank.data.records import TrainingPair, occurrences_of

FOLDER = Path(__file__).parent / "corpora"
FIGURES = FOLDER / "figures.json"  # written by benchmarks/ready_made.py
LEXICON = FOLDER / "lexicon-en.tsv.gz"

ENGLISH = "en"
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


@dataclass(frozen=True, kw_only=True)
class ReadyMadeModel:
    """A model that needs no training data, with its figures on names held out from its own."""

    name: str
    source: str
    target: str
    pairs: int
    held_out: int
    acc: float
    top10: float
    weak: bool


def ready_made_models() -> list[ReadyMadeModel]:
    """The models that `Transliterator.load` takes by name. Listing them builds none.

    Each has its `name`, its `source` and `target` language, the number of `pairs` that it learns
    from, its `acc` and `top10` on so many `held_out` names, and whether those make it `weak`.

    >>> [(model.name, model.target) for model in ready_made_models()[:2]]
    [('en-ru', 'Russian'), ('ru-en', 'English')]
    """
    figures = json.loads(FIGURES.read_bytes())
    return [_model(name, figures[name]) for name in NAMES]


def _model(name: str, figures: dict) -> ReadyMadeModel:
    source, target = languages_of(name)
    measured = {key: figures[key] for key in ("pairs", "held_out", "acc", "top10")}
    weak = figures["acc"] < _WEAK_ACC or figures["top10"] < _WEAK_TOP10
    return ReadyMadeModel(name=name, source=source, target=target, weak=weak, **measured)


def languages_of(name: str) -> tuple[str, str]:
    source, target = (LANGUAGES.get(code, "English") for code in name.split("-"))
    return source, target


def corpus_file(name: str) -> Path:
    if name not in NAMES:
        raise NamerankError(f"there is no ready-made model {name!r}; {choices()}")
    return FOLDER / f"{name}.tsv.gz"


def lexicon_files(name: str) -> list[Path]:
    return [LEXICON] if name.endswith(f"-{ENGLISH}") else []


def ready_made_pairs(name: str) -> list[TrainingPair]:
    from namerank.data.pairs import read_pairs

    pairs = read_pairs(corpus_file(name), encoding="utf-8")
    return [TrainingPair(*pair, occurrences_of(pair), is_bundled=True) for pair in pairs]


def choices() -> str:
    return f"choose en-XX or XX-en, where XX is one of {', '.join(LANGUAGES)}"
