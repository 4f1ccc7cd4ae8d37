"""Figure 3 of the CPGC paper: ratio and time against size, by δ and density."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style


def draw_scaling(table: pd.DataFrame) -> Figure | None:
    rows = select.compressions(select.square_gnp(table[table["method"] == "cpgc"]))
    rows = select.varying(rows, "n", within=["p", "delta"])
    if rows.empty:
        return None
    densities = select.three_of(rows["p"], select.PAPER_DENSITIES)
    deltas = sorted(rows["delta"].unique())
    title = f"CPGC on bipartite G(n, p): compression ratio and time\n{style.SPREAD_NOTE}"
    figure, grid = style.panels(2, len(densities), title, sharex=True, sharey="row")
    for (ratio, time), p in zip(grid.T, densities, strict=True):
        for index, delta in enumerate(deltas):
            line = rows[(rows["p"] == p) & (rows["delta"] == delta)]
            look = style.ordered(index, len(deltas))
            style.spread_line(ratio, line, "n", "ratio", f"δ = {delta:g}", **look)
            style.spread_line(time, line, "n", "compress_ms", f"δ = {delta:g}", **look)
        if p == published.BEST_RATIO_DENSITY:
            label = f"n = 32768, δ = 1 ({published.CREDIT})"
            style.published_line(ratio, published.BEST_RATIO, label)
        ratio.set_title(f"p = {p:g}")
        time.set_xlabel("n, vertices a side")
    sizes = sorted(rows["n"].unique())
    style.log_scale(grid[1, 0], "x", sizes[:: 1 + len(sizes) // 8])
    style.log_scale(grid[1, 0], "y")
    grid[0, 0].set_ylabel("ratio: edges / compressed arcs")
    grid[1, 0].set_ylabel("compression time (ms)")
    style.shared_legend(figure)
    return figure
