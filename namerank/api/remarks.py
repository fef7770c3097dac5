"""What to tell the user when a run of names has been answered."""

import logging
from collections import Counter
from collections.abc import Iterable

from namerank.data.text.plurals import count_of
from namerank.data.text.scripts import LATIN, script_family
from namerank.model.given_origins import GivenOrigins
from namerank.ready_made import catalogue
from namerank.ready_made.scripts import letters_of, writers_of, writings

_log = logging.getLogger("namerank")
_SHOWN = 20  # characters


class Remarks:
    def __init__(
        self, hints: GivenOrigins, languages: tuple[str, str], standard: str | None
    ) -> None:
        self._hints, self._standard = hints, standard
        self._source = catalogue.code_of(languages[0])
        self.models: Counter[str] = Counter()
        self._copied: Counter[str] = Counter()  # by how many names
        self._guessed: Counter[str] = Counter()

    def note(self, model: str | None, copied: str, guessed: str) -> None:
        if model:
            self.models[model] += 1
        if copied or guessed:
            self._copied.update(copied)
            self._guessed.update(guessed)

    def report(self) -> None:
        if self._copied:
            _log.warning(
                "Copied through %s that the model never saw in training, or takes for no name: %s",
                count_of(len(self._copied), "character"),
                _shown(self._copied) + ("" if self.models else self._advice(self._copied)),
            )
        if self.models:
            self._report_choices()
        else:
            others = Counter({c: n for c, n in self._guessed.items() if self._is_of_another(c)})
            if advice := self._advice(others):
                _log.warning("Guessed at letters of another language: %s%s", _shown(others), advice)
        warn_of_origins(self._hints)

    def _report_choices(self) -> None:
        counts = (f"{model} ({count:,})" for model, count in self.models.most_common())
        _log.info("Answered by %s.", ", ".join(counts))
        if self._guessed:
            message = "Guessed at letters that no model knows, so check the names with: %s"
            _log.warning(message, _shown(self._guessed))
        if self._standard:
            models = (each for each in catalogue.ready_made_models() if each.name in self.models)
            if lacking := [each.name for each in models if self._standard not in each.standards]:
                message = "There is no standard %r for %s, so those names got the usual spellings."
                _log.warning(message, self._standard, ", ".join(lacking))

    def _is_of_another(self, letter: str) -> bool:
        """As a Ukrainian letter is for a model of Russian."""
        return any(
            letter in each.own_letters for c, each in writings().items() if c != self._source
        )

    def _advice(self, unread: Iterable[str]) -> str:
        """The ready-made models that read these letters, as a sentence to add."""
        letters = {c for c in letters_of("".join(unread)) if script_family(c)}
        writers = {code for letter in letters for code in writers_of(letter)} - {self._source}
        english = catalogue.ENGLISH
        models = [f"{code}-{english}" for code in writings() if code in writers]
        advice = ""
        if models:
            advice = f" Such letters are read by {' or '.join(models)}; {catalogue.AUTO} picks the"
            advice += " model for each name."
        # A numeral or an initial is no sign of the wrong model.
        if self._source and len({c for c in letters if script_family(c) == LATIN} - set("ivx")) > 2:
            advice += f" Latin letters are read by {english}-{self._source}."
        return advice and f".{advice}"


def warn_of_origins(hints: GivenOrigins) -> None:
    if message := hints.unknown():
        _log.warning("%s", message)


def _shown(characters: Counter[str]) -> str:
    commonest = sorted(characters, key=lambda c: (-characters[c], c))
    return " ".join(commonest[:_SHOWN]) + (" ..." if commonest[_SHOWN:] else "")
