"""Huge, repeated and nested groups cost what the cover holds, and not its arcs."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.graphs.products.plan import TwinPlan
from tests.strategies import cover_of, group_lists, joined_by


@given(group_lists())
def test_products_matchings_and_cuts(case):
    cover, matrix = cover_of(*case), joined_by(*case)
    x = np.random.default_rng(0).integers(9, size=(len(matrix), 3))
    assert np.array_equal(cf.as_operator(cover) @ x, matrix @ x)
    assert np.array_equal(cover.degrees(), matrix.sum(axis=1))
    assert np.array_equal(cf.to_numpy(cover), matrix)
    network = nx.from_numpy_array(matrix)
    mates = cf.general_matching(cover)
    assert matrix[np.flatnonzero(mates >= 0), mates[mates >= 0]].all()
    assert (mates >= 0).sum() == 2 * len(nx.max_weight_matching(network))
    assert cf.edge_connectivity(cover) == nx.edge_connectivity(network)


@given(st.integers(0, 11), st.sampled_from([np.inf, np.nan, 1j]))
def test_twins_are_merged(place, value):
    groups = [[*range(8), 8 + i % 3, 12 + i] for i in range(9)]
    cover, x = cover_of(groups, 21), np.ones(21, type(value))
    x[place] = value
    assert isinstance(cover.plan(), TwinPlan)
    expected = cover.decompress().to_scipy() @ x
    assert np.allclose(cf.as_operator(cover) @ x, expected, equal_nan=True)


@pytest.mark.parametrize("shrink", [0, 7])
def test_repeated_and_nested_groups_leave_no_trace_in_a_plan(shrink):
    cover = cover_of([range(500 - shrink * i) for i in range(40)], 500)
    assert "arcs" not in repr(cover)
    assert cover.n_arcs == 500 * 499
    assert len(cover.plan().sums.indices) <= 1000


@pytest.mark.compiled
def test_the_edge_connectivity_of_huge_groups():
    assert cf.edge_connectivity(cover_of([range(30_005), range(30_000, 60_000)], 60_000)) == 29_999
    bridges = [[v, v + 900] for v in range(700)]
    assert cf.edge_connectivity(cover_of([range(900), range(900, 1800), *bridges], 1800)) == 700
