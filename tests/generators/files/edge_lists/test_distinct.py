import numpy as np
import pytest

from cliquefold.generators.files.edge_lists import distinct


@pytest.mark.parametrize(("count", "gap"), [(100, 1), (100, 10**15), (1 << 20, 10**15)])
def test_integers_agree_with_numpy(count, gap):
    values = np.random.default_rng(0).integers(-50, 50, count) * gap
    found, which = distinct.distinct_integers(values)
    assert np.array_equal(found, np.unique(values))
    assert np.array_equal(found[which], values)


@pytest.mark.parametrize("colliding", [False, True])
def test_strings_stay_distinct_whatever_their_digests(monkeypatch, colliding):
    if colliding:
        monkeypatch.setattr(distinct, "_MIXER", np.uint64(0))
    values = np.array([b"a", b"abcdefgh1", b"a", b"abcdefgh2"], "S16")
    found, which = distinct.distinct_strings(values)
    assert len(found) == 3
    assert np.array_equal(found[which], values)


def test_enough_strings_for_the_hash_table():
    names = np.array([f"a long name {i}" for i in range(5000)], "S16")
    values = np.random.default_rng(0).choice(names, 1 << 20)
    found, which = distinct.distinct_strings(values)
    assert sorted(found) == sorted(names)
    assert np.array_equal(found[which], values)
