"""Ratios on G(n, p) against density, size and time, beside the published record."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style

_SPREAD = ["median", "min", "max"]
# On these graphs `auto` is `nested`, and would hide it.
_SHOWN = ("nested", "blocks", "switch", "rcp", "cpgc", "pairs", "fm")
_RECORD = pd.DataFrame(
    [
        (n, p, ratio)
        for n, ratios in published.RECORD.items()
        for p, ratio in zip(published.RECORD_DENSITIES, ratios, strict=True)
    ],
    columns=["n", "p", "ratio"],
)


def draw_by_density(table: pd.DataFrame) -> Figure | None:
    return _against(table, "p", "n", "p, the density")


def draw_by_size(table: pd.DataFrame) -> Figure | None:
    return _against(table, "n", "p", "n, vertices a side")


def draw_against_time(table: pd.DataFrame) -> Figure | None:
    """At the largest n that most of the methods reached."""
    rows = _hub_records(table)
    methods = rows.groupby("n")["label"].nunique()
    if rows.empty or methods.max() < 2:
        return None
    n = methods[methods >= max(2, 0.75 * methods.max())].index.max()
    rows, others = select.few_labels(rows[rows["n"] == n], _SHOWN)
    densities = select.three_of(_widely_tried(rows, "p"), select.PAPER_DENSITIES)
    title = (
        f"Ratio against compression time on bipartite G({n:g}, p); up and left is better\n"
        "A point for each δ or effort: the median over seeds, with bars from lowest to highest.\n"
        f"{others}"
    )
    figure, grid = style.panels(1, len(densities), title, 3.8, sharex=True, sharey=True)
    looks = style.by_label(table)
    for axes, p in zip(grid[0], densities, strict=True):
        for label, points in rows[rows["p"] == p].groupby("label", sort=False):
            by_variant, look = points.groupby("variant"), looks[label]
            time, ratio = (by_variant[key].agg(_SPREAD) for key in ("compress_ms", "ratio"))
            name = style.shortened(label)
            axes.plot(time["median"], ratio["median"], ls="none", label=name, **look)
            axes.hlines(ratio["median"], time["min"], time["max"], color=look["color"], lw=0.8)
            axes.vlines(time["median"], ratio["min"], ratio["max"], color=look["color"], lw=0.8)
        axes.set(title=f"p = {p:g}", xlabel="compression time (ms)")
    style.log_scale(grid[0, 0], "x")
    return _finish(figure, grid[0, 0])


def _against(table: pd.DataFrame, x: str, panel: str, meaning: str) -> Figure | None:
    rows = select.varying(_hub_records(table), x, within=[panel, "label"])
    if rows["label"].nunique() < 2:
        return None
    rows, others = select.few_labels(select.best_variants(rows), _SHOWN, select.MOST_SERIES - 1)
    values = select.three_of(_widely_tried(rows, panel), select.PAPER_DENSITIES)
    title = "Compression of bipartite G(n, p), at the best δ tried for each graph"
    title += f"\n{style.SPREAD_NOTE}\n{others}"
    figure, grid = style.panels(1, len(values), title, 3.8, sharex=True, sharey=True)
    looks = style.by_label(table)
    for axes, value in zip(grid[0], values, strict=True):
        shown = rows[rows[panel] == value]
        for label, line in shown.groupby("label", sort=False):
            style.spread_line(axes, line, x, "ratio", style.shortened(label), **looks[label])
        _draw_record(axes, x, panel, value)
        axes.set(title=f"{panel} = {value:g}", xlabel=meaning)
    if x == "n":
        sizes = sorted(rows.loc[rows[panel].isin(values), "n"].unique())
        style.log_scale(grid[0, 0], "x", sizes[:: 1 + len(sizes) // 7])
    return _finish(figure, grid[0, 0])


def _hub_records(table: pd.DataFrame) -> pd.DataFrame:
    """With `switch`, whose entries are as wide as a hub graph's, and which is its rival here."""
    rows = table[table["hubs"].notna() | (table["method"] == "switch")]
    rows = select.compressions(select.square_gnp(rows))
    return rows[rows["n"] > 1]


def _widely_tried(rows: pd.DataFrame, column: str) -> pd.Index:
    """The values of `column` that have a good share of the methods and the graphs."""
    points = rows.drop_duplicates(["n", "p", "label"]).groupby(column).size()
    return points[points >= 0.6 * points.max()].index


def _draw_record(axes: Axes, x: str, panel: str, value: float) -> None:
    record = _RECORD[_RECORD[panel] == value]
    label = f"Published: {published.RECORD_CREDIT}"
    if not record.empty:
        axes.plot(record[x], record["ratio"], "ko", markersize=8, fillstyle="none", label=label)


def _finish(figure: Figure, first: Axes) -> Figure:
    first.set_ylabel("ratio: edges / compressed arcs")
    style.log_scale(first, "y")
    style.shared_legend(figure)
    return figure
