"""Matrix Market: coordinate and array, matrices and vectors, every field and symmetry."""

import re
from typing import NamedTuple

import numpy as np

from cliquefold.generators.files.arcs import Arcs, Request, check_shape, drop_zeros
from cliquefold.generators.files.declarations import commented_kind
from cliquefold.generators.files.numeric import read_body, read_sizes, split_fields
from cliquefold.generators.files.text import Line, Text, quote

BANNER = re.compile(r"%+\s*matrixmarket\b", re.IGNORECASE)
_VALUES_PER_ENTRY = {
    "real": 1,
    "double": 1,
    "integer": 1,
    "unsigned-integer": 1,
    "complex": 2,
    "pattern": 0,
}
_BANNER_WORDS = {
    "object": ("matrix", "vector"),
    "layout": ("coordinate", "array"),
    "field": tuple(_VALUES_PER_ENTRY),
    "symmetry": ("general", "symmetric", "skew-symmetric", "hermitian"),
}
_VALUES_IGNORED = "values ignored: the graph is the pattern of the matrix"


class _Header(NamedTuple):
    layout: str
    field: str
    symmetry: str
    bounds: tuple[int, ...]  # one for a vector, two for a matrix
    entries: int | None
    size_line: Line

    @property
    def shape(self) -> tuple[int, int]:
        return self.bounds[0], self.bounds[1] if len(self.bounds) == 2 else 1


def find_banner(text: Text) -> Line | None:
    """The banner, if it is among the comments that open the file."""
    for line in text.lines():
        if BANNER.match(line.text):
            return line
        if line.text[0] not in "%#":
            break
    return None


def read_matrix_market(text: Text, request: Request) -> Arcs:
    header = _read_header(text)
    read_layout = _read_coordinates if header.layout == "coordinate" else _read_array
    rows, cols = read_layout(text, header, request)
    symmetric = header.symmetry != "general"
    kind = "undirected" if symmetric else None
    if not symmetric and header.shape[0] == header.shape[1]:
        kind = commented_kind(text, header.size_line.start)
    return Arcs(rows, cols, header.shape, kind, mirrored=symmetric, from_one=True)


def _read_banner(text: Text, banner: Line) -> list[str]:
    words = re.findall(r"[^\s,;]+", BANNER.sub("", banner.text[:1000]).lower())
    if len(words) < len(_BANNER_WORDS):
        raise text.error(banner.number, "the banner needs an object, layout, field and symmetry")
    for word, (what, choices) in zip(words, _BANNER_WORDS.items(), strict=False):
        if word not in choices:
            raise text.error(
                banner.number, f"unknown {what} {quote(word)}; expected {', '.join(choices)}"
            )
    if words[1:3] == ["array", "pattern"]:
        raise text.error(banner.number, "an array has values, so its field cannot be 'pattern'")
    return words[:4]


def _read_header(text: Text) -> _Header:
    if (banner := find_banner(text)) is None:
        raise text.error(
            1, "expected a banner such as '%%MatrixMarket matrix coordinate pattern general'"
        )
    what, layout, field, symmetry = _read_banner(text, banner)
    if (line := next(text.lines(banner.end, comments="%#"), None)) is None:
        raise text.error(banner.number, "the file ends before its size line")

    needed = ["rows", "columns"] if what == "matrix" else ["length"]
    n_bounds = len(needed)
    needed += ["entry count"] if layout == "coordinate" else []
    fields = split_fields(line.text.partition("%")[0])
    sizes = read_sizes(text, line, fields)
    if len(needed) == 3 and len(sizes) == 4:
        raise text.error(
            line.number,
            "a size line of 4 numbers marks a compressed (tripartite) graph; "
            "open it with cliquefold.load",
        )
    if len(sizes) != len(needed):
        raise text.error(
            line.number,
            f"missing size line: found {len(sizes)} numbers where {', '.join(needed)} are needed",
        )
    entries = sizes[-1] if layout == "coordinate" else None
    header = _Header(layout, field, symmetry, tuple(sizes[:n_bounds]), entries, line)
    n_rows, n_cols = header.shape
    if symmetry != "general" and (what == "vector" or n_rows != n_cols):
        raise text.error(line.number, f"a {n_rows} x {n_cols} {what} cannot be {symmetry}")
    check_shape(header.shape, f"{text.name}, line {line.number}")
    return header


def _read_entries(
    text: Text, header: _Header, bounds: tuple[int, ...], n_values: int | None, declared: int
) -> tuple[np.ndarray, np.ndarray]:
    vertices, nonzero = read_body(text, header.size_line.end, bounds, n_values, declared)
    if len(vertices) < declared:
        raise text.error(
            header.size_line.number,
            f"{declared:,} entries declared, {len(vertices):,} present; is the file cut short?",
        )
    return vertices, nonzero


def _read_coordinates(
    text: Text, header: _Header, request: Request
) -> tuple[np.ndarray, np.ndarray]:
    n_values: int | None = _VALUES_PER_ENTRY[header.field]
    # Public files get the field wrong both ways, so the first entry has the last word.
    if first := next(text.lines(header.size_line.end, comments="%#"), None):
        found = len(split_fields(first.text.partition("%")[0])) - len(header.bounds)
        if n_values and found == 0:
            n_values = 0
            request.notes.append(f"the banner says {header.field}, but the entries have no values")
        elif found > 0:
            n_values = n_values or found
            request.notes.append(_VALUES_IGNORED)
    vertices, nonzero = _read_entries(text, header, header.bounds, n_values, header.entries or 0)
    rows = vertices[:, 0]
    cols = vertices[:, 1] if len(header.bounds) == 2 else np.zeros_like(rows)
    return (rows, cols) if header.field == "pattern" else drop_zeros(rows, cols, nonzero, request)


def _read_array(text: Text, header: _Header, request: Request) -> tuple[np.ndarray, np.ndarray]:
    """Values come column by column; under a symmetry, only those of the lower triangle."""
    n_rows, n_cols = header.shape
    below = int(header.symmetry == "skew-symmetric")  # its diagonal is not stored
    general = header.symmetry == "general"
    declared = n_rows * n_cols if general else n_rows * (n_rows + 1) // 2 - below * n_rows
    _, nonzero = _read_entries(text, header, (), _VALUES_PER_ENTRY[header.field], declared)
    request.notes.append(_VALUES_IGNORED)
    positions = np.flatnonzero(nonzero | request.keep_zeros)
    if general:
        return positions % max(n_rows, 1), positions // max(n_rows, 1)
    ends = np.cumsum(n_rows - below - np.arange(n_cols))
    cols = np.searchsorted(ends, positions, side="right")
    return n_rows - (ends[cols] - positions), cols
