"""Arguments and options that mean the same in every command."""

from typing import Annotated

from typer import Argument, Option

ModelFile = Annotated[str, Argument(metavar="MODEL", help="A saved model.")]
PairsFile = Annotated[
    str, Argument(metavar="PAIRS", help="Example pairs: TSV, CSV, xlsx, JSON Lines or NEWS XML.")
]
ListsFile = Annotated[str, Argument(metavar="LISTS", help="Another system's n-best lists.")]
ReferencesFile = Annotated[
    str, Argument(metavar="REFERENCES", help="The correct answers, as pairs.")
]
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
Dev = Annotated[
    str | None, Option(metavar="PAIRS", help="Pairs to tune on. By default some are held out.")
]
Reverse = Annotated[bool, Option("--reverse", help="Swap the sources and targets of pairs.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same result.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The encoding of input files. By default, detected.")
]
Column = Annotated[
    str | None, Option(metavar="NAME|N", help="The column of names, by name or number from 1.")
]
Columns = Annotated[
    str | None,
    Option(metavar="SOURCE,TARGET...", help="The columns of pairs, by name or number from 1."),
]
Separator = Annotated[
    str | None, Option(metavar="TEXT", help="What stands between several targets in one cell.")
]
Jobs = Annotated[int | None, Option(metavar="N", help="Threads. By default, one for each core.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Work on this Dask cluster.")]

FROM = Option(
    "--from",
    metavar="FORMAT",
    help="The lists' format: tsv, jsonl, news, moses, marian, fairseq, opennmt, phonetisaurus, "
    "sequitur or directl.",
)
Sources = Annotated[
    str | None, Option(metavar="FILE", help="The names, in order, for lists that have only ids.")
]
PerName = Annotated[int | None, Option(metavar="N", help="Lines a name in OpenNMT-py's lists.")]
OwnPairs = Annotated[
    str | None,
    Option(
        "--pairs", metavar="PAIRS", help="Train namerank's models on these, to score lists too."
    ),
]


def submission(
    source_lang: Annotated[str, Option(help="NEWS: SourceLang. By default, carried over.")] = "",
    target_lang: Annotated[str, Option(help="NEWS: TargetLang. By default, carried over.")] = "",
    group_id: Annotated[str, Option(help="NEWS: GroupID.")] = "",
    run_id: Annotated[str, Option(help="NEWS: RunID.")] = "1",
    run_type: Annotated[str, Option(help="NEWS: RunType.")] = "Standard",
    comments: Annotated[str, Option(help="NEWS: Comments.")] = "",
) -> dict[str, str]:
    return dict(locals())


def with_languages(run: dict[str, str], *known: tuple[str, str] | None) -> dict[str, str]:
    """A submission's attributes, with the first known languages where none were given."""
    filled = dict(run)
    for languages in filter(None, known):
        for key, language in zip(("source_lang", "target_lang"), languages, strict=True):
            filled[key] = filled[key] or language
    return filled
