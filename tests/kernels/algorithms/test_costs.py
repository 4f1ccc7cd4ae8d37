"""The work of each algorithm follows the size, on graphs whose arcs are the square of it."""

from functools import cache

import numba
import numpy as np
import pytest

import cliquefold as cf
from cliquefold.kernels.algorithms.connectivity.certificate import compressed
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from tests.strategies import graph_of
from tests.work import entries_touched

counted = pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="make test-bounds counts work")

SMALL, LARGE = 256, 1024
METHODS = {"hubs": "nested", "switched": "switch", "cliques": "clique-cover", "bits": "bits"}


@cache
def lopsided(n, form, kind):
    """A clique with a short cycle hanging from it, so that no search can end early."""
    matrix = ~np.eye(n, dtype=bool)
    matrix[-8:], matrix[:, -8:] = False, False
    cycle = np.array([0, *range(n - 8, n), 1])
    matrix[cycle[:-1], cycle[1:]] = True
    graph = graph_of(matrix, kind)
    return graph if form == "plain" else cf.compress(graph, METHODS[form])


def growth(run, small, large):
    """How many times the work of a first query grows."""
    less, more = (
        entries_touched(lambda graph=graph: run(graph.fresh())) for graph in (small, large)
    )
    assert less > 0 or more == 0  # a row of the plain graph needs no kernel
    return more / max(less, 1)


@counted
@pytest.mark.parametrize("form", ["plain", *METHODS])
@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("kind", ["undirected", "directed"])
def test_work_stays_within_the_bound(name, form, kind):
    if (form, kind) == ("cliques", "directed"):
        return
    small, large = (lopsided(n, form, kind) for n in (SMALL, LARGE))
    if not ALGORITHMS[name].accepts(small):
        return
    bound = large.size / small.size * (LARGE / SMALL if ALGORITHMS[name].cost == "n · size" else 1)
    if ALGORITHMS[name].cost == "arcs" or form == "bits":
        bound = max(bound, large.n_arcs / small.n_arcs)
    assert growth(ALGORITHMS[name], small, large) <= 1.5 * max(bound, LARGE / SMALL)


def two_cliques(n):
    """Joined by fewer edges than any degree, so that each unit of flow takes a search."""
    side = np.arange(n) < n // 2
    matrix = (side[:, None] == side) & ~np.eye(n, dtype=bool)
    matrix[np.arange(1, n // 4), n // 2 + np.arange(1, n // 4)] = True
    return graph_of(matrix, "undirected")


@counted
@pytest.mark.parametrize(
    ("family", "method"),
    [(lambda n: cf.gnp(n, 1.0), "nested"), (two_cliques, "auto"), (two_cliques, "clique-cover")],
)
def test_edge_connectivity_costs_n_times_the_size(family, method):
    assert growth(cf.edge_connectivity, *(cf.compress(family(n), method) for n in (128, 512))) <= 24


@counted
def test_the_diameter_of_switched_lists_is_quadratic():
    assert growth(cf.diameter, *(lopsided(n, "switched", "undirected") for n in (512, 2048))) <= 24


@counted
@pytest.mark.parametrize("form", ["hubs", "switched", "cliques"])
def test_a_given_matching_is_checked_without_listing_rows(form):
    def check(graph):
        cf.konig_cover(graph, cf.maximum_matching(graph))

    assert growth(check, *(lopsided(n, form, "undirected") for n in (SMALL, LARGE))) <= 8


@pytest.mark.parametrize(("n", "k", "form"), [(3000, 40, "hubs"), (400, 150, "bits")])
@pytest.mark.compiled
def test_a_large_certificate_is_compressed(n, k, form):
    graph = cf.gnp(n, 1.0 if form == "hubs" else 0.9, kind="undirected")
    certificate = cf.sparse_certificate(graph, k)
    smaller = compressed(certificate)
    assert smaller.name == form
    smaller.validate()
    cf.verify(smaller, certificate)
