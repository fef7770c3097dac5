"""Arguments and options that mean the same in every command."""

from typing import Annotated, Any

from typer import Argument, Option

from namerank.cli.flags import flag_for

ModelFile = Annotated[str, Argument(metavar="MODEL", help="A saved model.")]
Model = Annotated[
    str,
    Argument(metavar="MODEL", help="A saved model, or a ready-made one such as en-ru or auto-en."),
]
PairsFile = Annotated[
    str, Argument(metavar="PAIRS", help="Example pairs: TSV, CSV, xlsx, JSON Lines or NEWS XML.")
]
ReferencesFile = Annotated[
    str, Argument(metavar="REFERENCES", help="The correct answers, as pairs.")
]
RESULTS_HELP = "Ranked candidates: TSV, JSON Lines or NEWS XML."
Names = Annotated[
    list[str] | None,
    Argument(metavar="[NAME]...", help="With none and no -i, names come from standard input."),
]

NamesFile = Annotated[
    str | None, Option("-i", "--input", metavar="FILE", help="A list, table or NEWS XML of names.")
]
Output = Annotated[str, Option("-o", "--output", metavar="FILE", help="Where to write.")]
ModelOutput = Annotated[str, Option("-o", "--output", metavar="MODEL", help="The model to write.")]
Depth = Annotated[int, Option("-n", "--nbest", metavar="N", min=1, help="Candidates a name.")]
Origin = Annotated[
    str | None,
    Option(
        metavar="COUNTRY",
        help="Where the names come from: a country or a language, or a label that training had.",
    ),
]
OriginColumn = Annotated[
    str | None,
    Option(metavar="NAME|N", help="The column of each row's origin, by name or number from 1."),
]
ScoredOrigin = Annotated[
    str | None, Option(metavar="LABEL", help="Score all names as having this origin.")
]
Standard = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="An exact table in place of the ranking: passport, bgn-pcgn or ala-lc.",
    ),
]
GivenFirst = Annotated[
    bool,
    Option(
        "--given-first", help="Put a Chinese, Japanese or Korean given name before the family name."
    ),
]
Dev = Annotated[
    str | None, Option(metavar="PAIRS", help="Pairs to tune on. By default some are held out.")
]
Reverse = Annotated[bool, Option("--reverse", help="Swap the sources and targets of pairs.")]
SourceSymbols = Annotated[bool, flag_for("source_symbols")]
TargetSymbols = Annotated[bool, flag_for("target_symbols")]
KeepCase = Annotated[bool, flag_for("keep_case")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Seed = Annotated[int, flag_for("seed")]
Strict = Annotated[bool, Option("--strict", help="Do exactly what the NEWS scorer does.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The encoding of input files. By default, detected.")
]
Column = Annotated[
    list[str] | None,
    Option(metavar="NAME|N", help="The column of names, by name or number from 1."),
]
Columns = Annotated[
    str | None,
    Option(
        metavar="SOURCE,TARGET...",
        help="The columns of pairs, and of any counts, by name or number from 1.",
    ),
]
Separator = Annotated[
    str | None, Option(metavar="TEXT", help="What stands between several targets in one cell.")
]
Jobs = Annotated[int | None, flag_for("jobs")]
Scheduler = Annotated[str | None, flag_for("scheduler")]


def scoring_options(
    strict: Strict = False,
    columns: Columns = None,
    separator: Separator = None,
    encoding: Encoding = None,
    source_symbols: SourceSymbols = False,
    target_symbols: TargetSymbols = False,
    keep_case: KeepCase = False,
) -> dict[str, Any]:
    """The keywords that `evaluate` and `compare` share."""
    return dict(locals())
