import gzip
import pickle
import random
import struct

import numpy as np
import pytest

from namerank import NameIndex, NamerankError, Reranker, Transliterator
from namerank.storage import model_file


@pytest.fixture(scope="module")
def small(chinese_pairs, tmp_path_factory):
    """A model with every part: readings, a lexicon, capitals and a reranker."""
    pairs = [(target, source) for source, target in chinese_pairs[:60]]
    lexicon = tmp_path_factory.mktemp("lexicon") / "words.txt"
    lexicon.write_text("\n".join(source for source, _ in chinese_pairs[:200]), "utf-8")
    model = Transliterator(jobs=1, lexicons=lexicon).fit(pairs)
    lexicon.unlink()  # the model carries what it needs
    return model


@pytest.fixture
def content(small, file_of):
    return file_of(small).read_bytes()


@pytest.mark.parametrize("name", ["model", "model.gz"])
def test_a_loaded_model_gives_identical_output(small, chinese_corpus, tmp_path, name):
    small.save(tmp_path / name)
    loaded = Transliterator.load(tmp_path / name)
    draw = random.Random(0)
    names = [draw.choice(chinese_corpus).target + draw.choice(["", "·马", "x"]) for _ in range(200)]
    for rerank in (True, False):
        ours, theirs = (list(each.results(names, 50, rerank=rerank)) for each in (small, loaded))
        assert ours == theirs
    assert loaded.inspect() == small.inspect()


def test_saving_a_loaded_model_changes_no_byte(content, saved, tmp_path):
    Transliterator.load(saved(content)).save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == content


@pytest.mark.parametrize("kept", [5, 20, 41, 500, -1])
def test_a_cut_file(content, saved, kept):
    with pytest.raises(NamerankError, match="cut short"):
        Transliterator.load(saved(content[:kept]))


def test_any_changed_bit_is_noticed(content, saved):
    draw = random.Random(0)
    for at in [*range(20, 44), *draw.sample(range(44, len(content)), 40)]:
        changed = bytearray(content)
        changed[at] ^= 1 << draw.randrange(8)
        with pytest.raises(NamerankError, match="damaged"):
            Transliterator.load(saved(bytes(changed)))


@pytest.mark.parametrize(
    "foreign",
    [b"anna\tanna\n", pickle.dumps({}), b"PK\3\4" + bytes(99), gzip.compress(b"text", mtime=0)],
)
def test_a_foreign_file(saved, foreign):
    with pytest.raises(NamerankError, match="not a namerank model"):
        Transliterator.load(saved(foreign))


def test_an_empty_or_absent_file(saved, tmp_path):
    with pytest.raises(NamerankError, match="empty"):
        Transliterator.load(saved(b""))
    with pytest.raises(NamerankError, match="cannot be read"):
        Transliterator.load(tmp_path / "absent")


def test_a_newer_file(content, saved):
    newer = content[:16] + struct.pack("<I", model_file.FORMAT_VERSION + 1) + content[20:]
    with pytest.raises(NamerankError, match=r"newer than .* upgrade"):
        Transliterator.load(saved(newer))


def test_a_model_of_another_kind(content, saved):
    with pytest.raises(NamerankError, match="is a transliterator, not a reranker"):
        Reranker.load(saved(content))


def arrays_in(state, path=()):
    if isinstance(state, np.ndarray):
        yield path, state
    elif isinstance(state, dict | list):
        for key in state if isinstance(state, dict) else range(len(state)):
            yield from arrays_in(state[key], (*path, key))


def replaced(state, path, value):
    if not path:
        return value
    copy = state.copy()
    copy[path[0]] = replaced(state[path[0]], path[1:], value)
    return copy


@pytest.fixture(scope="module")
def of_full_names(full_pairs):
    return Transliterator(jobs=1, features=["words", "context"]).fit(full_pairs[:70] * 2)


@pytest.mark.parametrize(
    ("model", "name"), [("small", "马拉"), ("of_full_names", "Sir Gofu Zapipo")]
)
def test_bad_arrays_under_a_good_checksum_never_reach_a_kernel(request, tmp_path, model, name):
    """Hash keys and symbols index nothing, so they may take any value."""
    state, refused = request.getfixturevalue(model)._model.state(), 0
    for path, array in arrays_in(state):
        if array.size:
            wild = np.full(array.shape, np.nan if array.dtype.kind == "f" else 2**30)
            model_file.save_model(tmp_path / "m", "transliterator", replaced(state, path, wild))
            try:
                loaded = Transliterator.load(tmp_path / "m")
            except NamerankError as error:
                assert "damaged" in str(error)
                refused += 1
            else:
                assert loaded.transliterate(name)
                assert array.dtype.kind != "f" and "length" not in path[-1], path
    assert refused > 30


@pytest.mark.parametrize("value", [-1, 0, 2**30])
def test_nor_do_those_of_an_index(tmp_path, value):
    state, refused = NameIndex.build(["Anna Berg", "Иван Петров"], ["a", None])._listed.state(), 0
    for path, array in arrays_in(state):
        wild = replaced(state, path, np.full(array.shape, value))
        model_file.save_model(tmp_path / "i", "index", wild, model_file.INDEX_FILE)
        try:
            loaded = NameIndex.load(tmp_path / "i")
        except NamerankError as error:
            assert "damaged" in str(error)
            refused += 1
        else:
            loaded.search("Ivan Petrov", threshold=0)
    assert refused > 10


@pytest.mark.parametrize(
    "path",
    [
        ("record", "settings"),
        ("record", "indicators", 0),
        ("alphabet",),
        ("first_stage", "weights"),
    ],
)
def test_a_missing_part(small, tmp_path, path):
    state = replaced(small._model.state(), ("record", "indicators"), [["hmm", "a", 1.0]])
    model_file.save_model(tmp_path / "m", "transliterator", replaced(state, path, None))
    with pytest.raises(NamerankError, match="damaged"):
        Transliterator.load(tmp_path / "m")
