"""The flags of training, made from the definitions in `namerank.settings`."""

import inspect
from collections.abc import Callable, Sequence
from typing import Annotated, Any

from typer import Option

from namerank.settings import Definition, MatcherSettings, TrainingOptions, definitions

_TRAINING = definitions(TrainingOptions)


def flag_for(keyword: str) -> Any:
    """One of training's flags, for another command that takes it too."""
    return _flag(_TRAINING[keyword])


def _flag(definition: Definition) -> Any:
    option, help = definition.option, definition.option.help_with_range
    if definition.type is bool:
        return Option(help=help) if definition.default else Option(definition.flag, help=help)
    if option.repeated:
        help += " May be repeated."
        help += f"  [default: {','.join(definition.default)}]" if definition.default else ""
    metavar = "|".join(map(str, option.choices)) or option.metavar
    return Option(definition.flag, metavar=metavar, help=help)


def _value(definition: Definition, given: Any) -> Any:
    if not definition.option.repeated:
        return given
    if not given:
        return definition.default
    if definition.option.commas:
        given = [name.strip() for each in given for name in each.split(",") if name.strip()]
    return tuple(given) or definition.default or ()


def _bundle(options: Sequence[Definition]) -> Callable[..., dict[str, Any]]:
    """A function that takes these flags, and gives them as a constructor's keywords."""

    def keywords(**given: Any) -> dict[str, Any]:
        return {
            each.keyword: _value(each, given.get(each.keyword, each.default)) for each in options
        }

    parameters = []
    for each in options:
        repeated = each.option.repeated
        parameters.append(
            inspect.Parameter(
                each.keyword,
                inspect.Parameter.KEYWORD_ONLY,
                default=None if repeated else each.default,
                annotation=Annotated[list[str] | None if repeated else each.type, _flag(each)],
            )
        )
    keywords.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return keywords


reranker_flags = _bundle([each for each in _TRAINING.values() if not each.option.of_generator])
generator_flags = _bundle([each for each in _TRAINING.values() if each.option.of_generator])
matcher_flags = _bundle(list(definitions(MatcherSettings).values()))
