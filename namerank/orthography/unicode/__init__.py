"""Tables made from Unicode's data and OpenCC's. See CREDIT.md."""

import functools
from importlib import resources


@functools.cache
def table(name: str) -> dict[str, str]:
    text = resources.files(__name__).joinpath(f"{name}.tsv").read_text(encoding="utf-8")
    return dict(line.split("\t") for line in text.splitlines())
