"""The look that all figures share. Series differ in marker as well as in colour."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

RC: dict[Any, Any] = {
    "text.parse_math": False,  # a "$" in a file name is a dollar sign
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.92",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "savefig.dpi": 130,
    "pdf.fonttype": 42,
}
SPREAD_NOTE = "Lines are medians over seeds; bands span the lowest to the highest seed."
DOTS_NOTE = "Dots are medians over seeds; bars span the lowest to the highest."

# Okabe and Ito's colour-blind safe palette, without the yellow that is faint on white.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# Further series get other hues, and hollow markers for readers to whom those look alike.
_MORE_COLOURS = (
    *("#332288", "#882255", "#8A8A1E", "#7B3FE4", "#777777", "#8C510A", "#E7298A"),
    *("#117733", "#AA4499", "#44AA99", "#661100", "#6699CC", "#B8860B"),
)
_MARKERS = "os^DvPX<>sohp^D"
_LONGEST_NAME = 60
# Methods that often share a panel come first, so that they differ in colour.
_METHOD_ORDER = (
    *("nested", "blocks", "cpgc", "rcp", "switch", "pairs", "auto"),
    *("fm-single-use", "fm", "bits", "clique-cover", "mubayi-turan"),
    *("best", "bpa", "lzf", "bcc", "dpf", "fpa", "cpa"),
)


def category(index: int) -> dict[str, Any]:
    colours = _COLOURS + _MORE_COLOURS
    look = {"color": colours[index % len(colours)], "marker": _MARKERS[index % len(_MARKERS)]}
    hollow = {"markerfacecolor": "white", "markersize": 5.5, "markeredgewidth": 1.2}
    return look | hollow if look["color"] in _MORE_COLOURS else look


def by_label(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """A style for each label, so that a method looks alike in all figures of all runs."""
    known = list(dict.fromkeys([*_METHOD_ORDER, *table["label"].unique()]))
    return {label: category(known.index(label)) for label in table["label"].unique()}


def ordered(index: int, count: int) -> dict[str, Any]:
    """The style of one of `count` series that have an order, such as values of δ."""
    return category(index) | {"color": colormaps["viridis"](0.85 * index / max(1, count - 1))}


def panels(
    rows: int, cols: int, title: str, height: float = 2.8, **sharing: Any
) -> tuple[Figure, np.ndarray]:
    figure = Figure(figsize=(max(9.0, 3.6 * cols), height * rows + 1.4), layout="constrained")
    figure.suptitle(title.strip(), fontsize=11.5)
    return figure, figure.subplots(rows, cols, squeeze=False, **sharing)


def spread_line(axes: Axes, rows: pd.DataFrame, x: str, y: str, label: str, **style: Any) -> None:
    """The median of `y` against `x`, in a band from its lowest to its highest value."""
    if rows.empty:
        return
    values = rows.groupby(x)[y].agg(["median", "min", "max"])
    axes.plot(values.index, values["median"], label=label, **style)
    axes.fill_between(
        values.index, values["min"], values["max"], color=style["color"], alpha=0.16, linewidth=0
    )


def spread_dots(
    axes: Axes,
    rows: pd.DataFrame,
    x: str,
    by: str,
    names: Sequence[str],
    looks: dict[str, Any],
    unit_line: bool = True,
    staggered: bool = True,
) -> None:
    """A line of dots for each of `names` in column `by`: one per label, with its range."""
    for index, (label, style) in enumerate(looks.items()):
        values = rows[rows["label"] == label].groupby(by)[x].agg(["median", "min", "max"])
        offset = 0.7 * ((index + 0.5) / len(looks) - 0.5) if staggered else 0
        heights = [names.index(name) + offset for name in values.index]
        axes.hlines(heights, values["min"], values["max"], color=style["color"])
        axes.plot(values["median"], heights, linestyle="none", label=shortened(label), **style)
    axes.set_yticks(range(len(names)), [wrapped(shortened(name, 80), 44) for name in names])
    axes.set_yticks(np.arange(len(names) - 1) + 0.5, minor=True)
    axes.tick_params(axis="y", which="both", length=0)
    axes.grid(False, axis="y")
    axes.grid(True, axis="y", which="minor")
    axes.set_ylim(len(names) - 0.5, -0.5)
    if unit_line:
        axes.axvline(1, color="0.5", linewidth=0.8)


def published_line(axes: Axes, value: float, label: str) -> None:
    axes.axhline(value, color="0.25", linestyle=":", label=f"Published: {label}")


def log_scale(axes: Axes, which: str, ticks: Sequence[float] | None = None) -> None:
    """Call after plotting: the ticks depend on the range. Labels are plain numbers."""
    axis: Axis = axes.xaxis if which == "x" else axes.yaxis
    siblings = (axes.get_shared_x_axes if which == "x" else axes.get_shared_y_axes)()
    data = [getattr(a, f"{which}axis").get_data_interval() for a in siblings.get_siblings(axes)]
    least, most = min(d[0] for d in data), max(d[1] for d in data)
    if most <= 0:  # nothing that has a logarithm
        return
    if least > most / 1.01:  # a constant would get a range of nothing
        axes.set(**{f"{which}lim": (most / 1.25, most * 1.25)})
    (axes.set_xscale if which == "x" else axes.set_yscale)("log")
    low, high = sorted(axis.get_view_interval())
    if ticks is not None:
        axis.set_major_locator(ticker.FixedLocator(ticks))
    elif high < 8 * low:
        axis.set_major_locator(ticker.MaxNLocator(5))
    else:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 250 * low else (1,)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(ticker.NullLocator())


def shared_legend(figure: Figure, columns: int = 4) -> None:
    """One legend under all panels, with each label once."""
    entries = {str(line.get_label()): line for axes in figure.axes for line in axes.get_lines()}
    labels = [label for label in entries if not label.startswith("_child")]
    labels.sort(key=lambda label: label.startswith("Published"))
    handles = [entries[label] for label in labels]
    lengths = sorted(map(len, labels), reverse=True)
    # About 15 characters fill an inch, and a marker with its gaps is worth 8.
    while columns > 1 and sum(lengths[:columns]) + 8 * columns > 15 * figure.get_figwidth():
        columns -= 1
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False)


def shortened(name: str, longest: int = _LONGEST_NAME) -> str:
    name = "".join(c if c.isprintable() else " " for c in name)
    half = longest // 2
    return name if len(name) <= longest else f"{name[:half]}…{name[1 - half :]}"
