"""Rebuild the corpora of the ready-made models: `python -m scripts.build_ready_made_corpora`.

docs/reference/ready-made.md has the method, and CONTRIBUTING.md what to install first.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from benchmarks.ready_made import HELD_OUT
from namerank.data.io.output import write_text
from namerank.data.records import Pair
from namerank.ready_made import catalogue
from scripts.ready_made import sources
from scripts.ready_made.alphabets import SCRIPTS
from scripts.ready_made.corpora import OwnSpellings, corpora, lexicon
from scripts.ready_made.dictionaries import dictionary_of
from scripts.ready_made.english import Preference
from scripts.ready_made.hanzi import foreign_names
from scripts.ready_made.labelled import people
from scripts.ready_made.mining import mine
from scripts.ready_made.pair_origins import OriginEvidence
from scripts.ready_made.pairing import Attested, candidates, clean_pairs
from scripts.trained_models.parsers import Listed, dictionary


def mined(language: str, entries: Sequence[sources.Entry]) -> dict[Pair, Attested]:
    script = SCRIPTS[language]
    paired = [(entry, pairs) for entry in entries if (pairs := candidates(entry, script))]
    distinct = list(dict.fromkeys(pair for _, pairs in paired for pair in pairs))
    judged = mine(distinct, script)
    clean = clean_pairs(language, paired, judged)
    counts = f"{len(distinct):,} candidates, {len(judged):,} mined, {len(clean):,} clean"
    print(f"{language}: {counts}", flush=True)
    return clean


def write_dictionary(language: str, rows: Iterable[Listed]) -> None:
    cells = ((*row[:-1], f"{row.count:g}") for row in rows)
    write(catalogue.dictionary_file(language), Listed._fields, cells)


def write_corpora(
    clean: Mapping[str, Mapping[Pair, Attested]],
    entries: Sequence[sources.Entry],
    english: Preference,
) -> None:
    """From each language's clean pairs, and its dictionary as it was written."""
    held_out, evidence = [], OriginEvidence.of(entries)
    counts = ((*named, f"{count:.3g}") for named, count in evidence.names.items())
    write(catalogue.NAMES_BY_ORIGIN, ["origin", "role", "name", "count"], counts)
    for language, pairs in clean.items():
        if language == "zh":
            pairs = foreign_names(pairs, dictionary(catalogue.dictionary_file("ja")))
        write(catalogue.people_file(language), ["name", "spelling", "country"], people(language))
        own = OwnSpellings.of(language, dictionary(catalogue.dictionary_file(language)))
        for name, corpus in corpora(language, pairs, english, own, evidence).items():
            rows = ((*pair, count, origin) for (pair, origin), count in corpus.training.items())
            write(catalogue.corpus_file(name), ["source", "target", "count", "origin"], rows)
            held_out += [(name, *pair) for pair in corpus.held_out]
    write(HELD_OUT, ["model", "source", "target"], held_out)
    answers = {target.lower() for name, _, target in held_out if catalogue.lexicons_of(name)}
    write(catalogue.lexicon_file(), ["name", "count"], lexicon(entries, answers).items())


def write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    write_text(path, ["".join("\t".join(map(str, row)) + "\n" for row in (header, *rows))])


def main() -> None:
    if missing := sources.missing_packages():
        sys.exit(f"Only their data is read. Run:\n  pip install --no-deps {' '.join(missing)}")
    persons = list(sources.persons())
    preference = Preference.learn(persons)
    persons = [entry._replace(latin=preference.english(entry)) for entry in persons]
    entries = [*persons, *sources.places()]
    clean = {language: mined(language, entries) for language in catalogue.LANGUAGES}
    for language, pairs in clean.items():
        write_dictionary(language, dictionary_of(language, entries, pairs))
    write_corpora(clean, entries, preference)
    size = sum(path.stat().st_size for path in catalogue.FOLDER.glob("*.gz"))
    print(f"{size:,} bytes. Now measure them: python -m benchmarks.ready_made CORPORA held-out")


if __name__ == "__main__":
    main()
