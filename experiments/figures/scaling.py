"""Ratio and time against size: figure 3 of the CPGC paper, and the papers' methods compared."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style


def draw_scaling(table: pd.DataFrame) -> Figure | None:
    rows = select.compressions(select.square_gnp(table[table["method"] == "cpgc"]))
    rows = select.varying(rows, "n", within=["p", "delta"])
    if rows.empty:
        return None
    deltas = sorted(rows["delta"].unique())
    lines = [
        (f"δ = {delta:g}", rows[rows["delta"] == delta], style.ordered(index, len(deltas)))
        for index, delta in enumerate(deltas)
    ]
    title = f"CPGC on bipartite G(n, p): compression ratio and time\n{style.SPREAD_NOTE}"
    figure, ratio_panels = _against_size(rows, lines, title)
    if axes := ratio_panels.get(published.BEST_RATIO_DENSITY):
        style.published_line(axes, published.BEST_RATIO, f"n = 32768, δ = 1 ({published.CREDIT})")
    style.shared_legend(figure)
    return figure


def draw_methods(table: pd.DataFrame) -> Figure | None:
    """Mubayi–Turán beside the methods that ran in the same sweep."""
    rows = select.square_gnp(table)
    sweeps = rows.loc[rows["method"] == "mubayi-turan", "sweep"]
    shown = rows[rows["sweep"].isin(sweeps) & rows["rounds"].notna()]
    # Other sweeps may have tried more δ on the same graphs, and every figure takes the best of all.
    rows = rows[rows["case"].isin(shown["case"]) & rows["label"].isin(shown["label"])]
    if rows.empty:
        return None
    rows, others = select.few_labels(select.best_variants(select.compressions(rows)), ())
    looks, by_label = style.by_label(table), rows.groupby("label", sort=False)
    lines = [(style.shortened(label), own, looks[label]) for label, own in by_label]
    title = "The papers' methods on bipartite G(n, p), at the best δ tried for each graph"
    figure, _ = _against_size(rows, lines, f"{title}\n{style.SPREAD_NOTE}{others}")
    style.shared_legend(figure, 5)
    return figure


def _against_size(
    rows: pd.DataFrame, lines: list[tuple[str, pd.DataFrame, dict[str, Any]]], title: str
) -> tuple[Figure, dict[float, Axes]]:
    """A line has a name, records and a look. Also returns the panel of ratios for each density."""
    densities = select.three_of(rows["p"], select.PAPER_DENSITIES)
    figure, grid = style.panels(2, len(densities), title, sharex=True, sharey="row")
    for (ratio, time), p in zip(grid.T, densities, strict=True):
        for name, own, look in lines:
            style.spread_line(ratio, own[own["p"] == p], "n", "ratio", name, **look)
            style.spread_line(time, own[own["p"] == p], "n", "compress_ms", name, **look)
        ratio.set_title(f"p = {p:g}")
        time.set_xlabel("n, vertices a side")
    sizes = sorted(rows["n"].unique())
    style.log_scale(grid[1, 0], "x", sizes[:: 1 + len(sizes) // 8])
    style.log_scale(grid[1, 0], "y")
    grid[0, 0].set_ylabel("ratio: edges / compressed arcs")
    grid[1, 0].set_ylabel("compression time (ms)")
    return figure, dict(zip(densities, grid[0], strict=True))
