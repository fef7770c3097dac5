"""The chart of accuracy against the share of names accepted."""

from typing import TYPE_CHECKING

from namerank.eval.calibration import Predictions
from namerank.eval.charts import BLUE, RUST, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKED = (0.9, 0.7, 0.5, 0.3)
_LABEL_WIDTH = 0.06  # as a share of the axis


def acceptance_chart(predictions: Predictions) -> "Figure":
    figure = new_figure(6, 4)
    axes = figure.subplots()
    kind = predictions.kind if predictions.kind == "confidence" else "first candidate's probability"
    share, acc, expected = predictions.curve()
    axes.plot(share, acc, color=BLUE, marker="o", markevery=[-1], markersize=4, label="ACC")
    axes.plot(share, expected, color=RUST, linewidth=1, linestyle="--", label=f"mean {kind}")
    _mark_thresholds(axes, predictions)
    error = predictions.calibration_error()
    axes.set_title(f"{predictions.names:,} names; calibration error {error:.3f}", fontsize=10)
    axes.set_xlabel(f"Share of names accepted, by falling {kind}", fontsize=8.5)
    axes.set_ylabel("ACC of the accepted names", fontsize=8.5)
    axes.set(xlim=(0, 1.02), ylim=(0, 1.05))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:.0%}")
    axes.tick_params(labelsize=8.5)
    axes.grid(color="0.92", linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8.5)
    return figure


def _mark_thresholds(axes: "Axes", predictions: Predictions) -> None:
    free = 0.0
    for threshold, _, share, acc in map(predictions.accepting, _MARKED):
        if acc is not None and share >= free:
            axes.plot(share, acc, "o", color=BLUE, markersize=4.5)
            label = f"≥ {threshold}"
            axes.annotate(label, (share, acc), (4, 5), textcoords="offset points", fontsize=8.5)
            free = share + _LABEL_WIDTH
