import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from cliquefold.kernels.errors import FormatError, ParameterError, TooLargeError
from tests.generators.files.inspection import arcs, labelled_arcs, notes

REAL = "%%MatrixMarket matrix coordinate real general\n"
matrices = arrays(np.int64, array_shapes(min_dims=2, max_dims=2), elements=st.integers(-1, 1))


def pattern(matrix):
    return set(zip(*matrix.nonzero(), strict=True))


@given(
    matrices,
    st.sampled_from(["general", "symmetric", "skew-symmetric"]),
    st.sampled_from([1, 0.5, 1j]),
    st.sampled_from([np.asarray, scipy.sparse.coo_array]),
)
def test_reads_what_scipy_writes_as_matrix_market(read, matrix, symmetry, scale, layout):
    if symmetry != "general":
        square = matrix[: min(matrix.shape), : min(matrix.shape)]
        matrix = square + square.T if symmetry == "symmetric" else square - square.T
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, layout(matrix * scale), symmetry=symmetry)
    graph = read(stream.getvalue())
    assert (graph.shape, arcs(graph)) == (matrix.shape, pattern(matrix))
    assert (graph.kind == "undirected") == (symmetry != "general")


def test_stored_zeros_are_dropped_with_a_note_unless_kept(read):
    text = REAL + "2 2 2\n1 2 0.0\n2 1 -3\n"
    assert labelled_arcs(read(text)) == {(2, 1)}
    assert "1 stored zero (keep_zeros=True" in notes(read(text))
    assert labelled_arcs(read(text, keep_zeros=True)) == {(1, 2), (2, 1)}


def test_values_in_other_spellings(read):
    graph = read(REAL + "2 2 4\n1 1 0,5\n% remark\n1 2 1.0D-3\n\n2 1 0,0\n2 2 NaN % remark")
    assert labelled_arcs(graph) == {(1, 1), (1, 2), (2, 2)}


def test_a_symmetric_matrix_keeps_both_arcs_as_any_kind(read):
    text = "%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 1\n"
    for kind in ("directed", "undirected", "bipartite"):
        graph = read(text, kind=kind)
        assert (graph.kind, labelled_arcs(graph)) == (kind, {(1, 2), (2, 1)})
        assert "merged 1 duplicate edge" in notes(graph)


@pytest.mark.parametrize(
    ("body", "error", "message"),
    [
        ("2 2 2\n1 1 1\n\n1.5 2 1\n", FormatError, "line 5: '1.5' is not a vertex"),
        ("2 2 1\n0 1 1\n", FormatError, "line 3: .*counts from 1"),
        ("2 2 1\n1 1 1x\n", FormatError, "line 3: '1x' is not a number"),
        ("2 2 2\n1 1 1\n2 2\n", FormatError, "line 4: expected 3 numbers"),
        ("2 2 1\n1 1 1\n2 2 1\n", FormatError, "line 4: more entries"),
        ("2 2 1000000000000\n1 1 1\n", FormatError, "line 2: .*cut short"),
        ("2 1 2 3\n1 1\n", FormatError, r"cliquefold\.load"),
        ("1000000000000 1000000000000 1\n1 1 1\n", TooLargeError, "line 2: .*limit"),
    ],
)
def test_broken_matrix_market(read, body, error, message):
    with pytest.raises(error, match=message):
        read(REAL + body)


def test_a_fault_deep_in_a_file_has_its_line(read):
    with pytest.raises(FormatError, match="line 300003: vertex 3"):
        read(REAL + "2 2 300001\n" + "1 1 1\n" * 300_000 + "3 1 1\n")


def test_a_rectangular_matrix_is_only_bipartite(read):
    assert read(REAL + "2 3 0\n").kind == "bipartite"
    with pytest.raises(ParameterError, match="not square"):
        read(REAL + "2 3 0\n", kind="directed")


@given(matrices, st.sampled_from(["csr", "csc", "coo", "bsr", "dia"]), st.booleans())
def test_reads_what_scipy_writes_as_npz(read, matrix, layout, compressed):
    stream = io.BytesIO()
    scipy.sparse.save_npz(stream, scipy.sparse.coo_array(matrix).asformat(layout), compressed)
    graph = read(stream.getvalue())
    assert (graph.shape, arcs(graph), graph.labels) == (matrix.shape, pattern(matrix), None)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"indices": [0, 7]}, "outside 0..1"),
        ({"indices": [0, -1]}, "outside 0..1"),
        ({"indices": [0.0, 1.0]}, "'indices' cannot be"),
        ({"indptr": [0, 5, 2]}, "'indptr' must rise"),
        ({"data": [1]}, "differ in number"),
        ({"data": np.array([1, None])}, "pickled"),
        ({"format": "lil"}, "unknown sparse format"),
        ({"shape": [2, -2]}, "not the shape"),
    ],
)
def test_broken_npz(read, damage, message):
    stream = io.BytesIO()
    valid = {"format": "csr", "shape": [2, 2], "indptr": [0, 1, 2], "indices": [0, 1]}
    np.savez(stream, **valid | {"data": [1, 1]} | damage)
    with pytest.raises(FormatError, match=message):
        read(stream.getvalue())
