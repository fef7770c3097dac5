"""Any number of invented pairs, as long as a corpus's own and spelled by the same habits.

`python -m benchmarks.splicing PAIRS COUNT` prints them. Each is the start of one real pair and
the end of another, cut where their alignments allow.
"""

import argparse
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from namerank import Pair, read_pairs, write_pairs
from namerank.data.pairs import training_pairs
from namerank.generation.alignment.em import align_by_em
from namerank.training.preparation import normalise_pairs


def spliced(pairs: Sequence[Pair], count: int) -> Iterator[Pair]:
    """No source comes twice, so that no cache can flatter a figure."""
    folded = normalise_pairs(training_pairs(pairs)).folded
    aligned = replace(folded, segmentation=align_by_em(folded))
    derivations = [d for d in map(aligned.segment_texts, range(aligned.size)) if len(d) > 1]
    if count > len(derivations) ** 2 // 4:
        raise SystemExit(f"{len(pairs):,} pairs are too few to make {count:,} distinct ones")
    draw, seen = random.Random(0), set[str]()
    while len(seen) < count:
        first, second = draw.choices(derivations, k=2)
        start, end = (
            first[: draw.randrange(1, len(first))],
            second[draw.randrange(1, len(second)) :],
        )
        source, target = map("".join, zip(*start, *end, strict=True))
        if source.strip() and target.strip() and source not in seen:
            seen.add(source)
            yield Pair(source, target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs")
    parser.add_argument("count", type=int)
    options = parser.parse_args()
    write_pairs(spliced(read_pairs(options.pairs), options.count))
