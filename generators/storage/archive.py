"""The .cfold format: a zip of a JSON manifest and raw arrays. docs/storage.md defines it.

No member is compressed, so what is read into memory is bounded by the size of the file.
"""

import json
import math
import struct
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from cliquefold.generators.files.containers import DAMAGE
from cliquefold.generators.files.output import are_integers, label_sides
from cliquefold.generators.storage.soundness import check_soundness
from cliquefold.kernels.errors import FormatError, TooLargeError
from cliquefold.kernels.graphs import Labels, Representation, Trace
from cliquefold.kernels.graphs.base import REPRESENTATIONS
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import new_words

FORMAT_VERSION = 1
MANIFEST = "cliquefold.json"
_DTYPES = ("int32", "int64", "uint64", "bool")
_TRACE_ARRAYS = ("k", "remaining", "bicliques")
_PROVENANCE_TYPES = {"method": str, "params": dict, "notes": list}
_FIRST_NAME_OFFSET = 30  # in a zip
_PIECE = 1 << 20
_PARSED_JSON_GROWTH = 30  # a Python object for every few bytes


class _NewerFormat(Exception):
    """Not damage, so it gets a message of its own."""


def is_archive(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            opening = file.read(_FIRST_NAME_OFFSET + len(MANIFEST))
            if not opening.startswith(b"PK\x03\x04"):
                return False
            # The first name survives in a file that is cut short, unlike the zip's directory.
            return (
                opening.endswith(MANIFEST.encode()) or MANIFEST in zipfile.ZipFile(file).namelist()
            )
    except (*DAMAGE, struct.error):
        return False


def write_archive(graph: Representation, file: BinaryIO) -> list[str]:
    arrays = {name: getattr(graph, name) for name in graph.array_names}
    if graph.trace is not None:
        for name in _TRACE_ARRAYS:
            arrays[f"trace_{name}"] = np.asarray(getattr(graph.trace, name), np.int64)
    notes: list[str] = []
    listed_labels = {}
    if graph.labels is not None:
        for name, side in zip(_label_names(graph.kind), label_sides(graph), strict=False):
            if are_integers(side):
                arrays[name] = side.astype(np.int64, copy=False)
            else:
                listed_labels[name] = _to_json(side.tolist(), "labels", notes)
    manifest = {
        "format": FORMAT_VERSION,
        "representation": graph.name,
        "kind": graph.kind,
        "shape": graph.shape,
        "arrays": {name: {"dtype": a.dtype.name, "shape": a.shape} for name, a in arrays.items()},
        "listed_labels": list(listed_labels),
        "provenance": graph.provenance,
        "trace_stop": None if graph.trace is None else graph.trace.stop,
    }
    # A bare ZipInfo has a fixed date, so equal graphs give equal files.
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(MANIFEST), _to_json(manifest, "provenance", notes))
        for name, listed in listed_labels.items():
            archive.writestr(zipfile.ZipInfo(f"{name}.json"), listed)
        for name, array in arrays.items():
            little_endian = np.ascontiguousarray(array, array.dtype.newbyteorder("<"))
            with archive.open(zipfile.ZipInfo(f"{name}.bin"), "w", force_zip64=True) as member:
                member.write(little_endian.reshape(-1).view(np.uint8).data)
    return list(dict.fromkeys(notes))


def _to_json(value: Any, what: str, notes: list[str]) -> str:
    def plain(odd: Any) -> Any:
        if isinstance(odd, np.generic | np.ndarray) and odd.dtype.kind in "biufUO":
            return odd.tolist()
        notes.append(f"{what}: values of type {type(odd).__name__} were stored as text")
        return str(odd)

    try:
        return json.dumps(value, default=plain)
    except (TypeError, ValueError, RecursionError) as error:
        raise FormatError(f"the {what} cannot be stored as JSON: {error}") from None


def _label_names(kind: str) -> tuple[str, ...]:
    return ("row_labels", "col_labels") if kind == "bipartite" else ("labels",)


def read_archive(path: Path) -> Representation:
    try:
        with zipfile.ZipFile(path) as archive:
            _check_members(archive, path.stat().st_size)
            graph = _read_graph(archive)
        check_soundness(graph)
    except _NewerFormat as error:
        raise FormatError(f"{path}: {error}") from None
    except TooLargeError as error:
        raise TooLargeError(f"{path}: {error}") from None
    except (*DAMAGE, struct.error) as error:
        cause = str(error) or "it ends early"
        raise FormatError(f"{path}: the stored graph is damaged or cut short: {cause}") from None
    return graph


def _check_members(archive: zipfile.ZipFile, file_size: int) -> None:
    if sum(info.compress_size for info in archive.infolist()) > file_size:
        raise ValueError("its members claim more bytes than the file has")


