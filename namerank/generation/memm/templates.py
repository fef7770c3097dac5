"""The contexts that a decision may depend on (Mousavi Nejad and Khadivi 2011, section 2).

Every context also holds the current letter itself, so different letters share no weights.
"""

from namerank.arrays.strings import code_points
from namerank.data.errors import NamerankError
from namerank.generation.memm.letter_classes import (
    CLASS_NAMES,
    classes_of,
    load_letter_classes,
    ungrouped,
)
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.settings import Settings

N_GRAMS = {
    "f1": ContextTemplate(0, 0),
    "f2": ContextTemplate(-1, 0),
    "f3": ContextTemplate(0, 1),
    "f4": ContextTemplate(-2, 0),
    "f5": ContextTemplate(-1, 1),
    "f6": ContextTemplate(0, 2),
    "f7": ContextTemplate(history=1),
    "f8": ContextTemplate(history=2),
}
CONSONANT_VOWEL = {
    "cv1": ContextTemplate(0, 0, classes=True),
    "cv2": ContextTemplate(-1, 0, classes=True),
    "cv3": ContextTemplate(-1, 0, history=1, classes=True),
    "cv4": ContextTemplate(-1, 1, classes=True),
    "cv5": ContextTemplate(-2, 0, classes=True),
    "cv6": ContextTemplate(0, 2, classes=True),
    "cv7": ContextTemplate(-1, 1, history=1, classes=True),
    "cv8": ContextTemplate(-2, 0, history=1, classes=True),
}
_CV_TYPES = ((), ("cv1", "cv2", "cv5", "cv6"), tuple(CONSONANT_VOWEL), tuple(CONSONANT_VOWEL))
_GROUPED_CV_TYPE = 3
_NAMES = {template: name for name, template in (N_GRAMS | CONSONANT_VOWEL).items()}
_EDGE = "\0"


def chosen_indicators(settings: Settings) -> Indicators:
    """The templates and letter classes that the settings ask for, with no weights yet."""
    names = {name.strip().lower() for name in settings.memm_templates.split(",")} - {""}
    unknown = sorted(names - N_GRAMS.keys())
    if unknown or not (names or settings.cv_type):
        fault = f"has no template {unknown[0]!r}" if unknown else "is empty, and --cv-type is 0"
        raise NamerankError(f"--memm-templates {fault}; choose from {', '.join(N_GRAMS)}")
    templates = [N_GRAMS[name] for name in sorted(names)]
    templates += [CONSONANT_VOWEL[name] for name in _CV_TYPES[settings.cv_type]]
    classes = load_letter_classes(settings.letter_classes)
    if settings.cv_type != _GROUPED_CV_TYPE:
        classes = ungrouped(classes)
    return Indicators.of(templates, letter_class=classes, normalised=True)


def describe_context(indicators: Indicators, number: int, source: str, at: int, given: str) -> str:
    """What a template sees at source[at], once the target has begun with `given`.

    It reads like `f2 #[a]` or `cv3 vowel [t] after vowel`, where # is the edge of a name.
    """
    template = ContextTemplate(*indicators.templates[number].tolist())

    def shown(letters: str) -> list[str]:
        if not template.classes:
            return list(letters.replace(_EDGE, "#"))
        classes = classes_of(indicators.letter_class, code_points(letters))
        return [CLASS_NAMES[each] if each < len(CLASS_NAMES) else "other" for each in classes]

    def stretch(text: str, start: int, end: int) -> list[str]:
        return shown("".join(text[i] if 0 <= i < len(text) else _EDGE for i in range(start, end)))

    glue = " " if template.classes else ""
    before = stretch(source, at + template.first, at)
    after = stretch(source, at + 1, at + template.last + 1)
    parts = [_NAMES[template], glue.join([*before, f"[{source[at]}]", *after])]
    if template.history:
        parts += ["after", glue.join(stretch(given, len(given) - template.history, len(given)))]
    return " ".join(parts)
