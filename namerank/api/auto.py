"""The `Transliterator` that `auto-en` loads as."""

import logging
from collections.abc import Iterable
from typing import Any

from namerank.api.transliterator import Transliterator
from namerank.data.errors import NamerankError
from namerank.data.records import PairData, TrainingPair
from namerank.data.text.scripts import LATIN
from namerank.model.decoding import Decoding
from namerank.model.given_origins import GivenOrigins
from namerank.model.model import Model
from namerank.model.whole_names import Answerer
from namerank.names.name import Name
from namerank.ready_made import catalogue
from namerank.ready_made.auto import AutoDecoding, AutoModel
from namerank.settings import SymbolKeywords

_NO_SINGLE_MODEL = (
    f"{catalogue.AUTO} only picks among the ready-made models, so it cannot be trained, saved or "
    "inspected; load one of them, such as ru-en"
)


class AutoTransliterator(Transliterator):
    def __init__(self) -> None:
        super().__init__()
        self._auto = AutoModel()

    @property
    def languages(self) -> tuple[str, str]:
        return "Any script", "English"

    @property
    def symbols(self) -> SymbolKeywords:
        return {"source_symbols": False, "target_symbols": False}

    @property
    def origins(self) -> list[str]:
        models = (each for each in catalogue.ready_made_models() if each.target == "English")
        return sorted({origin for each in models for origin in each.origins})

    @property
    def standards(self) -> list[str]:
        return self._auto.standards

    @property
    def _trained(self) -> Model:
        raise NamerankError(_NO_SINGLE_MODEL)

    def _pairs(
        self, data: PairData | None, origin_column: str | int | None = None
    ) -> list[TrainingPair]:
        raise NamerankError(_NO_SINGLE_MODEL)

    def _models(self) -> Iterable[Model]:
        return map(self._auto.model, catalogue.LANGUAGES)

    def _target_scripts(self) -> frozenset[str]:
        return frozenset([LATIN])

    def _hints(self) -> GivenOrigins:
        return GivenOrigins(self._auto.countries)

    def _answerer(self, **options: Any) -> Answerer:
        return AutoDecoding(self._auto, **options).answered

    def _decoding_for(
        self, name: Name, standard: str | None, given_first: bool, chosen: str | None = None
    ) -> Decoding | None:
        auto = AutoDecoding(self._auto, standard=standard, given_first=given_first)
        model = chosen or auto.answered([name], 1)[0].model or ""
        logging.getLogger("namerank").info("Answered by %s.", model)
        return auto.decoding(catalogue.language_of(model)[0]) if model in catalogue.NAMES else None
