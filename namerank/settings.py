"""Every option of training, once: its type, default, range and help.

The commands' flags are made from these definitions. So are the constructors' docstrings and the
tables in docs/reference/python.md, by `python -m scripts.write_options`.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Annotated, Any, NamedTuple, TypedDict, get_args

from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.plugins import FeatureGroup, Generator

N_BEST = 10  # candidates that a name gets
REVIEW_BELOW = 0.5  # the confidence under which `table` marks an answer
THRESHOLD = 0.5  # the least probability of a hit that `search` gives
TOP_WEIGHTS = 20  # that `inspect` shows of each kind
VALIDATION_FOLDS = 10
HOST, PORT = "127.0.0.1", 8000  # the server's


class Option(NamedTuple):
    help: str
    choices: tuple[str | int, ...] = ()
    range: tuple[float, float] | None = None
    metavar: str = "N"  # what stands for the value after the flag, unless there are choices
    flag: str = ""  # where it is not the keyword
    repeated: bool = False  # the value is a list, and the flag may be given again
    commas: bool = False  # and one flag may give several values
    of_generator: bool = False  # so the commands for other systems' lists lack the flag

    @property
    def allowed(self) -> str:
        """The choices or the range in words, or an empty string."""
        if self.range is None:
            return ", ".join(map(str, self.choices))
        return " to ".join(f"{x:,}" if isinstance(x, int) else f"{x:g}" for x in self.range)

    @property
    def help_with_range(self) -> str:
        return f"{self.help} From {self.allowed}." if self.range else self.help


class Definition(NamedTuple):
    keyword: str
    type: Any
    default: Any
    option: Option

    @property
    def flag(self) -> str:
        return self.option.flag or f"--{self.keyword.replace('_', '-')}"

    def checked(self, value: Any) -> Any:
        """The value as a plain Python one, which a model file can hold."""
        if isinstance(value, Real) and type(value) not in (bool, int, float):  # numpy's, say
            value = int(value) if isinstance(value, Integral) else float(value)
        option, fault = self.option, f"{self.flag} cannot be {value!r}"
        if option.choices and value not in option.choices:
            raise NamerankError(f"{fault}; choose from {option.allowed}")
        if not isinstance(value, int | float if self.type is float else self.type):
            raise NamerankError(f"{fault}; its default is {self.default!r}")
        if option.range and value is not None and not option.range[0] <= value <= option.range[1]:
            raise NamerankError(f"{fault}; use {option.allowed}")
        return value


def definitions(options: type) -> dict[str, Definition]:
    """The options of one of the classes below, by keyword."""
    found = {}
    for field in fields(options):
        kind, option = get_args(field.type)
        found[field.name] = Definition(field.name, kind, field.default, option)
    return found


def listed(given: Any) -> list[Any]:
    """A list, also where a user gave its one item bare."""
    bare = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    return [given] if bare else list(given)


def _check(options: object, defined_in: type) -> None:
    for keyword, definition in definitions(defined_in).items():
        object.__setattr__(options, keyword, definition.checked(getattr(options, keyword)))


def _of_generator(help: str, **details: Any) -> Option:
    return Option(help, of_generator=True, **details)


def _of_groups(help: str) -> Option:
    return Option(help, metavar="GROUP,...", repeated=True, commas=True)


class SymbolKeywords(TypedDict):
    """The keywords that tell a reader which sides are spaced symbols."""

    source_symbols: bool
    target_symbols: bool


_SEED = Option("The same seed and data give the same result.", range=(0, 2**32 - 1))
_EPOCHS = (1, 1000)
_EDIT_ORDERS = (0, 4)  # the search remembers four target letters


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that a model records, and `inspect` shows."""

    seed: Annotated[int, _SEED] = 0
    effort: Annotated[
        str,
        Option(
            "With best, larger networks are trained for longer: more accurate, and far slower.",
            choices=("normal", "best"),
        ),
    ] = "normal"

    words: Annotated[
        str,
        Option(
            "Take full names word by word, or as one string. auto goes word by word if the "
            "training pairs have full names.",
            choices=("auto", "apart", "whole"),
        ),
    ] = "auto"
    source_symbols: Annotated[
        bool, Option("The sources are symbols with spaces between them, such as phones.")
    ] = False
    target_symbols: Annotated[
        bool, Option("The targets are symbols with spaces between them, such as phones.")
    ] = False
    keep_case: Annotated[
        bool, Option("Letter case carries meaning, so nothing is folded or recased.")
    ] = False
    aligner: Annotated[
        str, _of_generator("How pairs are aligned.", choices=("em", "fixed-point", "straight-line"))
    ] = "em"
    min_operation_count: Annotated[
        int, _of_generator("Drop rarer operations, and the pairs that need them.", range=(1, 10**9))
    ] = 1
    beam: Annotated[
        int | None,
        _of_generator(
            "Hypotheses kept at each source letter. By default, the generator's own number.",
            range=(1, 10_000),
        ),
    ] = None
    generator_epochs: Annotated[
        int | None,
        _of_generator("A generator's epochs, at most. By default, its own number.", range=_EPOCHS),
    ] = None
    tuning: Annotated[
        str,
        _of_generator(
            "Phrase decoder: its features, and how their weights are learned.",
            choices=("mert", "hybrid", "indicator"),
        ),
    ] = "mert"
    update: Annotated[
        str, _of_generator("Edit model: the learning rule.", choices=("perceptron", "mira"))
    ] = "mira"
    edit_order: Annotated[
        int, _of_generator("Edit model: the longest n-gram.", range=_EDIT_ORDERS)
    ] = 3
    mira_k: Annotated[
        int, _of_generator("Edit model: MIRA's K, the rivals of each name.", range=(1, 50))
    ] = 20
    mira_c: Annotated[
        float,
        _of_generator("Edit model: MIRA's C, the largest step for one rival.", range=(1e-12, 1e12)),
    ] = 1.0
    memm_templates: Annotated[
        str, _of_generator("MEMM: the n-gram templates, with commas between.", metavar="f1,...")
    ] = "f1,f2,f3,f4,f5,f6,f7,f8"
    cv_type: Annotated[
        int, _of_generator("MEMM: the consonant-vowel features; 0 for none.", choices=(0, 1, 2, 3))
    ] = 3
    letter_classes: Annotated[
        str | None,
        _of_generator("MEMM and fixed points: a file of letters with classes.", metavar="FILE"),
    ] = None
    rerank: Annotated[bool, _of_generator("Train the reranker too.")] = True

    cross_fit_folds: Annotated[
        int,
        Option("Folds that the reranker's training lists are made in, at most.", range=(2, 100)),
    ] = 5
    epochs: Annotated[
        int, Option("The reranker's epochs, at most; the dev names pick one.", range=_EPOCHS)
    ] = 6
    margin: Annotated[
        float, Option("By which a reference must beat worse candidates.", range=(0, 10**6))
    ] = 2.0
    warm_start: Annotated[
        bool, Option("Fit the numeric weights by softmax before the perceptron.")
    ] = True

    def __post_init__(self) -> None:
        _check(self, Settings)

    @property
    def symbols(self) -> SymbolKeywords:
        return {"source_symbols": self.source_symbols, "target_symbols": self.target_symbols}


