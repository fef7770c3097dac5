"""Learning to transliterate from example pairs."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self, cast

from namerank.api.estimator import Estimator, Plugin, checked_depth
from namerank.api.remarks import Remarks
from namerank.api.weighing import weight_of_name
from namerank.data.errors import NamerankError
from namerank.data.lists import RankedList, ResultStream
from namerank.data.records import Candidate, FilePath, Frame, PairData, Result, Series
from namerank.data.text.cleaning import checked_name
from namerank.data.text.scripts import HAN
from namerank.model.decoding import Decoding
from namerank.model.given_origins import GivenOrigins
from namerank.model.model import Model
from namerank.model.whole_names import Answerer, answered
from namerank.names.name import Name
from namerank.plugins import FeatureGroup, Generator
from namerank.ready_made.catalogue import AUTO
from namerank.ready_made.loading import load_ready_made, ready_made_name
from namerank.runtime.streaming import as_they_arrive, in_batches, stream
from namerank.settings import N_BEST, REVIEW_BELOW, TrainingOptions
from namerank.storage.state import Saved

if TYPE_CHECKING:
    from namerank.model.explanations import Explanation


class Transliterator(Estimator):
    """A generator of candidates, and the reranker that orders them.

    Args:
        generators: What proposes candidates: phrase, edit, memm or a plugin. Several are combined.
        start_from: A ready-made model, such as en-ru, to borrow from as far as that helps.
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

    >>> model = Transliterator(seed=0).fit([("anna", "Анна"), ("ivan", "Иван"), ("nina", "Нина")])
    >>> model.transliterate("Vanna", n=1)[0].text
    'Ванна'
    """

    kind = "transliterator"

    def __init__(
        self,
        *,
        generators: Sequence[str | Generator] = TrainingOptions.generators,
        start_from: str | None = TrainingOptions.start_from,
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

    @classmethod
    def load(cls, path: FilePath, *, plugins: Sequence[Plugin] | Plugin = ()) -> Self:
        """Open a saved model or a ready-made one. This runs no code from the file.

        Args:
            path: A file that `save` or the command wrote, or else a name such as `en-ru`.
                `auto-en` picks the model into English for each name.
            plugins: The model's own feature groups and generators, unless they are entry points.

        >>> Transliterator().fit({"anna": "Анна", "ivan": "Иван"}).save("en-ru.namerank")
        >>> Transliterator.load("en-ru.namerank").transliterate("Ivan")[0].text
        'Иван'
        """
        if name := ready_made_name(path):
            return cls._ready_made(name)
        return super().load(path, plugins=plugins)

    def fit(
        self,
        pairs: PairData,
        dev: PairData | None = None,
        *,
        origin_column: str | int | None = None,
        languages: tuple[str, str] | None = None,
    ) -> Self:
        """Train, and give the model itself.

        Args:
            pairs: Names with their transliterations: (source, target) items, a mapping from a
                source to its targets, a DataFrame or a file.
            dev: Pairs to tune on. By default, some of the training names are held out.
            origin_column: Where both hold each pair's origin, which is any label of yours: a column
                or key by name, or a place from 1.
            languages: The source and target language, for NEWS submissions. By default, those of
                a file in NEWS XML.

        >>> Transliterator().fit({"Lee": ["李", "利"]}, languages=("English", "Chinese")).languages
        ('English', 'Chinese')
        """
        from namerank.ready_made.borrowing import best_way
        from namerank.training.lexicons import suggest_lexicon

        own, tuning = self._pairs(pairs, origin_column), self._pairs(dev, origin_column)
        way, trained = best_way(self._options, own, tuning)
        if not (way.options.lexicons or way.options.target_symbols):
            suggest_lexicon(own)
        return self._keep(trained.model, pairs, languages)

    def transliterate(
        self,
        name: str,
        n: int = N_BEST,
        *,
        rerank: bool = True,
        fast: bool = False,
        origin: str | None = None,
        standard: str | None = None,
        given_first: bool = False,
    ) -> list[Candidate]:
        """A name's best candidates, and never none.

        Args:
            name: As it was typed, in any letter case.
            n: How many candidates to give, at most.
            rerank: Or keep the generator's order.
            fast: Search more narrowly, for a short list: slightly less accurate.
            origin: Where the names come from. For a ready-made model, a country or a language,
                such as FR or French; for your own, one of its `origins`. By default, worked out.
            standard: An exact table in place of the ranking: one of the model's `standards`.
            given_first: Put a Chinese, Japanese or Korean given name before the family name.

        >>> model = Transliterator().fit({"anna": "Анна", "ivan": "Иван", "nina": "Нина"})
        >>> model.transliterate("Inna", n=1)[0].text
        'Инна'
        """
        many = self.transliterate_many(
            [checked_name(name)],
            n,
            rerank=rerank,
            fast=fast,
            origin=origin,
            standard=standard,
            given_first=given_first,
            jobs=1,
            scheduler="",
        )
        return next(many)

    def transliterate_many(
        self,
        names: Iterable[str],
        n: int = N_BEST,
        *,
        rerank: bool = True,
        fast: bool = False,
        origin: str | None = None,
        origins: Iterable[str | None] | None = None,
        standard: str | None = None,
        given_first: bool = False,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Iterator[list[Candidate]]:
        """The candidates of each name, lazily and in input order; much faster than a loop.

        Args:
            names: Any number of them; memory does not grow with it.
            n: How many candidates each name gets, at most.
            rerank: Or keep the generator's order.
            fast: Search more narrowly, for a short list: slightly less accurate.
            origin: Where the names come from. For a ready-made model, a country or a language,
                such as FR or French; for your own, one of its `origins`. By default, worked out.
            origins: The same for each name. None, or a value that it does not know, is no hint.
            standard: An exact table in place of the ranking: one of the model's `standards`.
            given_first: Put a Chinese, Japanese or Korean given name before the family name.
            jobs: Threads. By default, the constructor's number.
            scheduler: A Dask cluster's address. By default, the constructor's.

        >>> model = Transliterator().fit({"anna": "Анна", "ivan": "Иван", "nina": "Нина"})
        >>> [candidates[0].text for candidates in model.transliterate_many(["Inna", "Vanna"])]
        ['Инна', 'Ванна']
        """
        results = self.results(
            names,
            n,
            rerank=rerank,
            fast=fast,
            origin=origin,
            origins=origins,
            standard=standard,
            given_first=given_first,
            jobs=jobs,
            scheduler=scheduler,
        )
        return (list(result.candidates) for result in results)

    def results(
        self,
        names: Iterable[str],
        n: int = N_BEST,
        *,
        rerank: bool = True,
        fast: bool = False,
        origin: str | None = None,
        origins: Iterable[str | None] | None = None,
        standard: str | None = None,
        given_first: bool = False,
        jobs: int | None = None,
        scheduler: str | None = None,
        live: bool = False,
    ) -> Iterator[Result]:
        """Like `transliterate_many`, with each name, as `write_results` and `evaluate` take them.

        Each has a `confidence`: the chance that its first candidate is right. Its `origin` is the
        one that it was read in, and with `auto-en` its `model` is the one that answered.

        Args:
            names: Any number of them; memory does not grow with it.
            n: How many candidates each name gets, at most.
            rerank: Or keep the generator's order.
            fast: Search more narrowly, for a short list: slightly less accurate.
            origin: Where the names come from. For a ready-made model, a country or a language,
                such as FR or French; for your own, one of its `origins`. By default, worked out.
            origins: The same for each name. None, or a value that it does not know, is no hint.
            standard: An exact table in place of the ranking: one of the model's `standards`.
            given_first: Put a Chinese, Japanese or Korean given name before the family name.
            jobs: Threads. By default, the constructor's number.
            scheduler: A Dask cluster's address. By default, the constructor's.
            live: Read the names on a thread, and answer each without waiting for the next.

        >>> model = Transliterator().fit({"anna": "Анна", "ivan": "Иван", "nina": "Нина"})
        >>> [(source, candidates[0].text) for source, candidates in model.results(["Inna"])]
        [('Inna', 'Инна')]
        """
        hints = self._hints()
        given = hints.names(names, origin, origins)
        batches = (as_they_arrive if live else in_batches)(given, partial(_weight, fast=fast))
        answer = self._answerer(
            rerank=rerank, fast=fast, standard=standard, given_first=given_first
        )
        job = answer, checked_depth(n)
        outcomes = stream(_transliterate, job, batches, self._workers(jobs, scheduler))
        return ResultStream(_remarking(outcomes, Remarks(hints, self.languages, standard)))

    def table(
        self,
        data: FilePath | Frame | Series,
        columns: str | int | Sequence[str | int] = (),
        output: FilePath | None = None,
        *,
        review_below: float = REVIEW_BELOW,
        glossary: PairData | None = None,
        origin: str | None = None,
        origin_column: str | int | None = None,
        standard: str | None = None,
        given_first: bool = False,
        one_person: bool | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Any:
        """Give a table back with `C_transliterated`, `C_confidence` and `C_review` for a column C.

        For a DataFrame or a Series it returns a new DataFrame. For a file it writes `output`, and
        returns the counts: `rows`, `rows_to_review`, and `cells` and `reasons` by kind.

        Args:
            data: A CSV, TSV, xlsx or JSON Lines file, or a pandas DataFrame or Series.
            columns: Those of the names, by name or by number from 1. By default, the one called
                `name`.
            output: For a file: where to write. Its extension chooses its kind. By default,
                standard output.
            review_below: An answer with a lower confidence is marked.
            glossary: Fixed spellings of names and of words, as a file of pairs or a mapping.
            origin: Where the names come from. For a ready-made model, a country or a language,
                such as FR or French; for your own, one of its `origins`. By default, worked out.
            origin_column: The column of each row's origin.
            standard: An exact table in place of the ranking: one of the model's `standards`.
            given_first: Put a Chinese, Japanese or Korean given name before the family name.
            one_person: Whether the columns are the parts of one name. By default, worked out from
                their labels and cells.
            sheet: Of a workbook. By default, the first that has the columns.
            encoding: Of the file and the glossary. By default, detected.
            jobs: Threads. By default, the constructor's number.
            scheduler: A Dask cluster's address. By default, the constructor's.

        >>> import pandas as pd
        >>> model = Transliterator().fit({"anna": "Анна", "ivan": "Иван", "nina": "Нина"})
        >>> frame = pd.DataFrame({"id": ["007", "008", "009"], "name": ["Inna", None, "Олег"]})
        >>> list(model.table(frame, "name")["name_transliterated"])
        ['Инна', '', 'Олег']
        """
        from namerank.api.table import TableJob, checked_threshold, read_glossary
        from namerank.api.table_rows import RowFiller
        from namerank.tables.cells import CellAnswerer

        if origin is not None and origin_column is not None:
            raise NamerankError(
                "give --origin for all names, or --origin-column for each; not both"
            )
        hints = self._hints()
        answerer = CellAnswerer(
            self._answerer(standard=standard, given_first=given_first),
            hints.from_result,
            self._target_scripts(),
            read_glossary(glossary, encoding),
            checked_threshold(review_below),
        )
        remarks = Remarks(hints, self.languages, standard)
        filler = RowFiller(answerer, hints, origin, remarks, self._workers(jobs, scheduler))
        chosen = (
            [columns]
            if isinstance(columns, str) or not isinstance(columns, Iterable)
            else [*columns]
        )
        job = TableJob(filler, chosen, origin_column, one_person)
        if isinstance(data, str | os.PathLike):
            return job.on_file(data, "-" if output is None else output, encoding, sheet)
        if output is not None or sheet is not None:
            raise NamerankError(
                "`output` and `sheet` are for files; save the DataFrame with pandas"
            )
        return job.on_frame(data)

    def explain(
        self,
        name: str,
        n: int = N_BEST,
        *,
        origin: str | None = None,
        standard: str | None = None,
        given_first: bool = False,
    ) -> list["Explanation"]:
        """Why the best candidates rank as they do; for each part, if the name is split.

        Each has its `word`, `text`, `segments`, `rank_before`, `rank_after`, `probability` and
        `score`, the `shares` of that score by feature group, and in `words` what each word became.
        `part_of` has the ranks of the whole name's candidates that are made with it, and `origin`
        is the one that the name was read in.

        Args:
            name: As it was typed.
            n: How many candidates to explain, at most.
            origin: Where the names come from. For a ready-made model, a country or a language,
                such as FR or French; for your own, one of its `origins`. By default, worked out.
            standard: An exact table in place of the ranking: one of the model's `standards`.
            given_first: Put a Chinese, Japanese or Korean given name before the family name.

        >>> model = Transliterator().fit({"anna": "Анна", "ivan": "Иван", "nina": "Нина"})
        >>> model.explain("Inna", n=1)[0].segments
        [('i', 'и'), ('n', 'н'), ('n', 'н'), ('a', 'а')]
        """
        from namerank.model.explanations import explain

        given = Name(checked_name(name), self._hints().checked(origin))
        decoding = self._decoding_for(given, standard, given_first)
        return explain(decoding, given, checked_depth(n)) if decoding else []

    @property
    def origins(self) -> list[str]:
        """Those whose spelling it has learned. For your own model, the labels of its pairs."""
        return self._trained.known_origins

    @property
    def standards(self) -> list[str]:
        """The values that `standard` can have, such as passport. A model of your own has none."""
        return self._trained.standards

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        saved.require(saved.part("first_stage").parts("generators"), "its list of generators")
        return super()._restore(saved, plugins)

    @classmethod
    def _ready_made(cls, name: str) -> Self:
        if name == AUTO:
            from namerank.api.auto import AutoTransliterator

            return cast(Self, AutoTransliterator())
        return cls._holding(load_ready_made(name))

    def _models(self) -> Iterable[Model]:
        return [self._trained]

    def _scripts(self) -> list[str]:
        """The main one of its sources, and of its targets."""
        return [self._trained.record["data"][f"{side} script"] for side in ("source", "target")]

    def _target_scripts(self) -> frozenset[str]:
        """Those in which a name is done already. Japanese is written in kanji as well as kana."""
        source, target = ({"HIRAGANA": "KATAKANA"}.get(each, each) for each in self._scripts())
        return frozenset([target, HAN] if target == "KATAKANA" else [target]) - {source}

    def _hints(self) -> GivenOrigins:
        return GivenOrigins(self._trained)

    def _answerer(self, **options: Any) -> Answerer:
        """From the keywords of `Model.decoding`."""
        return partial(answered, self._trained.decoding(**options))

    def _decoding_for(
        self, name: Name, standard: str | None, given_first: bool, chosen: str | None = None
    ) -> Decoding | None:
        """`chosen` is the model that `auto-en` answered the name with, if that is known."""
        return self._trained.decoding(standard=standard, given_first=given_first)


def _weight(name: Name, fast: bool) -> float:
    return weight_of_name(name.text) / (2 if fast else 1)


def _transliterate(job: tuple[Answerer, int], names: list[Name]) -> list[RankedList]:
    return job[0](names, job[1])


def _remarking(batches: Iterator[list[RankedList]], remarks: Remarks) -> Iterator[list[RankedList]]:
    try:
        for batch in batches:
            for ranked in batch:
                remarks.note(ranked.model, ranked.copied, ranked.guessed)
            yield batch
    finally:
        remarks.report()
