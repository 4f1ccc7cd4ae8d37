"""Mubayi–Turán beside the methods that ran in the same sweep."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style


def draw_methods(table: pd.DataFrame) -> Figure | None:
    rows = select.square_gnp(table)
    sweeps = rows.loc[rows["method"] == "mubayi-turan", "sweep"]
    shown = rows[rows["sweep"].isin(sweeps) & rows["rounds"].notna()]
    # Other sweeps may have tried more δ on the same graphs, and every figure takes the best of all.
    rows = select.compressions(
        rows[rows["case"].isin(shown["case"]) & rows["label"].isin(shown["label"])]
    )
    if rows.empty:
        return None
    rows, others = select.few_labels(select.best_variants(rows), ())
    looks = style.by_label(table)
    densities = select.three_of(rows["p"], select.PAPER_DENSITIES)
    title = (
        "The papers' methods on bipartite G(n, p), at the best δ tried for each "
        f"graph\n{style.SPREAD_NOTE}{others}"
    )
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
