"""Vandals replace Wikidata's labels with obscenities. Mining misses those that sound right."""

import re
from functools import cache

from scripts.ready_made.english import without_accents
from scripts.ready_made.sources import census, profanities

_OTHER_LANGUAGES = (
    *("spanish", "french", "german", "italian", "portuguese"),
    *("arabic", "chinese", "hindi", "japanese", "korean", "persian", "russian", "thai"),
)
# The lists have whole words only. These are obscene inside any word too, or are missing there.
_ROOTS = re.compile(
    "fuck|bitch|porn|nigg[ae]|whore|asshole|^shit|shit$|^cunt|penis|vagin|"
    "хуй|хуе[вс]|пизд|бляд|^[её]ба[лнт]|пид[оа]р|мудак|залуп|говн|жоп[аы]|^сук[аи]$|"
    "قحب|شرموط|منيوك|^كس$|^زب$|^طيز|^کیر$|^کس$|^جنده$|"
    "^זונה$|^זין$|^כוס$|שרמוט|^חרא$|μαλάκ|πούτσ|πουτάν|σκατά|"
    "चूत|भोसड|^लंड$|^गांड$|^रंडी$|চোদ|মাগী|ყლე|씨발|시발$|좆|屌|屄|肏"
)
_COMMON_NAME = 3000  # bearers per 100 million: Dick and Wang stay


def is_obscene(spelling: str) -> bool:
    words = re.split("[ ·・＝-]", spelling) + re.split("[ -]", without_accents(spelling))
    return any(word in _listed() or _ROOTS.search(word) for word in words)


@cache
def _listed() -> set[str]:
    """One language's obscenity can be another's name, as Sharma is."""
    english = {word for word in profanities("english") if census().get(word, 0) < _COMMON_NAME}
    return english | (set().union(*map(profanities, _OTHER_LANGUAGES)) - census().keys())
