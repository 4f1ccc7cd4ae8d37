import re
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquefold.kernels.codecs import digits, gaps
from cliquefold.kernels.codecs.triangles import lower_triangle, mirrored_lists
from cliquefold.kernels.codecs.webgraph import Coding, decode_webgraph
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.primitives.sorting import lists_of_pairs, rank_densely
from tests.oracles.webgraph import encode

seeds = st.integers(0, 2**32)
squares = st.builds(
    lambda n, p, seed: np.random.default_rng(seed).random((n, n)) < p,
    st.sampled_from([0, 1, 2, 9, 63, 64, 65]),
    st.sampled_from([0, 0.05, 0.5, 0.9, 1]),
    seeds,
)


def lists_of(matrix):
    return [np.flatnonzero(row).tolist() for row in matrix]


def csr(lists):
    indptr = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return indptr, np.array([v for each in lists for v in each], np.int32)


def unlisted(indptr, indices):
    return [indices[a:b].tolist() for a, b in pairwise(indptr)]


@given(squares, st.sampled_from([0, 1, 7, 100]), st.integers(0, 4), st.integers(1, 5), seeds)
def test_a_webgraph_is_decoded_and_damage_is_refused_or_sound(matrix, window, least, k, seed):
    lists, random = lists_of(matrix), np.random.default_rng(seed)
    data, _ = encode(lists, window, least, k, random)
    coding = Coding(len(lists), int(matrix.sum()), window, least, k)
    assert unlisted(*decode_webgraph(data, coding)) == lists
    with pytest.raises(FormatError, match="goes on"):
        decode_webgraph(data + b"\x01", coding)
    for at in random.integers(len(data), size=20) if data else ():
        with pytest.raises(FormatError, match="cut short"):
            decode_webgraph(data[:at], coding)
        for patch in (random.bytes(1), bytes(9), random.bytes(40)):
            try:
                found = unlisted(*decode_webgraph(data[:at] + patch + data[at + 1 :], coding))
            except FormatError:
                continue
            assert all(own == sorted(set(own) & set(range(len(lists)))) for own in found)


entries = st.integers(0, 300) | st.integers(0, 2**31 - 1)


@given(st.lists(st.lists(entries)), st.booleans(), st.sampled_from([0, 100, 2**31 - 1]), seeds)
def test_gaps_come_back_and_damage_stays_in_bounds(lists, rising, split, seed):
    lists = [sorted(set(each)) for each in lists] if rising else lists
    streams = gaps.encode_lists(*csr(lists), split, rising)
    shape = list(map(len, streams)), len(lists), sum(map(len, lists))
    gaps.check_sizes(*shape)
    data, random = np.concatenate(streams), np.random.default_rng(seed)
    assert unlisted(*gaps.decode_lists(data, *shape, split, rising)) == lists
    for at in random.integers(len(data), size=10) if len(data) else ():
        data[at] = random.integers(256)
        try:
            indptr, indices = gaps.decode_lists(data, *shape, split, rising)
        except FormatError:
            continue
        assert indptr[-1] == len(indices) and (indices >= 0).all()


@given(squares)
def test_a_triangle_is_mirrored(matrix):
    half = lower_triangle(*csr(lists_of(matrix | matrix.T)))
    assert unlisted(*half) == lists_of(np.tril(matrix | matrix.T))
    assert unlisted(*mirrored_lists(*half)) == lists_of(matrix | matrix.T)


@given(squares, st.booleans(), seeds)
def test_pairs_become_sorted_lists(matrix, both_ways, seed):
    pairs = np.argwhere(matrix)
    pairs = np.random.default_rng(seed).permutation(np.r_[pairs, pairs[::3]])
    found = lists_of_pairs(*pairs.T, len(matrix), both_ways)
    assert unlisted(*found) == lists_of(matrix | matrix.T if both_ways else matrix)


@given(st.lists(st.integers(-70, 70), min_size=1))
def test_values_get_their_ranks(values):
    present, ranks = np.zeros(max(values) - min(values) + 1, bool), np.empty(len(values), np.int32)
    rank_densely(np.array(values), min(values), present, ranks)
    assert ranks.tolist() == [sorted(set(values)).index(value) for value in values]


CELLS = ["1", "7", "99", "0", "100", "07", "-0.0", "+.5e-3", "1.", ".", "1e", "1e-999", "x", ""]
rows = st.lists(st.sampled_from(CELLS[:3] * 12 + CELLS), min_size=2, max_size=3)
lines = st.builds(str.join, st.sampled_from([" ", "\t ", " ", ","]), rows)


@given(st.lists(lines | st.sampled_from(["", " # c"]), max_size=4), st.sampled_from([-1, 0, 1]))
def test_a_scan_gives_what_python_reads_or_gives_up(lines, n_values):
    grammar = digits.Grammar(
        1, (99, 99), (0, 9) if n_values < 0 else (n_values,) * 2, ord(" "), True
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(digits, "_PIECE", 3)
        found = digits.scan_pairs("\n".join(["head", *lines]).encode(), 5, grammar)
    rows = [line.split() for line in lines if line.strip() and "#" not in line]
    usual = r"[1-9][0-9]? [1-9][0-9]?( [-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e-3)?)?"
    sound = all(
        re.fullmatch(usual, " ".join(row)) and n_values in (-1, len(row) - 2) for row in rows
    )
    assert (found is not None) == sound
    if sound:
        assert found[0].tolist() == [[int(row[0]) - 1, int(row[1]) - 1] for row in rows]
        assert found[1].tolist() == [n_values < 1 or float(row[2]) != 0 for row in rows]
