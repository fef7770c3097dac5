"""When two spellings count as the same: by default, and for the organisers' scorer."""

import unicodedata

from namerank.data.text.cleaning import clean_text


def scorer_form(text: str) -> str:
    """All that the organisers' scorer does to a source, a candidate or a reference."""
    return text.strip('" ').upper()


def target_form(text: str) -> str:
    """Code points matter beyond NFC, as they do in NEWS. A name of quotes alone is kept."""
    cleaned = clean_text(text)
    return scorer_form(cleaned) or cleaned


def source_form(text: str) -> str:
    """Sources only pair lists with references, so any form of their letters will do."""
    return unicodedata.normalize(
        "NFKC", target_form(unicodedata.normalize("NFKC", text)).casefold()
    )
