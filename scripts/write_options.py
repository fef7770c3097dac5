"""Rewrite the text that is derived from namerank/settings.py: `python -m scripts.write_options`.

That is the `Args:` of each constructor's docstring, and the tables of options in
docs/reference/python.md.
"""

import inspect
import re
from pathlib import Path

from namerank import Matcher, Reranker, Transliterator
from namerank.api.keywords import describe_keywords
from namerank.settings import Definition, MatcherSettings, TrainingOptions, definitions

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference" / "python.md"
OPTIONS_OF: dict[type, type] = {
    Transliterator: TrainingOptions,
    Reranker: TrainingOptions,
    Matcher: MatcherSettings,
}
TABLES = {"### Options of training": Transliterator, "### Options of a matcher": Matcher}


def options_of(estimator: type) -> list[Definition]:
    defined = definitions(OPTIONS_OF[estimator])
    return [defined[keyword] for keyword in inspect.signature(estimator).parameters]


def table(options: list[Definition]) -> str:
    rows = [["keyword", "flag", "default", "values", "meaning"], ["---"] * 5]
    for each in options:
        flag = f"`{each.flag}`" + (f", `--no-{each.flag[2:]}`" if each.default is True else "")
        default = ", ".join(each.default or ()) if each.option.repeated else each.default
        shown = "" if default in (None, "") else f"`{default}`"
        rows.append([f"`{each.keyword}`", flag, shown, each.option.allowed, each.option.help])
    return "".join(f"| {' | '.join(cells)} |\n" for cells in rows)


def replaced(text: str, before: str, block: str, new: str) -> str:
    """The text with `new` for the first run of `block` lines after `before`; both are patterns."""
    found = re.search(rf"{before}(?s:.*?)((?:^{block}\n)+)", text, re.MULTILINE)
    if found is None:
        raise SystemExit(f"there is nothing to rewrite after {before!r}; restore that part")
    return text[: found.start(1)] + new + text[found.end(1) :]


def derived_files() -> dict[Path, str]:
    """What each file should hold."""
    files = {PAGE: PAGE.read_text("utf-8")}
    for heading, estimator in TABLES.items():
        files[PAGE] = replaced(files[PAGE], heading, r"\|.*", table(options_of(estimator)))
    for estimator in OPTIONS_OF:
        path = Path(inspect.getfile(estimator))
        lines = describe_keywords(options_of(estimator), " " * 8)
        files[path] = replaced(path.read_text("utf-8"), "^    Args:", " {8}.*", lines)
    return files


if __name__ == "__main__":
    for path, text in derived_files().items():
        path.write_text(text, "utf-8")
