"""Restoring the forms that folding merges: final sigma, ligatures, Arabic's positional forms."""

import functools
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import asdict, dataclass, field
from itertools import filterfalse

from namerank.data.text.cleaning import composed
from namerank.data.text.lines import by_lines
from namerank.orthography.transforms.folding import fold_target
from namerank.storage.state import Saved, State

_EDGE = " "
_SEPARATOR = "\t"  # between the parts of a context; no name holds one


@dataclass(frozen=True)
class LetterForms:
    """A letter is written as it most often was in the same surroundings."""

    forms: dict[str, str]  # by context; empty if folding merged nothing
    ligatures: list[str]  # runs of folded letters that are written as one character
    # Of a model that has no `Casing`: "upper" or "lower", by the kind of the letter before.
    capitals: dict[str, str] = field(default_factory=dict)

    @classmethod
    def learn(cls, targets: Collection[str], fold: Callable[[str], str]) -> "LetterForms":
        """From distinct, composed targets that have no capitals to fold."""
        plain = {c: composed(fold(c)) for c in set("".join(targets)) | {_EDGE}}
        merged = {letters for form, letters in plain.items() if letters != form}
        if not merged:
            return cls({}, [])
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        merging = {character for character, letters in plain.items() if letters in merged}
        for target in filterfalse(merging.isdisjoint, targets):
            for before, letters, after, form in _letters_in_context(target, plain):
                for context in _contexts(before, letters, after) if letters in merged else ():
                    seen[context][form] += 1
        # A form seen once between its neighbours is no rule, unless there is nothing else.
        forms = {
            context: counts.most_common(1)[0][0]
            for context, counts in seen.items()
            if counts.total() > 1 or not context.startswith("exact")
        }
        ligatures = _usual_ligatures("\n".join(targets), plain)
        in_use = any(
            plain[form] != form and (len(plain[form]) == 1 or plain[form] in ligatures)
            for form in forms.values()
        )
        return cls(forms, ligatures) if in_use else cls({}, [])

    def write(self, texts: list[str]) -> list[str]:
        return by_lines(self._written, texts) if self.forms else texts

    def _written(self, lines: str) -> str:
        """Only the letters that have forms are visited."""
        edged = _EDGE + lines.replace("\n", _EDGE) + _EDGE
        form_between = functools.cache(self._form)

        def form(found: re.Match[str]) -> str:
            return form_between(edged[found.start()], found[0], edged[found.end() + 1])

        return self._units_with_forms.sub(form, lines)

    @functools.cached_property
    def _units_with_forms(self) -> re.Pattern[str]:
        units = {part for context in self.forms for part in _letters_of(context) if len(part) == 1}
        letters = ["."] if self.capitals else map(re.escape, sorted(units))
        return re.compile("|".join([*map(re.escape, self.ligatures), *letters]) or "(?!)")

    def _form(self, before: str, letters: str, after: str) -> str:
        *placed, anywhere = _contexts(before[-1], letters, after[0])
        for context in placed:
            if context in self.forms:
                return self.forms[context]
        form = self.forms.get(anywhere, letters)
        if not (case := self.capitals.get(_kind(before[-1]))):
            return form
        recased = form.upper() if case == "upper" else form.lower()
        return recased if fold_target(recased) == fold_target(form) else form

    def state(self) -> State:
        return asdict(self)

    @classmethod
    def restore(cls, saved: Saved) -> "LetterForms":
        ligatures = saved.texts("ligatures")
        saved.require(all(ligatures), "ligatures")
        return cls(saved.table("forms"), ligatures, saved.table("capitals"))


def _letters_in_context(target: str, plain: dict[str, str]) -> Iterator[tuple[str, str, str, str]]:
    units = [_EDGE, *map(plain.__getitem__, target), _EDGE]
    for before, letters, after, form in zip(units, units[1:], units[2:], target, strict=False):
        yield before[-1], letters, after[0], form


def _usual_ligatures(text: str, plain: dict[str, str]) -> list[str]:
    joined: Counter[str] = Counter()
    for character, count in Counter(text).items():
        if len(plain.get(character, "")) > 1:
            joined[plain[character]] += count
    folded = text.translate(str.maketrans(plain))
    usual = [letters for letters, count in joined.items() if 2 * count > folded.count(letters)]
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


def _letters_of(context: str) -> list[str]:
    """Those that the context is about: one run of them, or none in a damaged model."""
    kind, *parts = context.split(_SEPARATOR)
    return parts[:1] if kind == "anywhere" else parts[1:2]


@functools.cache
def _kind(character: str) -> str:
    if unicodedata.category(character)[0] not in "LM":
        return _EDGE
    try:
        unicodedata.lookup(f"{unicodedata.name(character, '')} INITIAL FORM")
    except KeyError:
        return "letter"
    return "joining"
