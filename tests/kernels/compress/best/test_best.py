import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.compress.best.choice import GOALS
from cliquefold.kernels.compress.shaping.dissolve import dissolve
from cliquefold.kernels.compress.shaping.order import in_walking_order
from tests.oracles.hubs import path_counts
from tests.strategies import cases, every_form, random_hubs


@given(cases(sizes=(0, 1, 5, 21, 65)))
def test_every_goal_keeps_the_graph_and_says_why(case):
    matrix, graph = case
    for goal in GOALS:
        for form in every_form(matrix, graph)[::2]:
            result = cf.compress(form, "best", goal=goal)
            cf.verify(result, graph)
            assert result.provenance["chosen"]["reason"]
            assert goal != "size" or result.nbytes <= graph.nbytes


CLIQUES = {"family": "overlapping-cliques", "n": 3000, "groups": 30, "members": 200}


@pytest.mark.parametrize(
    ("graph", "goal", "expected"),
    [
        ({"family": "gnp", "n": 512, "p": 0.5}, "size", "bits"),
        ({"family": "gnp", "n": 512, "p": 0.995}, "size", "switched"),
        ({"family": "gnp", "n": 512, "p": 0.5}, "search", "plain"),  # which ends after a few rows
        ({"family": "half-graph", "n": 1024}, "product", "hubs"),
        ({"family": "band", "n": 2048}, "matching", "bits"),
        ({"family": "half-graph", "n": 1024}, "matching", "bits"),
        ({"family": "half-graph", "n": 4096}, "matching", "bits"),
        ({"family": "masked-half-graph", "n": 2048}, "search", "bits"),
        (CLIQUES, "search", "plain"),  # bottom-up, it reads a few entries of each list
        *(({"family": "gnp", "n": 20_000, "p": 0.0005}, goal, "plain") for goal in GOALS),
        *((CLIQUES, goal, "cliques") for goal in ("size", "product")),
    ],
)
@pytest.mark.compiled
def test_clear_cases(graph, goal, expected):
    params = dict(graph)
    assert (
        cf.compress(cf.generate(params.pop("family"), **params), "best", goal=goal).name == expected
    )


def test_an_unknown_goal_is_refused():
    with pytest.raises(cf.CliquefoldError, match="did you mean 'search'"):
        cf.compress(cf.gnp(4), "best", goal="serch")


@given(cases(sizes=(1, 5, 21, 65)))
def test_priced_hubs_pay_and_lie_in_order(case):
    matrix, graph = case
    hubs = in_walking_order(dissolve(random_hubs(matrix, graph.kind), price := 4))
    hubs.validate()
    assert np.array_equal(path_counts(hubs), matrix)
    assert all((np.diff(own) > 0).all() for own in np.split(hubs.indices, hubs.indptr[1:-1]))
    users = np.bincount(hubs.indices, minlength=hubs.shape[1])[hubs.shape[1] :]
    assert ((users - 1) * (np.diff(hubs.indptr)[hubs.shape[0] :] - 1) > price).all()


def test_the_memory_of_a_plan_is_counted():
    graph = cf.generate("power-law", n=2000)
    assert graph.kept_bytes == 0
    cf.as_operator(graph) @ np.ones(2000)
    assert graph.kept_bytes > graph.n_arcs
    assert graph.fresh().kept_bytes == 0


@pytest.mark.parametrize(("name", "bits"), [("cnr-2000", 1.8), ("movielens-1m", 5.1)])
@pytest.mark.compiled
def test_stored_sizes(shared, tmp_path, name, bits):
    graph = cf.fetch_graph(name, local=shared)
    cf.save(cf.compress(graph, "best", goal="size"), tmp_path / "g.cfold")
    assert 8 * (tmp_path / "g.cfold").stat().st_size <= bits * graph.n_arcs
