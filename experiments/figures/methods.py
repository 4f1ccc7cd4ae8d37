"""Mubayi–Turán beside the methods that ran in the same sweep."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style


def draw_methods(table: pd.DataFrame) -> Figure | None:
    rows = select.square_gnp(table)
    sweeps = rows.loc[rows["method"] == "mubayi-turan", "sweep"]
    papers = rows["sweep"].isin(sweeps) & rows["rounds"].notna()
    rows = select.compressions(rows[papers])
    if rows.empty:
        return None
    rows = select.best_variants(rows)
    looks = style.by_label(table)
    densities = select.three_of(rows["p"], select.PAPER_DENSITIES)
    title = f"The papers' methods on bipartite G(n, p), each at its best δ\n{style.SPREAD_NOTE}"
    figure, grid = style.panels(2, len(densities), title, sharex=True, sharey="row")
    for (ratio, time), p in zip(grid.T, densities, strict=True):
        for label in rows["label"].unique():
            line = rows[(rows["p"] == p) & (rows["label"] == label)]
            name, look = style.shortened(label), looks[label]
            style.spread_line(ratio, line, "n", "ratio", name, **look)
            style.spread_line(time, line, "n", "compress_ms", name, **look)
        ratio.set_title(f"p = {p:g}")
        time.set_xlabel("n, vertices a side")
    style.log_scale(grid[1, 0], "x", sorted(rows["n"].unique()))
    style.log_scale(grid[1, 0], "y")
    grid[0, 0].set_ylabel("ratio: edges / compressed arcs")
    grid[1, 0].set_ylabel("compression time (ms)")
    style.shared_legend(figure, 5)
    return figure
