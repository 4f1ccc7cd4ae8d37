import numpy as np
from hypothesis import given

import cliquefold as cf
from tests.oracles import graphs as oracle
from tests.strategies import cases, every_form


@given(cases(kinds=("undirected", "undirected", "bipartite")))
def test_sets_colourings_and_cores(case):
    matrix, graph = case
    square = oracle.without_loops(oracle.adjacency(matrix, graph.kind))
    colours, cliques, cores = (
        oracle.first_fit(square),
        oracle.first_fit(~square),
        oracle.cores(square),
    )
    for form in every_form(matrix, graph):
        assert cf.first_fit_colouring(form).tolist() == colours
        assert cf.first_fit_colouring(form, complement=True).tolist() == cliques
        assert np.array_equal(cf.core_numbers(form), cores)
        assert np.array_equal(
            cf.maximal_independent_set(form), np.flatnonzero(np.equal(colours, 0))
        )

        clique = cf.maximal_clique(form)
        assert square[np.ix_(clique, clique)].sum() == len(clique) * (len(clique) - 1)
        assert not square[:, clique].all(axis=1).any()

        mate = cf.maximal_matching(form)
        matched = np.flatnonzero(mate >= 0)
        assert square[matched, mate[matched]].all()
        assert np.array_equal(mate[mate[matched]], matched)
        assert not square[np.ix_(mate < 0, mate < 0)].any()
