"""Where the name ends in a line of `phonetisaurus predict`, which has a space for every gap."""

from collections import Counter
from collections.abc import Sequence

from namerank.data.nbest.shapes import length_of
from namerank.data.text.scripts import kind_of

_LONGEST_SYMBOL = 3
_MOST_SYMBOLS = 10_000


class NameEnds:
    """Tells a name's later words from the candidate's symbols, which it learns from line ends."""

    def __init__(self) -> None:
        self._symbols: set[str] = set()
        self._scripts: Counter[str] = Counter()
        self._longest = 1
        self._has_titles = False
        self._previous: Sequence[str] = ()

    def note(self, tokens: Sequence[str]) -> None:
        for symbol in tokens[_most_words(tokens) :]:
            if symbol not in self._symbols and len(self._symbols) < _MOST_SYMBOLS:
                self._symbols.add(symbol)
                self._longest = max(self._longest, _letters(symbol))
                self._has_titles |= _letters(symbol) > 1 and symbol.istitle()
                if _letters(symbol):
                    self._scripts[kind_of(symbol)] += 1

    def differs_in_script(self, word: str) -> bool:
        script = kind_of(word)
        return bool(script) and 4 * self._scripts[script] < self._scripts.total()

    def count_words(self, tokens: Sequence[str], *, sure: bool = False) -> int:
        """How many of the tokens are the name. With `sure`, only on plain evidence."""
        if self.differs_in_script(tokens[0]):
            words = self._by_script(tokens)
            return 1 if sure and all(_letters(word) < 2 for word in tokens[1:words]) else words
        places = range(1, _most_words(tokens))
        words = 1 + max((at for at in places if self._is_word(tokens, at, sure)), default=0)
        # A name's lines differ in length, and must not be cut in different places for that.
        if tokens[: len(self._previous)] == self._previous:
            words = max(words, len(self._previous))
        self._previous = tokens[:words]
        return words

    def _by_script(self, tokens: Sequence[str]) -> int:
        words = 1
        for place, token in enumerate(tokens[1:-1], 2):
            if _letters(token):
                if kind_of(token) != kind_of(tokens[0]):
                    break
                words = place
        return words

    def _is_word(self, tokens: Sequence[str], place: int, sure: bool) -> bool:
        token = tokens[place]
        letters = _letters(token)
        if letters < 2 or token in self._symbols or kind_of(token) != kind_of(tokens[0]):
            return False
        if any(map(str.isdigit, token)) or (sure and self._longest > _LONGEST_SYMBOL):
            return False
        if letters > max(self._longest, _LONGEST_SYMBOL):
            return True
        if token.istitle() and not self._has_titles and tokens[0].istitle():
            return len(tokens) - place > 3 or not sure
        if sure or token.isupper() != tokens[0].isupper():
            return False
        # A short word, or a rare symbol. A name has about as many letters as it gets symbols.
        shortfall = len(tokens) - place - sum(map(_letters, tokens[:place]))
        return shortfall >= letters


def _most_words(tokens: Sequence[str]) -> int:
    """At least half of what follows the first word is taken to be symbols."""
    return max(1, min(len(tokens) - 1, len(tokens) // 2 + 1))


def _letters(token: str) -> int:
    """0 for markup such as `&apos;` and `<unk>`."""
    letters = "".join(filter(str.isalpha, token))
    return length_of(letters) if letters and token[0] not in "&<" else 0
