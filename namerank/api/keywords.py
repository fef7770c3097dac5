"""The constructors' keywords, for the studies that pass them on."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import TypedDict, TypeVar

from namerank.data.records import FilePath
from namerank.plugins import FeatureGroup, Generator
from namerank.settings import Definition, TrainingOptions, definitions

Study = TypeVar("Study", bound=Callable[..., object])


class RerankerKeywords(TypedDict, total=False):
    lexicons: Sequence[FilePath] | FilePath
    lexicon_encoding: str | None
    features: Sequence[str | FeatureGroup] | None
    extra_features: Sequence[str | FeatureGroup]
    without: Sequence[str]
    jobs: int | None
    scheduler: str | None
    seed: int
    effort: str
    words: str
    source_symbols: bool
    target_symbols: bool
    keep_case: bool
    aligner: str
    min_operation_count: int
    beam: int | None
    generator_epochs: int | None
    tuning: str
    update: str
    edit_order: int
    mira_k: int
    mira_c: float
    memm_templates: str
    cv_type: int
    letter_classes: str | None
    rerank: bool
    cross_fit_folds: int
    epochs: int
    margin: float
    warm_start: bool


class TransliteratorKeywords(RerankerKeywords, total=False):
    generators: Sequence[str | Generator]
    start_from: str | None


def with_keywords_of(estimator: type) -> Callable[[Study], Study]:
    """Show `help` and notebooks what the classes above show a type checker.

    The estimator's keywords take the place of `**options`, in the signature and the docstring.
    """
    keywords = inspect.signature(estimator).parameters

    def decorate(study: Study) -> Study:
        signature = inspect.signature(study)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        study.__signature__ = signature.replace(parameters=[*own, *keywords.values()])  # type: ignore[attr-defined]
        described = describe_keywords(map(definitions(TrainingOptions).__getitem__, keywords))
        study.__doc__ = re.sub(r" *\*\*options:.*\n", described, inspect.getdoc(study) or "")
        return study

    return decorate


def describe_keywords(options: Iterable[Definition], indent: str = "    ") -> str:
    """The lines under a docstring's `Args:`."""
    lines = []
    for keyword, _, _, option in options:
        text = f"{keyword}: {option.help_with_range}"
        if option.choices:
            text += f" One of {option.allowed}."
        lines += textwrap.wrap(text, 100, initial_indent=indent, subsequent_indent=f"{indent}    ")
    return "".join(f"{line}\n" for line in lines)
