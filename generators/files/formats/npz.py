"""The files of `scipy.sparse.save_npz`: CSR, CSC, COO, BSR and DIA.

`numpy.load` allocates whatever a header claims and SciPy's conversions trust their indices,
so the arrays are taken from the bytes that are really there, and checked here.
"""

import io
import math
import tokenize
import zipfile
from collections.abc import Callable

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, check_shape, drop_zeros
from cliquefold.generators.files.containers import DAMAGE, Payload
from cliquefold.kernels.errors import CliquefoldError, FormatError
from cliquefold.kernels.graphs import KINDS, Labels
from cliquefold.kernels.memory import require_memory

_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns, values
_Shape = tuple[int, int]


class _Arrays:
    """The arrays of an archive. Any fault is a `ValueError` that names the array."""

    def __init__(self, payload: Payload, archive: zipfile.ZipFile) -> None:
        self.payload, self.archive = payload, archive
        self.names = [name.removesuffix(".npy") for name in archive.namelist()]

    def get(self, name: str, ndim: int, kinds: str) -> np.ndarray:
        if name not in self.names:
            raise ValueError(f"no array {name!r} among {', '.join(self.names[:8])}")
        data = self.payload.read_zip_member(self.archive, f"{name}.npy")
        stream = io.BytesIO(data)
        if np.lib.format.read_magic(stream) == (1, 0):
            shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
        else:
            shape, fortran, dtype = np.lib.format.read_array_header_2_0(stream)
        if dtype.hasobject:
            raise ValueError(f"{name!r} holds pickled objects, which are never loaded")
        if dtype.kind not in kinds or len(shape) != ndim:
            raise ValueError(f"{name!r} cannot be an array of {dtype} with shape {shape}")
        if math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
            raise ValueError(f"{name!r} does not have the size that it declares")
        require_memory(32 * math.prod(shape), f"reading {self.payload.name}")
        flat = np.frombuffer(data, dtype, offset=stream.tell())
        return flat.reshape(shape, order="F" if fortran else "C")

    def integers(self, name: str, ndim: int = 1) -> np.ndarray:
        return self.get(name, ndim, "iu").astype(np.int64)

    def values(self, ndim: int = 1) -> np.ndarray:
        return self.get("data", ndim, "biufc")


def read_npz(payload: Payload, request: Request) -> Arcs:
    try:
        with zipfile.ZipFile(io.BytesIO(payload.data)) as archive:
            arrays = _Arrays(payload, archive)
            shape, (rows, cols, values) = _read_matrix(arrays)
            kind = _read_kind(arrays, shape)
            labels = _read_labels(arrays, shape, request.kind or kind, request.notes)
    except CliquefoldError:
        raise
    except (*DAMAGE, KeyError, TypeError, SyntaxError, tokenize.TokenError) as error:
        raise FormatError(
            f"{payload.name}: not a valid scipy.sparse.save_npz file: {error}"
        ) from None
    if ((values != 0) & (values != 1)).any():
        request.notes.append("values ignored: the graph is the pattern of the matrix")
    rows, cols = drop_zeros(rows, cols, values != 0, request)
    return Arcs(rows, cols, shape, kind, both_ways=kind == "undirected", labels=labels)


def _read_kind(arrays: _Arrays, shape: _Shape) -> str | None:
    """The kind and the labels are arrays that `write_graph` adds to SciPy's."""
    if "kind" not in arrays.names:
        return None
    kind = str(arrays.get("kind", 0, "U"))
    if kind not in KINDS or (kind != "bipartite" and shape[0] != shape[1]):
        raise ValueError(f"a {shape[0]} x {shape[1]} matrix cannot be {kind[:20]!r}")
    return kind


