"""The arrays of a .cfold: raw as in format 1, or packed as in format 2."""

import math
import zipfile
from typing import Any

import numpy as np

from cliquefold.generators.storage import members
from cliquefold.generators.storage.members import field, sizes_field
from cliquefold.kernels.codecs.gaps import N_STREAMS, check_sizes, decode_lists, encode_lists
from cliquefold.kernels.codecs.triangles import lower_triangle, mirrored_lists
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.graphs.base import MAX_VERTICES, check_shape
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives import lists
from cliquefold.kernels.primitives.arrays import Array, check_lists, new_words

_DTYPES = ("int32", "int64", "uint64", "bool", "float64")
LIST_ARRAYS = ("indptr", "indices", "dual_indptr", "dual_indices")


def array_member(name: str, array: Array, packed: bool) -> tuple[dict[str, Any], str, Any]:
    """The manifest's entry, and the member's name and bytes."""
    entry = {"dtype": array.dtype.name, "shape": array.shape}
    by_steps = packed and array.dtype.kind == "i"
    if by_steps:
        array = np.diff(array, prepend=array.dtype.type(0))
    raw = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1).view(np.uint8)
    if not packed:
        return entry, f"{name}.bin", raw.data
    sizes, data = members.pack([raw.reshape(-1, array.itemsize).T.ravel() if by_steps else raw])
    return entry | sizes, f"{name}.z", data


def read_array(archive: zipfile.ZipFile, manifest: Any, name: str) -> Array:
    """A writable array in this machine's byte order."""
    entry, packed = field(field(manifest, "arrays", dict), name, dict), manifest["format"] > 1
    if (dtype := field(entry, "dtype", str)) not in _DTYPES:
        raise ValueError(f"{name} has the unknown dtype {dtype!r:.50}")
    shape = sizes_field(entry, "shape", 2 if name == "words" else 1)
    info = members.find_member(archive, f"{name}.{'z' if packed else 'bin'}")
    size = sizes_field(entry, "streams", 1)[0] if packed else info.file_size
    if math.prod(shape) * np.dtype(dtype).itemsize != size:
        raise ValueError(f"{name} has {size:,} bytes, which is not {shape} of {dtype}")
    unpacked = members.unpack(archive, info.filename, entry) if packed else None
    require_memory(size, f"the array {name}")
    aligned = name == "words" and dtype == "uint64"
    array = new_words(shape[0], shape[1]) if aligned else np.empty(shape, dtype)
    raw, by_steps = array.reshape(-1).view(np.uint8), packed and array.dtype.kind == "i"
    if unpacked is None:
        members.read_raw(archive, info, raw)
    elif by_steps:
        raw.reshape(-1, array.itemsize)[:] = unpacked.reshape(array.itemsize, -1).T
    else:
        raw[:] = unpacked
    if dtype == "bool" and (raw > 1).any():
        raise ValueError(f"{name} holds a byte that is neither 0 nor 1")
    array = array if np.little_endian else array.byteswap(inplace=True)
    return np.cumsum(array, out=array) if by_steps else array


def lists_member(graph: Any) -> tuple[dict[str, Any], bytes]:
    """The manifest's entry for the lists of `graph`, and their member."""
    indptr, indices = graph.indptr, graph.indices
    check_lists(indptr, indices, len(indptr) - 1, MAX_VERTICES)
    rising = lists.first_unsorted(indptr, indices) < 0
    halved = graph.is_plain and graph.kind == "undirected" and graph.is_symmetric()
    if halved:
        indptr, indices = lower_triangle(indptr, indices)
    split = graph.first_shared_target(graph.shape[1])
    sizes, data = members.pack(encode_lists(indptr, indices, split, rising))
    counts = {"shape": [len(indptr) - 1, len(indices)], "rising": rising, "halved": halved}
    return counts | sizes, data


def read_lists(
    archive: zipfile.ZipFile, manifest: Any, form: type[Representation], shape: tuple[int, int]
) -> dict[str, Array]:
    """Those of `LIST_ARRAYS` that `form` has."""
    entry = field(manifest, "lists", dict)
    (n_lists, n_entries), cols = sizes_field(entry, "shape", 2), shape[1]
    check_shape(shape, field(manifest, "kind", str))
    check_sizes(sizes := sizes_field(entry, "streams", N_STREAMS), n_lists, n_entries)
    data = members.unpack(archive, "lists.z", entry)
    require_memory(8 * n_lists + 4 * n_entries, f"a graph of {n_entries:,} entries")
    split = form.first_shared_target(cols)
    found = decode_lists(data, sizes, n_lists, n_entries, split, field(entry, "rising", bool))
    if field(entry, "halved", bool):
        Graph(*found, shape, "undirected").validate()
        filled = np.flatnonzero(np.diff(found[0]))
        if not form.is_plain or (found[1][found[0][filled + 1] - 1] > filled).any():
            raise ValueError("the halved lists are no lower triangle of a plain graph")
        found = mirrored_lists(*found)
    return form.list_arrays(*found, cols)