def _member(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    try:
        info = archive.getinfo(name)
    except KeyError:
        raise ValueError(f"{name} is missing") from None
    if info.compress_type != zipfile.ZIP_STORED or info.file_size != info.compress_size:
        raise ValueError(f"{name} is compressed; members must be stored as they are (zip -0)")
    return info


def _read_json(archive: zipfile.ZipFile, name: str) -> Any:
    info = _member(archive, name)
    require_memory(_PARSED_JSON_GROWTH * info.file_size, f"reading {name}")
    return json.loads(archive.read(info))


def _field(record: Any, key: str, expected: type) -> Any:
    if not isinstance(record, dict) or type(record.get(key)) is not expected:
        raise ValueError(f"{key!r} in {MANIFEST} is missing or is no {expected.__name__}")
    return record[key]


def _shape(record: Any, ndim: int) -> tuple[int, ...]:
    sizes = _field(record, "shape", list)
    if len(sizes) != ndim or not all(type(size) is int and size >= 0 for size in sizes):
        raise ValueError(f"{sizes!r:.50} is not a shape of {ndim} sizes")
    return tuple(sizes)


def _read_graph(archive: zipfile.ZipFile) -> Representation:
    manifest = _read_json(archive, MANIFEST)
    if (version := _field(manifest, "format", int)) > FORMAT_VERSION:
        raise _NewerFormat(
            f"stored in format {version}, and this release reads up to format {FORMAT_VERSION}; "
            "upgrade cliquefold"
        )
    if version < 1:
        raise ValueError(f"there is no format {version}")
    if (name := _field(manifest, "representation", str)) not in REPRESENTATIONS:
        raise ValueError(f"unknown representation {name!r:.50}")
    arrays = [_read_array(archive, manifest, each) for each in REPRESENTATIONS[name].array_names]
    graph = REPRESENTATIONS[name](*arrays, _shape(manifest, 2), _field(manifest, "kind", str))
    graph.labels = _read_labels(archive, manifest, graph.kind)
    graph.provenance = _field(manifest, "provenance", dict)
    for key in _PROVENANCE_TYPES.keys() & graph.provenance.keys():
        _field(graph.provenance, key, _PROVENANCE_TYPES[key])
    if manifest.get("trace_stop") is not None:
        k, remaining, bicliques = (
            _read_array(archive, manifest, f"trace_{each}") for each in _TRACE_ARRAYS
        )
        if not len(k) == len(remaining) == len(bicliques):
            raise ValueError("the arrays of the trace differ in length")
        graph.trace = Trace(k, remaining, bicliques, _field(manifest, "trace_stop", str))
    return graph


def _read_array(archive: zipfile.ZipFile, manifest: Any, name: str) -> np.ndarray:
    """A writable array in this machine's byte order."""
    entry = _field(_field(manifest, "arrays", dict), name, dict)
    if (dtype := _field(entry, "dtype", str)) not in _DTYPES:
        raise ValueError(f"{name} has the unknown dtype {dtype!r:.50}")
    shape, info = _shape(entry, 2 if name == "words" else 1), _member(archive, f"{name}.bin")
    if math.prod(shape) * np.dtype(dtype).itemsize != info.file_size:
        raise ValueError(f"{name} has {info.file_size:,} bytes, which is not {shape} of {dtype}")
    require_memory(info.file_size, f"the array {name}")
    aligned = name == "words" and dtype == "uint64"
    array = new_words(shape[0], shape[1]) if aligned else np.empty(shape, dtype)
    raw = array.reshape(-1).view(np.uint8)
    with archive.open(info) as member:
        for start in range(0, len(raw), _PIECE):
            piece = raw[start : start + _PIECE]
            if len(data := member.read(_PIECE)) != len(piece):
                raise ValueError(f"{name} ends early")
            piece[:] = np.frombuffer(data, np.uint8)
    if dtype == "bool" and (raw > 1).any():
        raise ValueError(f"{name} holds a byte that is neither 0 nor 1")
    return array if np.little_endian else array.byteswap(inplace=True)


def _read_labels(archive: zipfile.ZipFile, manifest: Any, kind: str) -> Labels:
    sides = []
    for name in _label_names(kind):
        if name in _field(manifest, "listed_labels", list):
            if not isinstance(listed := _read_json(archive, f"{name}.json"), list):
                raise ValueError(f"{name}.json is no list")
            sides.append(np.fromiter(map(_as_label, listed), object, len(listed)))
        elif name in manifest["arrays"]:
            sides.append(_read_array(archive, manifest, name))
    if len(sides) == 2:
        return sides[0], sides[1]
    return sides[0] if sides else None


def _as_label(value: Any) -> Any:
    """JSON has lists where the labels had tuples, such as the nodes of a grid."""
    if isinstance(value, dict):
        raise ValueError("a label is a JSON object")
    return tuple(map(_as_label, value)) if isinstance(value, list) else value