def _read_labels(arrays: _Arrays, shape: _Shape, kind: str | None, notes: list[str]) -> Labels:
    names = ("labels", "labels") if "labels" in arrays.names else ("row_labels", "col_labels")
    if "kind" not in arrays.names or names[0] not in arrays.names:
        return None
    sides = [arrays.get(name, 1, "iuU") for name in names]
    rows, cols = (side.astype(object if side.dtype.kind == "U" else np.int64) for side in sides)
    if (len(rows), len(cols)) != shape:
        raise ValueError("there must be one label for each vertex")
    if kind == "bipartite":
        return rows, cols
    if np.array_equal(rows, cols):
        return rows
    notes.append("labels dropped, as those of the rows and the columns differ")
    return None


def _read_matrix(arrays: _Arrays) -> tuple[_Shape, _Entries]:
    layout = str(arrays.get("format", 0, "SU").astype(str))
    if layout not in _LAYOUTS:
        raise ValueError(f"unknown sparse format {layout[:20]!r}")
    sizes = arrays.integers("shape").tolist()
    if len(sizes) != 2 or min(sizes) < 0:
        raise ValueError(f"{sizes[:8]} is not the shape of a matrix")
    shape = sizes[0], sizes[1]
    check_shape(shape, arrays.payload.name)
    rows, cols, values = _LAYOUTS[layout](arrays, shape)
    if not len(rows) == len(cols) == len(values):
        raise ValueError("indices and values differ in number")
    _check_range(rows, shape[0])
    _check_range(cols, shape[1])
    return shape, (rows, cols, values)


def _check_range(indices: np.ndarray, bound: int) -> None:
    if indices.size and not 0 <= indices.min() <= indices.max() < bound:
        raise ValueError(f"an index is outside 0..{bound - 1}")


def _expand(arrays: _Arrays, n_lists: int) -> tuple[np.ndarray, np.ndarray]:
    indptr, indices = arrays.integers("indptr"), arrays.integers("indices")
    rising = len(indptr) == n_lists + 1 and (indptr[1:] >= indptr[:-1]).all()
    if not rising or indptr[0] != 0 or indptr[-1] != len(indices):
        raise ValueError(f"'indptr' must rise from 0 to {len(indices)} in {n_lists} steps")
    return np.repeat(np.arange(n_lists), np.diff(indptr)), indices


def _csr(arrays: _Arrays, shape: _Shape) -> _Entries:
    return *_expand(arrays, shape[0]), arrays.values()


def _csc(arrays: _Arrays, shape: _Shape) -> _Entries:
    cols, rows = _expand(arrays, shape[1])
    return rows, cols, arrays.values()


def _coo(arrays: _Arrays, shape: _Shape) -> _Entries:
    if "coords" not in arrays.names:
        return arrays.integers("row"), arrays.integers("col"), arrays.values()
    rows, cols = arrays.integers("coords", 2)
    return rows, cols, arrays.values()


def _bsr(arrays: _Arrays, shape: _Shape) -> _Entries:
    blocks = arrays.values(3)
    count, height, width = blocks.shape
    if not height or not width or shape[0] % height or shape[1] % width:
        raise ValueError(f"blocks of {height} x {width} do not tile the matrix")
    block_rows, block_cols = _expand(arrays, shape[0] // height)
    if len(block_cols) != count:
        raise ValueError("indices and blocks differ in number")
    _check_range(block_cols, shape[1] // width)
    block, row, col = np.nonzero(blocks)  # the zeros of a block are padding, never edges
    return block_rows[block] * height + row, block_cols[block] * width + col, blocks[blocks != 0]


def _dia(arrays: _Arrays, shape: _Shape) -> _Entries:
    diagonals, offsets = arrays.values(2), arrays.integers("offsets")
    if len(diagonals) != len(offsets):
        raise ValueError("offsets and diagonals differ in number")
    diagonal, cols = np.nonzero(diagonals[:, : shape[1]])
    rows = cols - offsets[diagonal]
    inside = (rows >= 0) & (rows < shape[0])
    return rows[inside], cols[inside], diagonals[diagonal[inside], cols[inside]]


_LAYOUTS: dict[str, Callable[[_Arrays, _Shape], _Entries]] = {
    "csr": _csr,
    "csc": _csc,
    "coo": _coo,
    "bsr": _bsr,
    "dia": _dia,
}
