"""Why a right answer is not among the 50: `python -m benchmarks.recall CORPORA --split dev`."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.efforts import CORPORA, SIZES, cut
from benchmarks.runner import Bench, Row, Table, run
from namerank.arrays.lists import Lists
from namerank.data.pairs import training_pairs
from namerank.generation.phrase.decoder import PhraseDecoder
from namerank.generation.search.beam import force
from namerank.learning.corpus import correct
from namerank.names.name import Name
from namerank.orthography.transforms.well_formed import without_ill_formed
from namerank.settings import TrainingOptions
from namerank.training.preparation import normalise_pairs
from namerank.training.steps import train

COLUMNS = ["in the list", "lost by the search", "ranked too low", "no operations spell it"]
NAMES, WIDE_BEAM = 2000, 1000


def row(name: str, size: int | None, bench: Bench) -> list[str]:
    """A name counts as lost by the search if a far wider one has its answer among the first 50."""
    corpus = bench.corpora / name
    pairs = training_pairs(corpus / "train.tsv" if size is None else cut(corpus, size, bench.work))
    model = train(TrainingOptions(rerank=False, words="whole"), pairs).model
    scored = normalise_pairs(training_pairs(bench.references(corpus)), model.notation)
    references = scored.names_in(scored.folded).references.sample(NAMES)
    lists = model.first_stage.decode(list(map(Name, references.sources.texts())), whole=True).lists

    def has_answer(found: Lists) -> np.ndarray:
        return np.bincount(found.owners, correct(found, references), found.size) > 0

    decoder = model.first_stage.combination.generators["phrase"]
    assert isinstance(decoder, PhraseDecoder)
    wide = decoder.pruning._replace(
        beam=WIDE_BEAM, inner_beam=0, margin=30.0, slack=0.0, future_cost_weight=0.0
    )
    searched = without_ill_formed(replace(decoder, pruning=wide).generate(lists.sources))
    sources = lists.sources.spans().take(references.owners)
    forced = force(decoder.scorer, wide._replace(margin=1e9), sources, references.targets.spans())
    spelled = np.bincount(references.owners, np.diff(forced.lists), lists.size) > 0
    causes = np.select([has_answer(lists), has_answer(searched), spelled], [0, 1, 2], 3)
    return [f"{share:.3f}" for share in np.bincount(causes, minlength=len(COLUMNS)) / lists.size]


def main() -> None:
    words = [name for name in CORPORA if not name.endswith("-full")]

    def table(suffix: str, size: int | None) -> Table:
        rows: dict[str, Row] = {name + suffix: partial(row, name, size) for name in words}
        return Table(COLUMNS, rows)

    run(__doc__, {"full": table("", None), f"cut-{SIZES[0]}": table(f"@{SIZES[0]}", SIZES[0])})


if __name__ == "__main__":
    main()
