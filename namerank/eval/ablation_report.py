"""The table of a feature ablation, and its four files."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from namerank.data.errors import NamerankError
from namerank.data.io.output import check_writable, write_text
from namerank.data.records import FilePath
from namerank.eval.ablation_chart import ablation_chart
from namerank.eval.ablation_markup import latex_table, markdown_table
from namerank.eval.bootstrap import paired_bootstrap
from namerank.eval.charts import NO_PLOTS, can_plot, write_chart
from namerank.eval.measures import MEASURES
from namerank.eval.scores import Scores

if TYPE_CHECKING:
    import pandas as pd


def ablation_table(scores: Mapping[str, Scores], seed: int = 0) -> "pd.DataFrame":
    """A row for each setting: `generator`, `all`, `without:GROUP` or `only:GROUP`.

    After the four measures come, for each, `_diff` (the setting minus `all`), its 95% interval
    from `_low` to `_high`, and `_p`.
    """
    import pandas as pd

    if "all" not in scores:
        raise NamerankError("the ablation has no setting 'all' to compare the others with. Add it.")
    rows = []
    for setting, setting_scores in scores.items():
        comparisons = paired_bootstrap(scores["all"], setting_scores, seed=seed)
        row = {"setting": setting, **{measure: comparisons[measure].b for measure in MEASURES}}
        for measure, (a, b, p, low, high) in comparisons.items():
            row[f"{measure}_diff"] = b - a
            row[f"{measure}_low"] = low
            row[f"{measure}_high"] = high
            row[f"{measure}_p"] = p
        rows.append(row)
    return pd.DataFrame(rows)


def prepare_folder(directory: FilePath) -> None:
    """Raise before a study whatever would keep its files from being written."""
    check_writable(_made(directory) / "ablation.csv")


def _made(directory: FilePath) -> Path:
    folder = Path(directory)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"this folder cannot be made: {error.strerror}. Choose another path."
        raise NamerankError.at(folder, None, message) from error
    return folder


def write_ablation(table: "pd.DataFrame", directory: FilePath) -> None:
    """Write ablation.csv, .md, .tex and .png. Without the extra `plots`, warn and draw no chart.

    Args:
        table: As `ablate` or `ablate_lists` gives it.
        directory: Where to write. It is made if need be.

    >>> from namerank import ablate, demo_pairs
    >>> table = ablate(demo_pairs()[::200], demo_pairs()[1::400], features=["tone"])
    >>> write_ablation(table, "study")
    >>> sorted(file.suffix for file in Path("study").iterdir())
    ['.csv', '.md', '.png', '.tex']
    """
    folder = _made(directory)
    write_text(folder / "ablation.csv", [table.to_csv(index=False, lineterminator="\n")])
    write_text(folder / "ablation.md", [markdown_table(table)])
    write_text(folder / "ablation.tex", [latex_table(table)])
    chart = folder / "ablation.png"
    if can_plot():
        write_chart(ablation_chart(table), chart)
    else:
        stale = f"{chart} is from an earlier study" if chart.exists() else "Drew no chart"
        logging.getLogger("namerank").warning("%s: %s", stale, NO_PLOTS)
