"""Small corpora, models trained on them once a run, and a way to run commands."""

import gc
import gzip
import io
import os
import random
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import namerank
from namerank import Entry, NbestList, Pair, Transliterator, demo_pairs, write_pairs
from namerank.cli.app import run
from namerank.data.bundled import BUNDLED_LEXICONS
from namerank.ready_made import catalogue

ONSETS = {"b": "б", "d": "д", "k": "к", "l": "л", "m": "м", "n": "н", "r": "р", "s": "с"}
ONSETS |= {"t": "т", "v": "в", "h": "х", "sh": "ш", "ch": "ч", "zh": "ж", "x": "кс"}
VOWELS = {"a": "а", "e": "е", "i": "и", "o": "о", "u": "у", "ya": "я"}
EASTERN = {"fu": "фу", "go": "го", "gi": "ги", "pa": "па", "po": "по", "za": "за", "zu": "зу"}
EASTERN |= {"fa": "фа", "ge": "ге", "pi": "пи"}


def pytest_collection_finish():
    """The collector would otherwise go through the large libraries again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return [line.split("\t") for line in self.out.split("\n")[:-1]]


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session", autouse=True)
def model_cache(tmp_path_factory):
    """Ready-made models are unpacked once a run, for all workers, and never in the user's cache."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "models"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NAMERANK_CACHE", str(folder))
        yield folder


@pytest.fixture(scope="session")
def environment(model_cache):
    """For a child process to run the same namerank as the tests, without parsing it each time."""
    package = str(Path(namerank.__file__).parent.parent)
    return os.environ | {"PYTHONPATH": package, "PYTHONDONTWRITEBYTECODE": ""}


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, line ends untouched, and give its path."""

    def save(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def command(capsysbinary, monkeypatch, tmp_path):
    """Run a command line in this process, in the test's folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, stdin="", status=0):
        content = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(content))))
        capsysbinary.readouterr()
        ending = run(list(map(str, arguments)))
        outcome = Outcome(ending, *(text.decode() for text in capsysbinary.readouterr()))
        assert outcome.status == status, outcome.err
        return outcome

    return call


@pytest.fixture(scope="session")
def toy_corpus():
    """400 invented names, Latin to Cyrillic by fixed rules, such as Shyana and Шяна."""
    draw, pairs = random.Random(0), {}
    while len(pairs) < 400:
        parts = []
        for _ in range(draw.randint(2, 3)):
            parts += [draw.choice(list(ONSETS)), draw.choice(list(VOWELS))]
        parts += draw.choice([[], [], ["n"], ["v"]])
        pairs["".join(parts).title()] = "".join(map((ONSETS | VOWELS).get, parts)).title()
    return [Pair(*pair) for pair in pairs.items()]


@pytest.fixture(scope="session")
def toy_pairs(toy_corpus):
    return toy_corpus[:300]


@pytest.fixture(scope="session")
def toy_test(toy_corpus):
    return toy_corpus[300:]


@pytest.fixture(scope="session")
def toy_model(toy_pairs):
    return Transliterator(jobs=1).fit(toy_pairs)


@pytest.fixture(scope="session")
def write_corpus():
    """Write pairs as a ready-made model's corpus has them, with no origins."""

    def write(pairs, path):
        text = "source\ttarget\tcount\torigin\n" + "".join(f"{a}\t{b}\t1\t\n" for a, b in pairs)
        path.write_bytes(gzip.compress(text.encode(), mtime=0))

    return write


@pytest.fixture
def toy_ready_made(toy_pairs, write_corpus, tmp_path, monkeypatch):
    """In this process, en-ru and ru-en have the toy corpus. Gives the folder of their files."""
    folder = tmp_path / "ready_made"
    folder.mkdir()
    write_corpus(toy_pairs, folder / "en-ru.tsv.gz")
    write_corpus([Pair(b, a) for a, b in toy_pairs], folder / "ru-en.tsv.gz")
    lexicon = "name\tcount\n" + "".join(f"{a}\t1\n" for a, _ in toy_pairs[::2])
    (folder / "lexicon.tsv.gz").write_bytes(gzip.compress(lexicon.encode(), mtime=0))
    monkeypatch.setattr(catalogue, "FOLDER", folder)
    monkeypatch.setitem(BUNDLED_LEXICONS, "names:en", folder / "lexicon.tsv.gz")
    return folder


