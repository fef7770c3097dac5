"""Write small models and an index in the current formats, for later releases to open.

Run it once for each new format version: `python -m scripts.freeze_models`.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from pypinyin import Style, lazy_pinyin

from namerank import Pair, demo_pairs, write_pairs
from namerank.ready_made import catalogue
from namerank.settings import TrainingOptions
from namerank.storage.migrations import FORMAT_VERSION, INDEX_FORMAT_VERSION
from namerank.storage.model_file import save_model
from namerank.training.steps import train
from scripts.trained_models.confidence import fitted_confidence
from scripts.trained_models.parsers import with_parser

FOLDER = Path(__file__).parent.parent / "tests" / "released" / f"format-{FORMAT_VERSION}"
INDEX_FOLDER = FOLDER.with_name(f"index-{INDEX_FORMAT_VERSION}")

LATIN = "Anderson\nSan Marino\nZürich\n"
CHINESE = "安德森\n马里诺\n"
LISTS = "Marino\t1\t马林诺\t-1.5\nMarino\t2\t马里诺\t-1.75\nMarino\t3\t?\t-9\n"
BACK = ["--reverse", "--lexicon=words.txt"]
QUICK = "--features=generator-score,lexicon"
FEW = "--features=generator-score,correspondence"

# For each model: how it is trained, the command that uses it, and that command's input.
MODELS = {
    "phrase": (["train", "pairs.tsv"], ["transliterate"], LATIN),
    "lexicon": (["train", "pairs.tsv", *BACK, "--without=context"], ["transliterate"], CHINESE),
    "hybrid": (["train", "pairs.tsv", *BACK, QUICK, "--tuning=hybrid"], ["transliterate"], CHINESE),
    "indicator": (
        ["train", "pairs.tsv", *BACK, QUICK, "--tuning=indicator"],
        ["transliterate"],
        CHINESE,
    ),
    "edit-and-memm": (
        ["train", "few.tsv", "--no-rerank", "--generator=edit", "--generator=memm"],
        ["transliterate"],
        LATIN,
    ),
    "transducer": (
        ["train", "full.tsv", "--features=generator-score,transducer"],
        ["transliterate"],
        LATIN,
    ),
    "full-names": (["train", "full.tsv"], ["transliterate"], LATIN + "Mr Anderson Marino\n"),
    "cased": (
        ["train", "full.tsv", "--reverse", "--no-rerank"],
        ["transliterate"],
        "安德森·馬里諾 III (7)\n⻢里々\n",
    ),
    "symbols": (
        ["train", "symbols.tsv", "--target-symbols", "--keep-case", "--no-rerank"],
        ["transliterate"],
        LATIN,
    ),
    "origins": (
        ["train", "origins.tsv", "--origin-column=origin", "--features=generator-score,origin"],
        ["transliterate", "-i", "-", "--origin-column=origin"],
        "name\torigin\nAnderson\tearly\nAnderson\tlate\nSan Marino\t\n",
    ),
    "reranker": (
        ["train-reranker", "lists.tsv", "few.tsv", "--from=tsv", "--pairs=pairs.tsv", FEW],
        ["rerank", "-", "--from=tsv"],
        LISTS,
    ),
    "matcher": (["train-matcher", "few.tsv"], ["match", "pool.txt"], LATIN),
}
# Ready-made models in small, since a user may have saved one. They have parsers of both kinds.
PARSED = {
    "en-ru": "Dr. Charles de Gaulle\nAnna Petrova\n",
    "he-en": "דוד בן־גוריון\nדָּוִד כהן\n",
    "ko-en": "남궁민수\n존 스미스\n",
}
PARSED_PAIRS = 600
POOL = "安德森\n圣马力诺\n苏黎世\n惠灵顿\n"

LISTED = """id\tname
007\tPUTIN, Vladimir Vladimirovich
007\tВладимир Путин
\t习近平
3\tMuhammad Abdulrahman
4\tبشار الأسد
5\t문재인
6\tJ. K. Rowling
"""
QUERIES = (
    "Vladimir Poutine\nXi Jinping\n習近平\nMohamed Abdel Rahman\nBashar al-Assad\nMoon Jae-in\n"
    "Joanne Kathleen Rowling\nАнна Петрова\n"
)


def namerank(folder: Path, *arguments: str | Path, stdin: str = "") -> str:
    command = [sys.executable, "-m", "namerank", *map(str, arguments)]
    output = subprocess.check_output(command, cwd=folder, input=stdin.encode())
    return output.decode()


def write_inputs(work: Path) -> None:
    pairs = demo_pairs()
    write_pairs([*pairs[::50], Pair("Anderson", "安德森")], work / "pairs.tsv")
    write_pairs(pairs[7::150], work / "few.tsv")
    couples = zip(pairs[::120], pairs[3::120], strict=False)
    full = [
        Pair(f"Mr {a} {b}", f"{y}{x}") if a < "D" else Pair(f"{a} {b}", f"{x}·{y}")
        for (a, x), (b, y) in couples
    ]
    write_pairs([*full, *[Pair("Anderson", "安德森")] * 3], work / "full.tsv")
    labelled = (f"{a}\t{x}\t{'early' if a < 'M' else 'late'}\n" for a, x in pairs[::50])
    repeats = "Anderson\t安德森\tearly\nAnderson\t安德松\tlate\n" * 2
    (work / "origins.tsv").write_text(
        f"source\ttarget\torigin\n{''.join(labelled)}{repeats}", "utf-8"
    )
    spoken = [Pair(a, " ".join(lazy_pinyin(x, Style.TONE3))) for a, x in pairs[7::150]]
    write_pairs(spoken, work / "symbols.tsv")
    words = dict.fromkeys(pair.source for pair in pairs[::25])
    (work / "words.txt").write_text("".join(f"{word}\n" for word in words), "utf-8")
    (FOLDER / "pool.txt").write_text(POOL, "utf-8")
    namerank(work, "train", "pairs.tsv", "--no-rerank", "-o", "system")
    namerank(work, "transliterate", "system", "-i", "few.tsv", "-o", "lists.tsv")


def freeze_index() -> None:
    """With the id that each query finds. A later scorer may give other probabilities."""
    INDEX_FOLDER.mkdir(parents=True)
    namerank(INDEX_FOLDER, "index", "-", "--id-column=id", "-o", "list.index", stdin=LISTED)
    lines = namerank(INDEX_FOLDER, "search", "list.index", "--format=jsonl", stdin=QUERIES)
    found = {
        each["source"]: [hit["id"] for hit in each["candidates"]]
        for each in map(json.loads, lines.splitlines())
    }
    text = json.dumps(found, ensure_ascii=False, indent=1)
    (INDEX_FOLDER / "expected.json").write_text(f"{text}\n", "utf-8")


def save_small_ready_made(name: str, path: Path) -> None:
    pairs = catalogue.ready_made_pairs(name)
    pairs = pairs[:: len(pairs) // PARSED_PAIRS]
    options = TrainingOptions(features=["generator-score", "origin"])
    model = with_parser(name, train(options, pairs).model, pairs)
    model = replace(model, name_calibrator=fitted_confidence(name, model))
    save_model(path, "transliterator", model.with_languages(catalogue.languages_of(name)).state())


def expectation(model: str, command: str, options: list[str], stdin: str) -> dict[str, object]:
    arguments = [command, model, *options, "-n", "5"]
    output = namerank(FOLDER, *arguments, stdin=stdin).splitlines()
    return {"arguments": arguments, "stdin": stdin, "output": output}


def freeze_models() -> None:
    FOLDER.mkdir(parents=True)
    expected = {}
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(Path(scratch))
        for name, (training, (command, *options), stdin) in MODELS.items():
            model = f"{name}.namerank.gz"
            namerank(Path(scratch), *training, "-o", FOLDER.resolve() / model)
            expected[name] = expectation(model, command, options, stdin)
    for name, stdin in PARSED.items():
        save_small_ready_made(name, FOLDER / (model := f"small-{name}.namerank.gz"))
        expected[name] = expectation(model, "transliterate", [], stdin)
    text = json.dumps(expected, ensure_ascii=False, indent=1)
    (FOLDER / "expected.json").write_text(f"{text}\n", "utf-8")


def main() -> None:
    for folder, freeze in (FOLDER, freeze_models), (INDEX_FOLDER, freeze_index):
        if folder.exists():
            print(f"{folder.name} exists, and a released format's samples must never change.")
        else:
            freeze()


if __name__ == "__main__":
    main()
