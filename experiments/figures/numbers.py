"""The numbers of a figure, read back from what was drawn, so that the two cannot differ."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cliquefold.generators.files.spreadsheet import as_text

_COLUMNS = ["panel", "series", "x_axis", "x", "y_axis", "y", "value"]


def numbers_of(figure: Figure) -> bytes:
    """As CSV, with a row for each point, published value, or cell of a map."""
    rows = [row for axes in figure.axes for row in _points(axes)]
    cells = [
        [as_text(" ".join(c.split())) if isinstance(c, str) else c for c in row] for row in rows
    ]
    table = pd.DataFrame(cells, columns=_COLUMNS).dropna(axis=1, how="all")
    return table.to_csv(index=False, lineterminator="\n").encode(errors="backslashreplace")


def _in_line(axes: Axes, side: str) -> list[Axes]:
    """The panels of its column or row, itself first. Only the outer ones have labels."""
    spans = [getattr(each.get_subplotspec(), side) for each in axes.figure.axes]
    own = getattr(axes.get_subplotspec(), side)
    return [
        axes,
        *(each for each, span in zip(axes.figure.axes, spans, strict=True) if span == own),
    ]


def _namer(panels: list[Axes], which: str) -> Any:
    """From a position on an axis to its number, or to its name if the ticks are names."""
    for axis in (getattr(each, f"{which}axis") for each in panels):
        names = [label.get_text() for label in axis.get_majorticklabels()]
        if names and type(axis.get_major_formatter()).__name__ in (
            "FixedFormatter",
            "FuncFormatter",
        ):
            return lambda place, a=axis, n=names: n[np.abs(a.get_majorticklocs() - place).argmin()]
    return lambda place: float(f"{place:.6g}")


def _points(axes: Axes) -> Iterator[list[Any]]:
    column, row = _in_line(axes, "colspan"), _in_line(axes, "rowspan")
    panel = next(filter(None, (each.get_title() for each in column)), None)
    across = next(filter(None, (each.get_xlabel() for each in column)), None)
    up = next(filter(None, (each.get_ylabel() for each in row)), None)
    x_of, y_of = _namer(column, "x"), _namer(row, "y")
    for line in axes.get_lines():
        name, points = str(line.get_label()), np.asarray(line.get_xydata(), float)
        if line.get_transform() == axes.transData:
            for x, y in points[np.isfinite(points).all(1)]:
                yield [panel, name, across, x_of(x), up, y_of(y), None]
        elif not name.startswith("_"):  # a published value, across the panel
            (x, y), is_level = points[0], points[0, 1] == points[1, 1]
            yield [panel, name, across, None if is_level else x, up, y if is_level else None, None]
    for image in axes.get_images():  # of logarithms
        values: Any = 10 ** np.ma.asarray(image.get_array()).filled(np.nan)
        for (y, x), value in np.ndenumerate(values):
            if np.isfinite(value):
                yield [panel, None, None, x_of(x), None, y_of(y), float(f"{value:.6g}")]