@dataclass(frozen=True, kw_only=True)
class TrainingOptions(Settings):
    """The settings, with the parts that a model is made of and where it is trained."""

    generators: Annotated[
        Sequence[str | Generator],
        _of_generator(
            "What proposes candidates: phrase, edit, memm or a plugin. Several are combined.",
            metavar="phrase|edit|memm",
            flag="--generator",
            repeated=True,
            commas=True,
        ),
    ] = ("phrase",)
    start_from: Annotated[
        str | None,
        _of_generator(
            "A ready-made model, such as en-ru, to borrow from as far as that helps.",
            metavar="NAME",
            flag="--with",
        ),
    ] = None
    lexicons: Annotated[
        Sequence[FilePath] | FilePath,
        Option(
            "Known target words: files, names:en for names in English, or wordfreq:LANG.",
            metavar="FILE|names:en|wordfreq:LANG",
            flag="--lexicon",
            repeated=True,
        ),
    ] = ()
    lexicon_encoding: Annotated[
        str | None, Option("The lexicons' encoding. By default, detected.", metavar="NAME")
    ] = None
    features: Annotated[
        Sequence[str | FeatureGroup] | None,
        _of_groups("The only feature groups to use. By default, all that apply."),
    ] = None
    extra_features: Annotated[
        Sequence[str | FeatureGroup],
        _of_groups("Feature groups of your own to add."),
    ] = ()
    without: Annotated[Sequence[str], _of_groups("Feature groups to leave out.")] = ()
    jobs: Annotated[int | None, Option("Threads. By default, one for each core.")] = None
    scheduler: Annotated[
        str | None, Option("The address of a Dask cluster to work on.", metavar="ADDRESS")
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for keyword, definition in definitions(TrainingOptions).items():
            value = getattr(self, keyword)
            if definition.option.repeated and value is not definition.default:
                object.__setattr__(self, keyword, listed(value))

    @property
    def settings(self) -> Settings:
        return Settings(**{keyword: getattr(self, keyword) for keyword in definitions(Settings)})


@dataclass(frozen=True, kw_only=True)
class MatcherSettings:
    mode: Annotated[
        str, Option("What the training rows hold.", choices=("pairs", "classes", "ranking"))
    ] = "pairs"
    order: Annotated[
        int | None, Option("The longest n-gram. By default, the mode's own.", range=_EDIT_ORDERS)
    ] = None
    epochs: Annotated[
        int | None, Option("Passes over the rows. By default, the mode's own.", range=_EPOCHS)
    ] = None
    seed: Annotated[int, _SEED] = 0

    def __post_init__(self) -> None:
        _check(self, MatcherSettings)
