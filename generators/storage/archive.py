"""The .cfold format: a zip of a JSON manifest and arrays. docs/storage.md defines it."""

import json
import struct
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from cliquefold.generators.files.containers import DAMAGE
from cliquefold.generators.files.output import are_integers, label_sides
from cliquefold.generators.storage.arrays import (
    LIST_ARRAYS,
    array_member,
    lists_member,
    read_array,
    read_lists,
)
from cliquefold.generators.storage.members import (
    MANIFEST,
    field,
    find_member,
    pack,
    sizes_field,
    unpack,
)
from cliquefold.generators.storage.soundness import check_soundness
from cliquefold.kernels.errors import FormatError, TooLargeError
from cliquefold.kernels.graphs import Labels, Representation, Trace
from cliquefold.kernels.graphs.base import REPRESENTATIONS
from cliquefold.kernels.memory import require_memory

FORMAT_VERSION = 3  # written only for weights, which an earlier release would pass over
_RAW_FORMAT, _PACKED_FORMAT = 1, 2
_TRACE_ARRAYS = ("k", "remaining", "bicliques")
_PROVENANCE_TYPES = {"method": str, "params": dict, "notes": list}
_FIRST_NAME_OFFSET = 30  # in a zip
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


def write_archive(graph: Representation, file: BinaryIO, packed: bool) -> list[str]:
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
    manifest: dict[str, Any] = {
        "format": _PACKED_FORMAT if packed else _RAW_FORMAT,
        "representation": graph.name,
        "kind": graph.kind,
        "shape": graph.shape,
        "arrays": {},
        "listed_labels": list(listed_labels),
        "provenance": graph.provenance,
        "trace_stop": None if graph.trace is None else graph.trace.stop,
    }
    if graph.weights is not None:
        manifest |= {"format": FORMAT_VERSION, "packed": packed}
        arrays["weights"] = graph.weights
    contents: dict[str, Any] = {}
    for name, listed in listed_labels.items():
        if packed:
            stream = np.frombuffer(listed.encode(), np.uint8)
            manifest["arrays"][name], contents[f"{name}.z"] = pack([stream])
        else:
            contents[f"{name}.json"] = listed.encode()
    if packed and "indptr" in arrays:
        manifest["lists"], contents["lists.z"] = lists_member(graph)
        arrays = {name: array for name, array in arrays.items() if name not in LIST_ARRAYS}
    for name, array in arrays.items():
        manifest["arrays"][name], member, data = array_member(name, array, packed)
        contents[member] = data
    # A bare ZipInfo has a fixed date, so equal graphs give equal files.
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(MANIFEST), _to_json(manifest, "provenance", notes))
        for name, data in contents.items():
            with archive.open(zipfile.ZipInfo(name), "w", force_zip64=True) as stored:
                stored.write(data)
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


def _read_json(archive: zipfile.ZipFile, name: str, packing: Any = None) -> Any:
    info = find_member(archive, name)
    size = sum(sizes_field(packing, "streams", 1)) if packing else info.file_size
    require_memory(_PARSED_JSON_GROWTH * size, f"reading {name}")
    return json.loads(unpack(archive, name, packing).tobytes() if packing else archive.read(info))


def _read_graph(archive: zipfile.ZipFile) -> Representation:
    manifest = _read_json(archive, MANIFEST)
    if (version := field(manifest, "format", int)) > FORMAT_VERSION:
        raise _NewerFormat(
            f"stored in format {version}, and this release reads up to format {FORMAT_VERSION}; "
            "upgrade cliquefold"
        )
    if version < 1:
        raise ValueError(f"there is no format {version}")
    if weighted := version > _PACKED_FORMAT:
        packed = field(manifest, "packed", bool)
        version = manifest["format"] = _PACKED_FORMAT if packed else _RAW_FORMAT
    if (name := field(manifest, "representation", str)) not in REPRESENTATIONS:
        raise ValueError(f"unknown representation {name!r:.50}")
    form, (rows, cols) = REPRESENTATIONS[name], sizes_field(manifest, "shape", 2)
    has_lists = version > _RAW_FORMAT and "indptr" in form.array_names
    lists = read_lists(archive, manifest, form, (rows, cols)) if has_lists else {}
    arrays = [
        lists[each] if each in lists else read_array(archive, manifest, each)
        for each in form.array_names
    ]
    graph = form(*arrays, (rows, cols), field(manifest, "kind", str))
    if weighted and not graph.may_outgrow_memory:
        raise ValueError(f"only cliques have weights, not {name}")
    graph.weights = read_array(archive, manifest, "weights") if weighted else None
    graph.labels = _read_labels(archive, manifest, graph.kind)
    graph.provenance = field(manifest, "provenance", dict)
    for key in _PROVENANCE_TYPES.keys() & graph.provenance.keys():
        field(graph.provenance, key, _PROVENANCE_TYPES[key])
    if manifest.get("trace_stop") is not None:
        k, remaining, bicliques = (
            read_array(archive, manifest, f"trace_{each}") for each in _TRACE_ARRAYS
        )
        if not len(k) == len(remaining) == len(bicliques):
            raise ValueError("the arrays of the trace differ in length")
        graph.trace = Trace(k, remaining, bicliques, field(manifest, "trace_stop", str))
    check_soundness(graph, mirrored=has_lists and manifest["lists"]["halved"])
    return graph


def _read_labels(archive: zipfile.ZipFile, manifest: Any, kind: str) -> Labels:
    sides = []
    for name in _label_names(kind):
        if name in field(manifest, "listed_labels", list):
            if manifest["format"] == _RAW_FORMAT:
                listed = _read_json(archive, f"{name}.json")
            else:
                packing = field(field(manifest, "arrays", dict), name, dict)
                listed = _read_json(archive, f"{name}.z", packing)
            if not isinstance(listed, list):
                raise ValueError(f"the {name} are no list")
            sides.append(np.fromiter(map(_as_label, listed), object, len(listed)))
        elif name in field(manifest, "arrays", dict):
            sides.append(read_array(archive, manifest, name))
    if len(sides) == 2:
        return sides[0], sides[1]
    return sides[0] if sides else None


def _as_label(value: Any) -> Any:
    """JSON has lists where the labels had tuples, such as the nodes of a grid."""
    if isinstance(value, dict):
        raise ValueError("a label is a JSON object")
    return tuple(map(_as_label, value)) if isinstance(value, list) else value
