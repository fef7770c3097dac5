"""The word lists that come with namerank, by the names that `--lexicon` takes."""

from pathlib import Path

NAMES_PREFIX = "names:"
ENGLISH_NAMES = NAMES_PREFIX + "en"
BUNDLED_LEXICONS = {
    ENGLISH_NAMES: Path(__file__).parents[1] / "ready_made" / "corpora" / "lexicon-en.tsv.gz"
}
