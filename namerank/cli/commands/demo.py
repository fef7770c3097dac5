"""`namerank demo`."""

import os
import random
import shlex
import shutil
import sys

from namerank.cli import arguments
from namerank.cli.printing import print_lines, print_table
from namerank.data.demo import demo_pairs
from namerank.data.io.output import check_output

_HELD_OUT_SHARE = 0.1
_EXAMPLES = 8


def demo(output: arguments.ModelOutput = "demo.namerank", jobs: arguments.Jobs = None) -> None:
    """Train on bundled place names, and show the results."""
    check_output(output)
    from namerank import Transliterator, evaluate

    pairs = demo_pairs()
    names = list(dict.fromkeys(pair.source for pair in pairs))
    held_out = random.Random(0).sample(names, round(len(names) * _HELD_OUT_SHARE))
    references: dict[str, list[str]] = {name: [] for name in held_out}
    training = []
    for pair in pairs:
        if pair.source in references:
            references[pair.source].append(pair.target)
        else:
            training.append(pair)
    print_lines(f"Training on {len(training):,} place names from GeoNames (CC BY 4.0).")
    model = Transliterator(jobs=jobs).fit(training, languages=("English", "Chinese"))
    model.save(output)

    before, after = (list(model.results(held_out, rerank=rerank)) for rerank in (False, True))
    print_lines("", f"Results on {len(held_out):,} names that it has not seen:", "")
    scores = {"before reranking": evaluate(before, references)}
    scores["after reranking"] = evaluate(after, references)
    rows = [(stage, each.acc, each.mean_f, each.top10) for stage, each in scores.items()]
    print_table(["", "ACC", "Mean-F", "top 10"], rows, digits=3)

    firsts = [
        (old.source, old.candidates[0].text, new.candidates[0].text)
        for old, new in zip(before, after, strict=True)
    ]
    changed = [(*row, " ".join(references[row[0]])) for row in firsts if row[1] != row[2]]
    print_lines("", "Some names whose first candidate changed, for better or worse:", "")
    print_table(["name", "before", "after", "reference"], changed[:_EXAMPLES])
    command = f"{_program()} transliterate {shlex.quote(output)} Anderson Wellington -n 3"
    print_lines("", f"The model is saved as {output}. Next, try:", "", f"  {command}")


def _program() -> str:
    """How this user can run namerank, whose environment may not be active."""
    script, on_path = sys.argv[0], shutil.which("namerank")
    if not os.path.basename(script).startswith("namerank"):
        return f"{shlex.quote(sys.executable)} -m namerank"
    if on_path and os.path.realpath(on_path) == os.path.realpath(script):
        return "namerank"
    return shlex.quote(script)
