"""Looking inside a model."""

import re
from typing import Any

from namerank.features.words import WordLayout
from namerank.model.model import Model
from namerank.orthography.notation import Notation

_WHOLE_WORD = re.compile(r"\b(word|spelling)(\[[-+]\d\])?=[^=]*")  # in a feature's name


def inspect(model: Model, top: int) -> dict[str, Any]:
    stage, record = model.first_stage.combination, model.record
    numeric = model.ranker.numeric if model.ranker else {}
    chosen = {"generators": list(stage.generators), "groups": [g.name for g in model.groups]}
    weights = {
        f"{name} generator": [list(each) for each in generator.top_weights(top)]
        for name, generator in stage.generators.items()
    }
    if len(stage.generators) > 1:
        weights["combination"] = list(
            map(list, zip(stage.generators, stage.weights.tolist(), strict=True))
        )
    if full_names := model.first_stage.full_names:
        weights["full names"] = [list(each) for each in full_names.top_weights()[:top]]
    if model.ranker:
        chosen["epoch picked"] = model.ranker.epoch  # type: ignore[assignment]
        largest = sorted(numeric.items(), key=lambda item: -abs(item[1]))[:top]
        weights["reranker, numeric"] = [[f"{g}: {name}", weight] for (g, name), weight in largest]
        weights["reranker, indicators"] = [
            [f"{group}: {_with_written_words(group, name, model.notation)}", weight]
            for group, name, weight in record["indicators"][:top]
        ]
    return {
        "settings": chosen | record["settings"],
        "data": record["data"],
        "weights": model.notation.with_symbols(weights),
    }


def _with_written_words(group: str, feature: str, notation: Notation) -> str:
    """Whole words get their transforms undone. Pieces of words stay in the model's letters."""

    def written(cell: re.Match[str]) -> str:
        return (notation.source if cell[1] == "word" else notation.target).undo(cell[0])

    return _WHOLE_WORD.sub(written, feature) if group == WordLayout.name else feature
