"""What the charts share. matplotlib is optional, so it is imported only to draw."""

import importlib.util
from pathlib import Path
from typing import TYPE_CHECKING

from namerank.data.errors import NamerankError
from namerank.data.io.output import atomic_output
from namerank.data.records import FilePath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE, RUST = "#1f5a96", "#b5541c"
NO_PLOTS = (
    "the chart needs matplotlib, which comes with namerank's extra `plots`. "
    'Run pip install ".[plots]" in the checkout, or pip install matplotlib.'
)


def can_plot() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def require_plots() -> None:
    if not can_plot():
        raise NamerankError(NO_PLOTS)


def chart_format(path: FilePath) -> str:
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in ("png", "svg", "pdf"):
        raise NamerankError.at(path, None, "name the chart's file with .png, .svg or .pdf")
    return format


def new_figure(width: float, height: float) -> "Figure":
    """A figure of its own, which leaves pyplot and its backend to the caller."""
    require_plots()
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def write_chart(figure: "Figure", path: FilePath) -> None:
    format = chart_format(path)
    with atomic_output(path) as file:
        figure.savefig(file, format=format, dpi=300)
