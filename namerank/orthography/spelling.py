"""Restoring letter case and letter forms: folded candidates are written as training's targets."""

import functools
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass

from namerank.orthography.folding import fold_target
from namerank.storage.state import Saved, State

_EDGE = " "
_SEPARATOR = "\t"  # between the parts of a context; no name holds one


@dataclass(frozen=True)
class Speller:
    """A letter is written as it most often was in the same surroundings.

    That covers capitals, final sigma and the positional forms of Arabic script alike.
    """

    forms: dict[str, str]  # by context; empty if folding changed nothing
    capitals: dict[str, str]  # "upper" or "lower", by the kind of the letter before
    ligatures: list[str]  # runs of folded letters that are written as one character
    exceptions: dict[str, str]  # training targets that the rules would misspell

    @classmethod
    def learn(cls, targets: Iterable[str]) -> "Speller":
        written = Counter(targets)
        if all(_composed(fold_target(target)) == target for target in written):
            return cls({}, {}, [], {})
        ligatures = _usual_ligatures(written)
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        cases: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for target in written:
            for before, letters, after, form in _letters_in_context(target):
                for context in _contexts(before, letters, after):
                    seen[context][form] += 1
                if form.lower() != form.upper():
                    cases[_kind(before)]["upper" if form.isupper() else "lower"] += 1
        # A form seen once between its neighbours is no rule, unless there is nothing else.
        forms = {
            context: counts.most_common(1)[0][0]
            for context, counts in seen.items()
            if counts.total() > 1 or not context.startswith("exact")
        }
        capitals = {kind: counts.most_common(1)[0][0] for kind, counts in cases.items()}
        rules = cls(forms, capitals, ligatures, {})
        usual = {fold_target(target): target for target, _ in reversed(written.most_common())}
        odd = {folded: target for folded, target in usual.items() if rules.spell(folded) != target}
        return cls(forms, capitals, ligatures, odd)

    def spell_all(self, folded: list[str]) -> list[str]:
        if not self.forms and unicodedata.is_normalized("NFC", _SEPARATOR.join(folded)):
            return folded
        return list(map(self.spell, folded))

    def spell(self, folded: str) -> str:
        if not self.forms:
            return _composed(folded)
        if folded in self.exceptions:
            return self.exceptions[folded]
        units = [_EDGE, *self._units.findall(_composed(folded)), _EDGE]
        spelled = "".join(map(self._form, units, units[1:], units[2:]))
        # Two candidates must never come out alike, as i and dotless ı would in capitals.
        return spelled if fold_target(spelled) == folded else _composed(folded)

    @functools.cached_property
    def _units(self) -> re.Pattern[str]:
        return re.compile("|".join([*map(re.escape, self.ligatures), "."]), re.DOTALL)

    def _form(self, before: str, letters: str, after: str) -> str:
        *placed, anywhere = _contexts(before[-1], letters, after[0])
        for context in placed:
            if context in self.forms:
                return self.forms[context]
        form = self.forms.get(anywhere, letters)
        case = self.capitals.get(_kind(before[-1]))
        recased = {"upper": form.upper(), "lower": form.lower()}.get(case or "", form)
        return recased if fold_target(recased) == fold_target(form) else form

    def state(self) -> State:
        return asdict(self)

    @classmethod
    def restore(cls, saved: Saved) -> "Speller":
        ligatures = saved.texts("ligatures")
        saved.require(all(ligatures), "ligatures")
        return cls(
            saved.table("forms"), saved.table("capitals"), ligatures, saved.table("exceptions")
        )


def _composed(folded: str) -> str:
    return folded if folded.isascii() else unicodedata.normalize("NFC", folded)


@functools.cache
def _plain(character: str) -> str:
    return _composed(fold_target(character))


def _letters_in_context(target: str) -> Iterator[tuple[str, str, str, str]]:
    units = [_EDGE, *map(_plain, target), _EDGE]
    for before, letters, after, form in zip(units, units[1:], units[2:], target, strict=False):
        yield before[-1], letters, after[0], form


def _usual_ligatures(targets: Iterable[str]) -> list[str]:
    text = "\n".join(targets)
    joined: Counter[str] = Counter()
    for character, count in Counter(text).items():
        if len(_plain(character)) > 1:
            joined[_plain(character)] += count
    plain = _composed(fold_target(text))
    usual = [letters for letters, count in joined.items() if 2 * count > plain.count(letters)]
    return sorted(usual, key=len, reverse=True)


@functools.lru_cache(maxsize=1 << 16)
def _contexts(before: str, letters: str, after: str) -> tuple[str, ...]:
    """From the most exact to the most general."""
    contexts = (
        ("exact", before, letters, after),
        ("between", _kind(before), letters, _EDGE if _kind(after) == _EDGE else "letter"),
        ("after", _kind(before), letters),
        ("anywhere", letters),
    )
    return tuple(map(_SEPARATOR.join, contexts))


@functools.cache
def _kind(character: str) -> str:
    if unicodedata.category(character)[0] not in "LM":
        return _EDGE
    try:
        unicodedata.lookup(f"{unicodedata.name(character, '')} INITIAL FORM")
    except KeyError:
        return "letter"
    return "joining"
