import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.errors import FormatError, TooLargeError, VerificationError
from tests.oracles.hubs import path_counts
from tests.strategies import cases, every_form, graph_of, matrix_of, random_hubs, random_matrix


@given(cases())
def test_every_form_holds_the_matrix(case):
    matrix, graph = case
    packed = np.packbits(np.pad(matrix, ((0, 0), (0, -matrix.shape[1] % 64))), 1, "little")
    for form in every_form(matrix, graph):
        form.validate()
        form.decompress().validate()
        cf.verify(form, graph)
        assert np.array_equal(matrix_of(form), matrix)
        assert np.array_equal(matrix_of(form.transposed()), matrix.T)
        assert form.to_bits().words.tobytes() == packed.tobytes()
        assert np.array_equal(form.degrees(), matrix.sum(axis=1))
        assert form.ratio == (matrix.sum() / form.size if matrix.any() else 1.0)


@pytest.mark.parametrize("shape", [(511, 1025), (513, 512), (1100, 70), (3, 5000)])
@pytest.mark.parametrize("density", [0.004, 0.1, 0.99])
@pytest.mark.compiled
def test_sizes_around_a_cache_line_of_bits(shape, density):
    matrix = random_matrix(1, *shape, density)
    bits = graph_of(matrix).to_bits()
    assert np.array_equal(matrix_of(bits), matrix)
    assert np.array_equal(matrix_of(bits.transposed()), matrix.T)


@pytest.mark.parametrize("span", [1, 63, 64, 128, 129, 191, 192, 193, 400])
def test_hubs_expand_whatever_words_they_span(span):
    """So many hubs for each row make the expansion go row by row, through masks."""
    rows, cols = 1024, 701
    narrow = [[u % 300, u % 300 + span] for u in range(rows)]
    nested = [[cols + u, u % 300 + span + 1] for u in range(rows)]
    lists = [[cols + rows + u] for u in range(rows)] + narrow + nested
    indptr = np.cumsum([0, *map(len, lists)])
    graph = cf.HubGraph(indptr, np.concatenate(lists).astype(np.int32), (rows, cols), "bipartite")
    graph.validate()
    assert np.array_equal(matrix_of(graph.to_bits()), path_counts(graph))


@given(cases(sizes=(5, 21, 65), densities=(0.02, 0.5, 0.9)))
def test_verify_notices_a_moved_arc(case):
    matrix, graph = case
    mixed = np.flatnonzero(matrix.any(axis=1) & ~matrix.all(axis=1))
    for row in mixed[-1:]:
        other = matrix.copy()
        other[row, [np.argmax(matrix[row]), np.argmin(matrix[row])]] ^= True
        with pytest.raises(VerificationError, match=f"row {row} has other"):
            cf.verify(random_hubs(other, graph.kind), graph)


def hubs(lists, shape):
    indptr = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    return cf.HubGraph(indptr, np.concatenate(lists).astype(np.int32), shape, "bipartite")


@pytest.mark.parametrize(
    ("lists", "cause"),
    [
        ([[0, 3], [0, 1]], "3 arcs instead of 2"),
        ([[0, 3], [0]], "other neighbours"),
        ([[3], [0, 3]], "cycle"),
        ([[3], [4], [3]], "cycle"),
        ([[0, 1], [0] * 50], "nothing points to hub 0"),
        ([[0, 7]], "outside"),
        ([[0, -1]], "outside"),
    ],
)
def test_verify_refuses_second_paths_and_bad_structure(lists, cause):
    with pytest.raises(VerificationError, match=cause):
        cf.verify(hubs(lists, (1, 3)), graph_of(np.array([[1, 1, 0]])))


def test_exponentially_many_paths_are_refused_without_walking_them():
    doubling = [[2 + 99], [0, 1]] + [[2 + hub, 2 + hub] for hub in range(99)]
    with pytest.raises(FormatError, match="more paths"):
        hubs(doubling, (1, 2)).validate()


def test_from_arcs_sorts_merges_and_mirrors():
    graph = cf.Graph.from_arcs([2, 0, 2, 1], [0, 2, 0, 1], (3, 3), "undirected")
    assert (graph.indptr.tolist(), graph.indices.tolist()) == ([0, 1, 2, 3], [2, 1, 0])
    assert (graph.indptr.dtype, graph.indices.dtype) == (np.int64, np.int32)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0], [3], (1, 3), "bipartite"), "column index 3"),
        (([-1], [0], (1, 3), "bipartite"), "row index -1"),
        (([0.5], [0], (1, 3), "bipartite"), "integers"),
        (([0], [0], (1, 3), "directed"), "not square"),
        (([0], [0], (1, 1), "undirect"), "did you mean 'undirected'"),
        (([], [], (10**12, 1), "bipartite"), "exceed the limit"),
    ],
)
def test_from_arcs_names_the_cause(arguments, cause):
    with pytest.raises(cf.CliquefoldError, match=cause):
        cf.Graph.from_arcs(*arguments)


def test_a_bit_matrix_too_large_is_refused():
    with pytest.raises(TooLargeError, match="bit matrix"):
        cf.Graph.from_arcs([0], [0], (10**6, 2 * 10**9), "bipartite").to_bits()
