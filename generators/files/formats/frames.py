"""Tables whose cells have types: data frames, and through them Parquet, Feather and workbooks."""

import re
from contextlib import suppress
from itertools import chain
from typing import Any
from zlib import crc32

import numpy as np

from cliquefold.generators.adapters.labels import label_array
from cliquefold.generators.files.arcs import Arcs, Request
from cliquefold.generators.files.edge_lists.cells import members
from cliquefold.generators.files.edge_lists.decide import choose_ends
from cliquefold.generators.files.edge_lists.headings import named_ends, two_kinds_note
from cliquefold.generators.files.edge_lists.profile import Rows
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs import KINDS

_INTEGER = re.compile("0|-?[1-9][0-9]{0,99}")
_SAMPLED_RUNS, _RUN = 40, 25
_LISTS = (list, set, np.ndarray)  # a tuple is a name


def frame_arcs(frame: Any, request: Request) -> Arcs:
    """A row for each edge. A cell that holds a list gives an edge for each entry."""
    import pandas as pd

    headed = not frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    names = [str(name) for name in frame.columns] if headed else []
    if frame.shape[1] < 2:
        raise FormatError(f"a table of edges needs two columns, and this has {frame.shape[1]}")
    rows = sampled_rows(frame)
    gapless = [[cell or "?" for cell in row] for row in rows] if frame.shape[1] == 2 else rows
    unasked = not rows and request.columns is None
    ends = (
        named_ends(names) or (0, 1)
        if unasked
        else choose_ends(names, gapless, frame.shape[1], request)
    )
    pair = frame.iloc[:, list(ends)]
    shown, pair = list(map(str, pair.columns)), pair.set_axis([0, 1], axis=1)
    for side in (0, 1):
        if request.split:
            pair[side] = pd.Series(
                [members(c, request.split) if isinstance(c, str) else c for c in pair[side]],
                pair.index,
                object,
            )
        if pair[side].dtype == object and any(
            isinstance(c, _LISTS) for c in pair[side].iloc[:1000]
        ):
            pair = pair.explode(side).dropna(subset=side)
        if (missing := pair[side].isna().to_numpy()).any():
            raise FormatError(
                f"row {pair.index[missing.argmax()]} has no vertex in the column {shown[side]!r}"
            )
    kind = request.kind or frame.attrs.get("kind")
    if kind not in KINDS:
        kind = None
    if headed and kind is None:
        request.notes.extend(two_kinds_note(*shown))
    pair = pair.astype(str) if request.text_ids else pair
    return pair_arcs(pair[0], pair[1], kind, lenient=True)


def sampled_rows(frame: Any) -> Rows:
    """Runs of rows from all over the frame, as text."""
    starts = range(0, len(frame), max(_RUN, len(frame) // _SAMPLED_RUNS))
    places = [place for start in starts for place in range(start, min(start + _RUN, len(frame)))]
    sample = frame.iloc[places].astype(object)
    cells = sample.where(sample.notna(), "").to_numpy().tolist()
    return [
        [
            f"list {crc32(str(c).encode(errors='replace'))}"
            if isinstance(c, _LISTS)
            else str(c).strip()
            for c in row
        ]
        for row in cells
    ]


def pair_arcs(tails: Any, heads: Any, kind: str | None, lenient: bool = False) -> Arcs:
    """Of two Series of ids. If `lenient`, 2 and "2" are one id, as in a file."""
    import pandas as pd

    if kind == "bipartite":
        (row_labels, rows), (col_labels, cols) = number(tails, lenient), number(heads, lenient)
        return Arcs(
            rows, cols, (len(row_labels), len(col_labels)), kind, labels=(row_labels, col_labels)
        )
    for column in (tails, heads):
        _refuse_rounded(column)
    if tails.dtype != heads.dtype:  # a common type could be float, which rounds large ids
        tails, heads = tails.astype(object), heads.astype(object)
    labels, vertices = number(pd.concat([tails, heads], ignore_index=True), lenient)
    rows, cols = vertices.reshape(2, -1)
    return Arcs(rows, cols, (len(labels), len(labels)), kind, labels=labels)


def group_arcs(names: list[Any], groups: list[Any], others: Any = ()) -> Arcs:
    """A row for each group, in order. `others` are members of none."""
    import pandas as pd

    rows = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    labels, cols = number(pd.Series(np.fromiter(chain(*groups, others), object)))
    return Arcs(
        rows,
        cols[: len(rows)],
        (len(groups), len(labels)),
        "bipartite",
        labels=(label_array(names), labels),
    )


def _refuse_rounded(column: Any) -> None:
    values = column.to_numpy()
    if values.dtype == object:
        values = np.array([value for value in values if isinstance(value, float)])
    if values.dtype.kind == "f":
        bits = np.finfo(values.dtype).nmant + 1
        if len(large := values[np.abs(values) >= 2.0**bits]):
            raise FormatError(
                f"an id is the float {large[0]:g}, and from 2^{bits} up "
                "different ids may have become one; read the ids as integers or as text"
            )


def number(column: Any, lenient: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values, ascending if they can be ordered, and which of them each value is."""
    _refuse_rounded(column)
    try:
        codes, distinct = column.factorize()
    except TypeError as error:
        raise FormatError(f"a cell cannot name a vertex: {error}") from None
    if (codes < 0).any():
        raise FormatError(f"id {codes.argmin()}, counting from 0, is missing")
    # pandas turns integers into floats after a gap, even once the gap is dropped.
    names = [
        int(name)
        if isinstance(name, np.integer) or (isinstance(name, float) and name.is_integer())
        else name
        for name in distinct.tolist()
    ]
    texts = [name for name in names if isinstance(name, str)]
    spelt: dict[Any, int] = {name: int(name) for name in texts if _INTEGER.fullmatch(name)}
    if lenient and spelt and any(type(name) is int for name in names):
        as_text = len(spelt) < len(texts)
        names = [
            str(n) if as_text and type(n) is int else n if as_text else spelt.get(n, n)
            for n in names
        ]
        numbers = {name: i for i, name in enumerate(dict.fromkeys(names))}
        names, codes = list(numbers), np.array([numbers[name] for name in names])[codes]
    labels = label_array(names)
    with suppress(TypeError):
        order = np.argsort(labels)
        return labels[order], np.argsort(order)[codes]
    return labels, codes
