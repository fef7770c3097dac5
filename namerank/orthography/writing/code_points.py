"""Writing a target in the code points that training did, where those are not NFC's.

The NEWS scorer compares code points. NFC splits the Bengali য় that NEWS writes as one, composes
what macOS writes apart, and puts shadda after the vowel that typists put after it.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property

from namerank.data.text.cleaning import composed
from namerank.storage.state import Saved, State

_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class CodePoints:
    pieces: dict[str, str]  # pieces of NFC text that are usually written otherwise
    decomposed: bool  # whether so is every other composed letter

    @classmethod
    def learn(cls, targets: Collection[str]) -> "CodePoints | None":
        """None if NFC is how the targets are usually written."""
        unusual = [target for target in targets if not unicodedata.is_normalized("NFC", target)]
        if not unusual:
            return None
        from rapidfuzz.distance import Prefix

        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for cluster, count in Counter(c for target in unusual for c in _clusters(target)).items():
            if (normal := composed(cluster)) != cluster:
                shared = Prefix.similarity(normal, cluster)
                seen[normal[shared:]][cluster[shared:]] += count
        written = "\n".join(targets)
        text = composed(written)
        usual = {piece: forms.most_common(1)[0] for piece, forms in seen.items()}
        pieces = {piece: form for piece, (form, n) in usual.items() if 2 * n > text.count(piece)}
        decomposed = _composed_letters(written) < (1 - _NEARLY_ALL) * _composed_letters(text)
        return cls(pieces, decomposed) if pieces else None

    def write(self, text: str) -> str:
        return self._pattern.sub(self._written, text)

    def _written(self, found: re.Match[str]) -> str:
        return self.pieces.get(found[0]) or unicodedata.normalize("NFD", found[0])

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        pieces = map(re.escape, sorted(self.pieces, key=len, reverse=True))
        return re.compile("|".join([*pieces, *["[^\0-\x7f]"] * self.decomposed]))

    def state(self) -> State:
        return asdict(self)

    @classmethod
    def restore(cls, saved: Saved) -> "CodePoints":
        pieces = saved.table("pieces")
        saved.require(pieces and all(pieces), "pieces")
        return cls(pieces, saved.value("decomposed", bool))


def _clusters(text: str) -> Iterator[str]:
    """The shortest runs that NFC treats apart from one another."""
    cluster = ""
    for character in text:
        apart = composed(cluster + character) == composed(cluster) + composed(character)
        if apart:
            yield cluster
            cluster = ""
        cluster += character
    yield cluster


def _composed_letters(text: str) -> int:
    """Those that NFC keeps whole and NFD takes apart."""
    counts = Counter(text)
    return sum(
        count
        for c, count in counts.items()
        if unicodedata.is_normalized("NFC", c) and not unicodedata.is_normalized("NFD", c)
    )
