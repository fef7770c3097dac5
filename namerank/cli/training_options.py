"""The options of training, as keywords for `Transliterator` and `Reranker`."""

from typing import Annotated, Any

from typer import Option

from namerank.cli.arguments import Jobs, Scheduler, Seed
from namerank.settings import CHOICES, Settings

_DEFAULT = Settings()


def _choice(setting: str, help: str) -> Any:
    return Option(metavar="|".join(map(str, CHOICES[setting])), help=help)


def _number(help: str) -> Any:
    return Option(metavar="N", help=help)


def _names(given: list[str] | None) -> list[str]:
    return [name.strip() for each in given or () for name in each.split(",") if name.strip()]


def reranker_options(
    lexicon: Annotated[
        list[str] | None,
        Option(metavar="FILE|wordfreq:LANG", help="Known target words. May be repeated."),
    ] = None,
    lexicon_encoding: Annotated[
        str | None, Option(metavar="NAME", help="The lexicons' encoding. By default, detected.")
    ] = None,
    features: Annotated[
        list[str] | None, Option(metavar="GROUP,...", help="Use only these feature groups.")
    ] = None,
    extra_features: Annotated[
        list[str] | None, Option(metavar="GROUP,...", help="Add groups of your own.")
    ] = None,
    without: Annotated[
        list[str] | None, Option(metavar="GROUP,...", help="Leave out these feature groups.")
    ] = None,
    cross_fit_folds: Annotated[
        int, _number("Folds that the reranker's training lists are made in.")
    ] = _DEFAULT.cross_fit_folds,
    epochs: Annotated[int, _number("The reranker's epochs, at most.")] = _DEFAULT.epochs,
    margin: Annotated[float, _number("By which a reference must win.")] = _DEFAULT.margin,
    warm_start: Annotated[
        bool, Option(help="Fit the numeric weights by softmax before the perceptron.")
    ] = _DEFAULT.warm_start,
    seed: Seed = _DEFAULT.seed,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> dict[str, Any]:
    options = dict(locals())
    options["lexicons"] = options.pop("lexicon") or ()
    options["features"] = _names(features) if features else None
    return options | {"extra_features": _names(extra_features), "without": _names(without)}


def generator_options(
    generator: Annotated[
        list[str] | None,
        Option(metavar="phrase|edit|memm", help="Repeat it to combine them.  [default: phrase]"),
    ] = None,
    aligner: Annotated[str, _choice("aligner", "How pairs are aligned.")] = _DEFAULT.aligner,
    min_operation_count: Annotated[
        int, _number("Drop rarer operations, and the pairs that need them.")
    ] = _DEFAULT.min_operation_count,
    beam: Annotated[int | None, _number("Hypotheses kept at each source letter.")] = None,
    generator_epochs: Annotated[int | None, _number("A generator's epochs, at most.")] = None,
    tuning: Annotated[str, _choice("tuning", "Phrase: how weights are learned.")] = _DEFAULT.tuning,
    update: Annotated[str, _choice("update", "Edit: the learning rule.")] = _DEFAULT.update,
    edit_order: Annotated[int, _number("Edit: the longest n-gram.")] = _DEFAULT.edit_order,
    mira_k: Annotated[int, _number("Edit: MIRA's rivals a name.")] = _DEFAULT.mira_k,
    mira_c: Annotated[float, _number("Edit: MIRA's slack.")] = _DEFAULT.mira_c,
    memm_templates: Annotated[
        str, Option(metavar="f1,...", help="MEMM: the n-gram templates.")
    ] = _DEFAULT.memm_templates,
    cv_type: Annotated[
        int, _choice("cv_type", "MEMM: the consonant-vowel features; 0 for none.")
    ] = _DEFAULT.cv_type,
    letter_classes: Annotated[
        str | None, Option(metavar="FILE", help="MEMM and fixed points: classes of letters.")
    ] = None,
    rerank: Annotated[bool, Option(help="Train the reranker too.")] = _DEFAULT.rerank,
) -> dict[str, Any]:
    options = dict(locals())
    options["generators"] = _names(options.pop("generator")) or ["phrase"]
    return options
