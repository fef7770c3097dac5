"""Every training option and its default."""

from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from namerank.data.errors import NamerankError

CHOICES: dict[str, tuple[Any, ...]] = {
    "aligner": ("em", "fixed-point", "straight-line"),
    "tuning": ("mert", "hybrid", "indicator"),
    "update": ("perceptron", "mira"),
    "cv_type": (0, 1, 2, 3),
}
_RANGES: dict[str, tuple[float, float]] = {
    "seed": (0, 2**32 - 1),
    "cross_fit_folds": (2, 100),
    "epochs": (1, 1000),
    "margin": (0, 1e6),
    "beam": (1, 10_000),
    "min_operation_count": (1, 1e9),
    "generator_epochs": (1, 1000),
    "edit_order": (0, 4),
    "mira_k": (1, 50),
    "mira_c": (1e-12, 1e12),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    seed: int = 0

    # Generation
    aligner: str = "em"
    min_operation_count: int = 1  # rarer operations go, with the pairs that need them
    beam: int | None = None  # None: the generator's own choice
    generator_epochs: int | None = None  # at most; None: the generator's own choice
    tuning: str = "mert"
    update: str = "mira"
    edit_order: int = 3
    mira_k: int = 20
    mira_c: float = 1.0
    memm_templates: str = "f1,f2,f3,f4,f5,f6,f7,f8"
    cv_type: int = 3
    letter_classes: str | None = None  # a file

    # Reranking
    rerank: bool = True
    cross_fit_folds: int = 5
    epochs: int = 6  # at most; the dev set picks one
    margin: float = 2.0
    warm_start: bool = True

    def __post_init__(self) -> None:
        for field in fields(self):
            value, flag = getattr(self, field.name), f"--{field.name.replace('_', '-')}"
            if isinstance(value, Real) and type(value) not in (bool, int, float):  # numpy's, say
                value = int(value) if isinstance(value, Integral) else float(value)
                object.__setattr__(self, field.name, value)
            allowed = field.type | int if field.type is float else field.type
            if not isinstance(value, allowed):  # type: ignore[arg-type]
                raise NamerankError(f"{flag} cannot be {value!r}; its default is {field.default!r}")
            if field.name in CHOICES and value not in CHOICES[field.name]:
                valid = ", ".join(map(str, CHOICES[field.name]))
                raise NamerankError(f"{flag} cannot be {value!r}; choose from {valid}")
            if field.name in _RANGES and value is not None:
                low, high = _RANGES[field.name]
                if not low <= value <= high:
                    raise NamerankError(f"{flag} cannot be {value}; use {low:g} to {high:g}")
