import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquefold as cf
from cliquefold.kernels.graphs.hubs.checks import first_row_with_two_paths
from tests.oracles.hubs import path_counts
from tests.strategies import cases, random_hubs


def first_found(graph):
    return first_row_with_two_paths(graph.view(), graph.degrees())


@given(cases(), st.integers(0, 99))
def test_the_first_row_with_two_paths_is_found(case, seed):
    matrix, graph = case
    hubs, random = random_hubs(matrix, graph.kind, seed), np.random.default_rng(seed)
    assert first_found(hubs) == -1
    if len(columns := np.flatnonzero(hubs.indices < matrix.shape[1])):
        hubs = hubs.fresh()
        hubs.indices[random.choice(columns)] = random.integers(matrix.shape[1])
        rows = np.flatnonzero((path_counts(hubs) > 1).any(axis=1))
        assert first_found(hubs) == (rows[0] if len(rows) else -1)


@pytest.mark.parametrize("width", [127, 128, 129, 4095, 4096, 4097])
@pytest.mark.compiled
def test_rows_that_fill_a_band(width):
    lists = [[width + 1]] * 39 + [[width - 1, width + 1], range(width)]
    indptr = np.cumsum([0, *map(len, lists)])
    indices = np.concatenate(lists).astype(np.int32)
    assert first_found(cf.HubGraph(indptr, indices, (40, width + 1), "bipartite")) == 39
