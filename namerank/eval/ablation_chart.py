"""The ablation chart: each group's effect on ACC, with its 95% interval."""

from collections.abc import Mapping
from statistics import median_low
from typing import TYPE_CHECKING, Any

from namerank.eval.ablation_markup import printable
from namerank.eval.charts import BLUE, RUST, new_figure

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANELS = {"without": "Group left out", "only": "Group alone"}
_SIGNIFICANCE = 0.05
_POINTS = 100
_LONGEST_LABEL = 32
# A row is off the scale if it reaches so many times as far as the usual row, and so many points.
_FAR_TIMES, _FAR_POINTS = 5, 2.0
_DOT: dict[str, Any] = {"color": BLUE, "marker": "o", "markersize": 4.5, "linestyle": ""}
_ALL_LINE: dict[str, Any] = {"color": "0.15", "linewidth": 0.8}
_GENERATOR_LINE: dict[str, Any] = {"color": RUST, "linewidth": 1, "linestyle": "--"}


def ablation_chart(table: "pd.DataFrame") -> "Figure":
    rows = {row.setting: row for row in table.itertuples()}
    by_loss = table.sort_values("acc_diff", kind="stable")["setting"]
    groups = list(
        dict.fromkeys(
            setting.removeprefix(f"{kind}:")
            for kind in _PANELS
            for setting in by_loss
            if setting.startswith(f"{kind}:")
        )
    )
    figure = new_figure(7, 1.4 + 0.21 * max(len(groups), 3))
    panels = figure.subplots(1, len(_PANELS), sharey=True)
    for axes, (kind, title) in zip(panels, _PANELS.items(), strict=True):
        settings = enumerate(f"{kind}:{group}" for group in groups)
        shown = {position: rows[setting] for position, setting in settings if setting in rows}
        _draw_effects(axes, shown, rows.get("generator") if kind == "only" else None)
        _style_panel(axes, title)
    panels[0].set_yticks(range(len(groups)), list(map(_label, groups)), parse_math=False)
    panels[0].set_ylim(max(len(groups), 1) - 0.4, -0.6)
    _add_legend(figure, rows)
    return figure


def _draw_effects(axes: "Axes", rows: Mapping[int, Any], generator: Any) -> None:
    """One large effect would squash the others to dots, so it is written out at the edge."""
    axes.axvline(0, **_ALL_LINE)
    reaches = [_POINTS * max(-row.acc_low, row.acc_high) for row in rows.values()]
    limit = max(_FAR_TIMES * median_low([each for each in reaches if each] or [0]), _FAR_POINTS)
    if generator:
        axes.axvline(_POINTS * generator.acc_diff, **_GENERATOR_LINE)
        limit = max(limit, 2 * _POINTS * abs(generator.acc_diff))
    for position, row in rows.items():
        filling = BLUE if row.acc_p < _SIGNIFICANCE else "white"
        style: dict[str, Any] = {**_DOT, "markerfacecolor": filling}
        effect, low, high = (_POINTS * each for each in (row.acc_diff, row.acc_low, row.acc_high))
        if abs(effect) > limit:
            text = f"{effect:+.1f} ({low:+.1f} to {high:+.1f}), off the scale".replace("-", "−")
            _draw_at_edge(axes, position, text, style, is_loss=effect < 0)
        else:
            axes.plot([low, high], [position] * 2, "|-", color=BLUE, linewidth=1, markersize=4)
            axes.plot(effect, position, **style)


def _draw_at_edge(
    axes: "Axes", position: int, text: str, style: dict[str, Any], *, is_loss: bool
) -> None:
    edge, inward, arrow, side = (
        (0.015, 0.045, "<", "left") if is_loss else (0.985, 0.955, ">", "right")
    )
    across = axes.get_yaxis_transform()  # x as a share of the panel, so the scale stays
    style = {**style, "marker": arrow}
    axes.plot(edge, position, transform=across, scalex=False, **style)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    font: dict[str, Any] = {"color": BLUE, "fontsize": 8, "ha": side, "va": "center"}
    axes.text(inward, position, text, transform=across, bbox=backing, **font)


def _style_panel(axes: "Axes", title: str) -> None:
    axes.set_title(title, fontsize=10)
    axes.set_xlabel("ACC minus that of all groups\n(points, with 95% interval)", fontsize=8.5)
    axes.locator_params(axis="x", nbins=6, steps=[1, 2, 5, 10])
    axes.tick_params(labelsize=8.5)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", color="0.92", linewidth=0.6)
    axes.spines[["top", "right", "left"]].set_visible(False)


def _add_legend(figure: "Figure", rows: Mapping[str, Any]) -> None:
    from matplotlib.lines import Line2D

    styles = {
        f"p < {_SIGNIFICANCE}": _DOT,
        f"p ≥ {_SIGNIFICANCE}": {**_DOT, "markerfacecolor": "white"},
        f"all groups (ACC {_POINTS * rows['all'].acc:.1f}%)": _ALL_LINE,
    }
    if "generator" in rows:
        styles[f"generator (ACC {_POINTS * rows['generator'].acc:.1f}%)"] = _GENERATOR_LINE
    handles = [Line2D([], [], label=label, **style) for label, style in styles.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False, fontsize=8.5)


def _label(group: str) -> str:
    """A character that the font lacks is spelled as its code, since empty boxes all look alike."""
    from matplotlib import font_manager

    glyphs = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    known = glyphs.get_charmap()
    label = "".join(each if ord(each) in known else ascii(each)[1:-1] for each in printable(group))
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[-half:]}"
