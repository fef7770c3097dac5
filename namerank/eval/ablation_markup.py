"""The ablation table in Markdown and LaTeX."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from namerank.eval.measures import MEASURES

if TYPE_CHECKING:
    import pandas as pd

_MARKDOWN_HEADER = ("Setting", "ACC", "Mean F", "MRR", "MAP_ref", "ΔACC", "95% interval", "p")
_MARKDOWN_ESCAPES = str.maketrans({character: f"\\{character}" for character in "\\`*_[]<>|&~$"})
_LATEX_HEADER = (
    *("Setting", "ACC", "Mean F", "MRR", r"MAP$_\mathrm{ref}$"),
    *(r"$\Delta$ACC", r"95\% interval", "$p$"),
)
_LATEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def markdown_table(table: "pd.DataFrame") -> str:
    rows = [
        _MARKDOWN_HEADER,
        ["---", *["---:"] * (len(_MARKDOWN_HEADER) - 1)],
        *(_cells(row, _MARKDOWN_ESCAPES, str) for row in table.itertuples()),
    ]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in rows)


def latex_table(table: "pd.DataFrame") -> str:
    lines = [
        r"% Needs \usepackage{booktabs}.",
        rf"\begin{{tabular}}{{l{'r' * (len(_LATEX_HEADER) - 1)}}}",
        r"\toprule",
        _latex_row(_LATEX_HEADER),
    ]
    for _, section in groupby(table.itertuples(), key=_kind_of_setting):
        lines.append(r"\midrule")
        lines += [_latex_row(_cells(row, _LATEX_ESCAPES, "${}$".format)) for row in section]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def printable(text: str) -> str:
    """Spell out line breaks and other characters that would not show."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _cells(row: Any, escapes: dict[int, str], as_number: Callable[[str], str]) -> list[str]:
    setting = printable(row.setting).translate(escapes)
    measures = [f"{getattr(row, measure):.3f}" for measure in MEASURES]
    if row.setting == "all":
        return [setting, *measures, "", "", ""]
    difference = f"{row.acc_diff:+z.3f}"
    interval = f"[{row.acc_low:+z.3f}, {row.acc_high:+z.3f}]"
    p = "<0.001" if row.acc_p < 0.001 else f"{row.acc_p:.3f}"
    return [setting, *measures, *map(as_number, (difference, interval, p))]


def _kind_of_setting(row: Any) -> str:
    kind, separator, _ = row.setting.partition(":")
    return kind if separator else ""


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"
