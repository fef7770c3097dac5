"""Bringing what an earlier format saved up to date. No other module knows of earlier formats.

Each step takes the manifest of one format to that of the next, and the model ranks as it did.
"""

from collections.abc import Callable

from namerank.data.text.scripts import writing_system
from namerank.storage.state import InconsistentState, State


def migrate(manifest: State, version: int) -> None:
    """Change the manifest in place."""
    try:
        if version < FORMAT_VERSION and manifest["kind"] != "matcher":  # which is as in format 1
            for step in _STEPS[max(version, 1) - 1 :]:
                step(manifest["model"])
    except (LookupError, TypeError, AttributeError) as error:
        raise InconsistentState(f"a part of format {version} is invalid: {error}") from None


def migrate_index(manifest: State, version: int) -> None:
    for step in _INDEX_STEPS[max(version, 1) - 1 :]:
        step(manifest["model"])


def _from_format_1(model: State) -> None:
    """Such a model only folds, reads every letter that it knows, and prunes in fewer ways."""
    model["notation"] = dict.fromkeys(_NOTATION_OF_FORMAT_2, False)
    alphabet = model["alphabet"]
    scripts = sorted(set(map(writing_system, alphabet["letters"])) - {""})
    signs = "".join(c for c in alphabet["letters"] if not c.isalpha())
    passing = {"scripts": scripts, "signs": signs, "reads_numbers": not scripts, "taught": []}
    alphabet |= {"separators": "", "passing": passing}
    for generator in model["first_stage"]["generators"]:
        if pruning := generator["state"].get("pruning"):
            pruning |= {"ill_formed_cost": 0.0, "inner_beam": 0}


def _from_format_2(model: State) -> None:
    """The notation's switches become transforms, and the calibrators are gathered."""
    old = model["notation"]
    source, target = _source_transforms(old), _target_transforms(old)
    model["notation"] = {"source": source, "target": target, "keep_case": old["keep_case"]}
    if not old["unifies"]:  # it gets the variants only where it would have no answer
        variants = old | {"unifies": True, "marks": "", "dashes_lengthen": True}
        model["alphabet"]["fallback"] = _source_transforms(variants)
    model["written_form"] = model.pop("speller")
    for prefix in ("", "fast_"):
        calibrators = model[f"{prefix}calibrators"] = {}
        for order in ("reranker", "generator"):
            calibrator = model.pop(f"{prefix}{order}_calibrator", None)
            if calibrator and calibrator["ceiling"] < 1:  # or else it is only the prior
                calibrator["feature_weights"] = calibrator.pop("cue_weights")
                calibrators[order] = calibrator


def _source_transforms(old: State) -> list[State]:
    if old["source_symbols"]:
        return [{"name": "symbols", "argument": old["source_symbols"]["written"]}]
    small_i = "dotless i" if old["dotless_source"] else "evident dotless i"
    folding = ["fold keeping case"] if old["keep_case"] else [small_i, "fold source", "dotted i"]
    names = ["variants", *folding, "optional marks"] if old["unifies"] else ["fold source"]
    names += ["long vowels"] * old["dashes_lengthen"] + ["simplified"] * old["simplified"]
    names += ["spoken order"] * old["reorders"] + ["split kana"] * old["splits_kana"]
    return [{"name": name, "argument": old["marks"]} for name in names]


def _target_transforms(old: State) -> list[State]:
    symbols = old["target_symbols"] and old["target_symbols"]["written"]
    if symbols:
        moves = old["reorders"] and set(_LEADING_VOWELS).isdisjoint(symbols)
        names = ["symbols"] + ["spoken order"] * moves + ["join kana"] * old["splits_kana"]
    else:
        lowering = ["dotless i"] * old["dotless_target"] + ["fold target"]
        names = ["fold keeping case"] if old["keep_case"] else lowering
        names += ["spoken order"] * old["reorders"] + ["split kana"] * old["splits_kana"]
    return [{"name": name, "argument": symbols} for name in names]


_LEADING_VOWELS = "เแโใไເແໂໃໄᦵᦶᦷᦺꪵꪶꪹꪻꪼ"
_NOTATION_OF_FORMAT_2 = (
    *("keep_case", "source_symbols", "target_symbols", "unifies", "marks", "dashes_lengthen"),
    *("simplified", "dotless_source", "dotless_target", "reorders", "splits_kana"),
)
_STEPS: list[Callable[[State], None]] = [_from_format_1, _from_format_2]
FORMAT_VERSION = len(_STEPS) + 1
_INDEX_STEPS: list[Callable[[State], None]] = []
INDEX_FORMAT_VERSION = len(_INDEX_STEPS) + 1
