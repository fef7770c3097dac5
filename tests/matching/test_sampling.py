import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.matching.sampling import Classes, Rankings, Transcriptions


def samples_of(sampler, epochs=1):
    """Each sample as a name, its wanted strings and its rivals."""
    random = np.random.default_rng(0)
    for sample in (each for _ in range(epochs) for each in sampler.epoch(random)):
        for row, name in enumerate(sample.wanted.sources.texts()):
            yield name, *(set(side.take(np.array([row])).targets.texts()) for side in sample)


def test_a_names_other_references_are_no_decoys():
    pairs = Lists.of_texts(list("aabc"), [["x"], ["y"], ["x"], ["z"]])
    decoys = {name: set() for name in "abc"}
    for name, wanted, rivals in samples_of(Transcriptions(pairs), 10):
        assert len(wanted) == 1
        decoys[name] |= rivals
    assert decoys == {"a": {"z"}, "b": {"y", "z"}, "c": {"x", "y"}}


def test_members_meet_their_class_and_a_lone_name_is_only_a_rival():
    sampler = Classes(Strings.of(list("axbycz")), np.array([0, 1, 0, 1, 0, 2]))
    met = {name: (set(), set()) for name in "abcxy"}
    for name, wanted, rivals in samples_of(sampler, 10):
        met[name][0].update(wanted)
        met[name][1].update(rivals)
    assert met["b"] == (set("ac"), set("xyz"))
    assert met["y"] == (set("x"), set("abcz"))


def test_an_epoch_deals_every_rating_once_and_ties_are_no_rivals():
    affinity = {f"n{number}": number % 3 / 2 for number in range(25)}
    sampler = Rankings(Lists.of_texts(["a"], [list(affinity)]), np.array(list(affinity.values())))
    dealt = []
    for _, wanted, rivals in samples_of(sampler):
        (best,) = {affinity[other] for other in wanted}
        assert all(affinity[other] < best for other in rivals)
        dealt += [*wanted, *rivals]
    assert sorted(dealt) == sorted(affinity)
