"""Reranking n-best lists that another system made."""

import logging
from collections.abc import Iterator, Sequence
from typing import Self

from namerank.api.estimator import Estimator, checked_depth
from namerank.api.weighing import weight_of_list
from namerank.data.lists import CandidateList, RankedList, ResultStream
from namerank.data.nbest.objects import candidate_lists
from namerank.data.records import FilePath, ListData, PairData, Result
from namerank.model.long_lists import scored_in_pieces
from namerank.model.model import Model
from namerank.model.other_lists import OtherLists
from namerank.plugins import FeatureGroup
from namerank.runtime.streaming import as_they_arrive, in_batches, stream
from namerank.settings import TrainingOptions
from namerank.storage.state import Saved


class Reranker(Estimator):
    """Reorders another system's lists.

    The phrase decoder's options apply to the one that `fit` trains on its `pairs`. No other
    generator is trained, so options that serve only those have no effect.

    Args:
        lexicons: Known target words: files, names:en for names in English, or wordfreq:LANG.
        lexicon_encoding: The lexicons' encoding. By default, detected.
        features: The only feature groups to use. By default, all that apply.
        extra_features: Feature groups of your own to add.
        without: Feature groups to leave out.
        jobs: Threads. By default, one for each core.
        scheduler: The address of a Dask cluster to work on.
        seed: The same seed and data give the same result. From 0 to 4,294,967,295.
        effort: With best, larger networks are trained for longer: more accurate, and far slower.
            One of normal, best.
        words: Take full names word by word, or as one string. auto goes word by word if the
            training pairs have full names. One of auto, apart, whole.
        source_symbols: The sources are symbols with spaces between them, such as phones.
        target_symbols: The targets are symbols with spaces between them, such as phones.
        keep_case: Letter case carries meaning, so nothing is folded or recased.
        aligner: How pairs are aligned. One of em, fixed-point, straight-line.
        min_operation_count: Drop rarer operations, and the pairs that need them. From 1 to
            1,000,000,000.
        beam: Hypotheses kept at each source letter. By default, the generator's own number. From 1
            to 10,000.
        generator_epochs: A generator's epochs, at most. By default, its own number. From 1 to
            1,000.
        tuning: Phrase decoder: its features, and how their weights are learned. One of mert,
            hybrid, indicator.
        update: Edit model: the learning rule. One of perceptron, mira.
        edit_order: Edit model: the longest n-gram. From 0 to 4.
        mira_k: Edit model: MIRA's K, the rivals of each name. From 1 to 50.
        mira_c: Edit model: MIRA's C, the largest step for one rival. From 1e-12 to 1e+12.
        memm_templates: MEMM: the n-gram templates, with commas between.
        cv_type: MEMM: the consonant-vowel features; 0 for none. One of 0, 1, 2, 3.
        letter_classes: MEMM and fixed points: a file of letters with classes.
        rerank: Train the reranker too.
        cross_fit_folds: Folds that the reranker's training lists are made in, at most. From 2 to
            100.
        epochs: The reranker's epochs, at most; the dev names pick one. From 1 to 1,000.
        margin: By which a reference must beat worse candidates. From 0 to 1,000,000.
        warm_start: Fit the numeric weights by softmax before the perceptron.

    >>> from namerank import demo_pairs
    >>> references = demo_pairs()[::200]
    >>> lists = [(source, [target + "市", target]) for source, target in references]
    >>> reranker = Reranker().fit(lists, references)
    >>> next(reranker.rerank({"Anna": ["安娜市", "安娜"]})).candidates[0].text
    '安娜'
    """

    kind = "reranker"

    def __init__(
        self,
        *,
        lexicons: Sequence[FilePath] | FilePath = TrainingOptions.lexicons,
        lexicon_encoding: str | None = TrainingOptions.lexicon_encoding,
        features: Sequence[str | FeatureGroup] | None = TrainingOptions.features,
        extra_features: Sequence[str | FeatureGroup] = TrainingOptions.extra_features,
        without: Sequence[str] = TrainingOptions.without,
        jobs: int | None = TrainingOptions.jobs,
        scheduler: str | None = TrainingOptions.scheduler,
        seed: int = TrainingOptions.seed,
        effort: str = TrainingOptions.effort,
        words: str = TrainingOptions.words,
        source_symbols: bool = TrainingOptions.source_symbols,
        target_symbols: bool = TrainingOptions.target_symbols,
        keep_case: bool = TrainingOptions.keep_case,
        aligner: str = TrainingOptions.aligner,
        min_operation_count: int = TrainingOptions.min_operation_count,
        beam: int | None = TrainingOptions.beam,
        generator_epochs: int | None = TrainingOptions.generator_epochs,
        tuning: str = TrainingOptions.tuning,
        update: str = TrainingOptions.update,
        edit_order: int = TrainingOptions.edit_order,
        mira_k: int = TrainingOptions.mira_k,
        mira_c: float = TrainingOptions.mira_c,
        memm_templates: str = TrainingOptions.memm_templates,
        cv_type: int = TrainingOptions.cv_type,
        letter_classes: str | None = TrainingOptions.letter_classes,
        rerank: bool = TrainingOptions.rerank,
        cross_fit_folds: int = TrainingOptions.cross_fit_folds,
        epochs: int = TrainingOptions.epochs,
        margin: float = TrainingOptions.margin,
        warm_start: bool = TrainingOptions.warm_start,
    ) -> None:
        super().__init__(locals())

    def fit(
        self,
        lists: ListData,
        references: PairData,
        *,
        pairs: PairData | None = None,
        languages: tuple[str, str] | None = None,
    ) -> Self:
        """Train, and give the reranker itself.

        Args:
            lists: The system's lists for names that it had not seen, as `read_nbest` gives them.
                A candidate is text, (text, score) or (text, score, {"feature": value}).
            references: The right answers for those names, in any form that pairs take.
            pairs: More pairs, such as the system's training data. With them, namerank's own
                decoder scores the candidates too.
            languages: The source and target language, for NEWS submissions. By default, those of
                references in NEWS XML.

        >>> reranker = Reranker().fit({"Lee": [("里", -1.0), ("李", -1.5)]}, {"Lee": "李"})
        >>> reranker.inspect()["data"]["names"]
        1
        """
        from namerank.training.other_lists import train_on_lists

        given = candidate_lists(lists), self._pairs(references), self._pairs(pairs)
        return self._keep(train_on_lists(self._options, *given).model, references, languages)

    def rerank(
        self,
        lists: ListData,
        n: int | None = None,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        live: bool = False,
    ) -> Iterator[Result]:
        """Each list's distinct, non-empty candidates reordered, lazily and in input order.

        Each result has a `confidence`: the chance that its first candidate is right.

        Args:
            lists: From the same system as the training lists, and in the same forms.
            n: How many candidates to keep of each. By default, all.
            jobs: Threads. By default, the constructor's number.
            scheduler: A Dask cluster's address. By default, the constructor's.
            live: Read the lists on a thread, and answer each without waiting for the next.

        >>> reranker = Reranker().fit({"Lee": ["李", "里"]}, {"Lee": "李"})
        >>> [len(result.candidates) for result in reranker.rerank({"Li": ["李", "利", "李"]})]
        [2]
        """
        job = self._trained, None if n is None else checked_depth(n)
        given = candidate_lists(lists)
        batches = (as_they_arrive if live else in_batches)(given, weight_of_list)
        batches = _checking_columns(batches, self._trained)
        return ResultStream(stream(_rerank, job, batches, self._workers(jobs, scheduler)))

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        saved.part("record").texts("columns")
        return super()._restore(saved, plugins)


def _rerank(job: tuple[Model, int | None], lists: list[CandidateList]) -> list[RankedList]:
    (model, n), given = job, OtherLists(lists)
    decoding = model.decoding()
    scored = scored_in_pieces(decoding, model.rescored(given))
    return given.reordered(scored.lists, scored.scores, decoding.calibrator.confidences(scored), n)


def _checking_columns(
    batches: Iterator[list[CandidateList]], model: Model
) -> Iterator[list[CandidateList]]:
    first = next(filter(None, batches), [])
    present = (lists := OtherLists(first)).column_names()
    missing = [name for name in model.record["columns"] if name not in present]
    if missing and lists.texts:
        logging.getLogger("namerank").warning(
            "These lists lack what the training lists had (%s), so they will be reranked worse. "
            "Train the reranker on lists from the same system.",
            ", ".join(missing),
        )
    yield first
    yield from batches