@pytest.fixture(scope="session")
def toy_lists(toy_corpus):
    """A careless system's lists for the toy corpus: the answer among three misspellings."""
    draw, lists = random.Random(0), []
    for source, target in toy_corpus:
        texts = [target, target + "ъ", target[:-1] + "ы", target[0] + "й" + target[1:]]
        scored = [
            Entry(text, round(-5 - draw.random() + (text == target) / 5, 3)) for text in texts
        ]
        lists.append(NbestList(source, sorted(scored, key=lambda entry: -entry.score)))
    return lists


@pytest.fixture(scope="session")
def full_corpus(toy_corpus):
    """700 invented full names. Their kinds take turns, and each has its own custom.

    Western names keep their order. Eastern ones, in syllables of their own, turn round. Those with
    a hyphen are written together. A Sir is left out.
    """
    draw, names = random.Random(0), {}

    def eastern(syllables):
        parts = [draw.choice(list(EASTERN)) for _ in range(syllables)]
        return "".join(parts).title(), "".join(map(EASTERN.get, parts)).title()

    while len(names) < 700:
        kind = len(names) % 7
        (given, first), (family, last) = draw.choice(toy_corpus[:40]), draw.choice(toy_corpus[40:])
        if kind < 3:
            names[f"{given} {family}"] = f"{first} {last}"
        elif kind == 3:
            names[f"Sir {given} {family}"] = f"{first} {last}"
        elif kind == 4:
            (a, x), (b, y), (c, z) = eastern(1), eastern(1), eastern(1)
            names[f"{a} {b}-{c.lower()}"] = (x + y + z).title()
        else:
            (given, first), (family, last) = eastern(2), eastern(3)
            names[f"{given} {family}"] = f"{last} {first}"
    return [Pair(*pair) for pair in names.items()]


@pytest.fixture(scope="session")
def full_pairs(full_corpus):
    return full_corpus[:560]


@pytest.fixture(scope="session")
def full_test(full_corpus):
    return full_corpus[560:]


@pytest.fixture(scope="session")
def full_model(full_pairs):
    return Transliterator(jobs=1).fit(full_pairs)


@pytest.fixture(scope="session")
def origin_corpus(toy_corpus):
    """Rows of source, target and origin. North writes h as х and e as е; South, as г and э.

    Two names in three show their origin, by ending in -son or -escu. The rest are bare.
    """
    rows = []
    for at, (source, target) in enumerate(toy_corpus):
        south = target.translate(str.maketrans("хХе", "гГэ"))
        if at % 3 == 0:
            rows += [(source, target, "North"), (source, south, "South")]
        elif at % 3 == 1:
            rows.append((source + "son", target + "сон", "North"))
        else:
            rows.append((source + "escu", south + "эску", "South"))
    return rows


@pytest.fixture(scope="session")
def origin_model(origin_corpus):
    return Transliterator(jobs=1).fit(origin_corpus[:440], origin_column=3)


@pytest.fixture(scope="session")
def chinese_corpus():
    """1,000 real place names, English to Chinese, each once: hard enough to leave mistakes."""
    return [Pair(*pair) for pair in random.Random(0).sample(list(dict(demo_pairs()).items()), 1000)]


@pytest.fixture(scope="session")
def chinese_pairs(chinese_corpus):
    return chinese_corpus[:700]


@pytest.fixture(scope="session")
def chinese_test(chinese_corpus):
    return chinese_corpus[700:]


@pytest.fixture(scope="session")
def chinese_model(chinese_pairs):
    return Transliterator(jobs=1).fit(chinese_pairs)


@pytest.fixture(scope="session")
def file_of(tmp_path_factory):
    """The path of a file that holds these pairs or this model. Tests must not change it."""
    folder, written = tmp_path_factory.mktemp("files"), {}

    def path_of(content):
        if id(content) not in written:
            is_model = hasattr(content, "save")
            path = folder / f"{len(written)}.{'namerank' if is_model else 'tsv'}"
            content.save(path) if is_model else write_pairs(content, path)
            written[id(content)] = path, content  # kept alive, so that its id stays its own
        return written[id(content)][0]

    return path_of
