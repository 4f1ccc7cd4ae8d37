"""Figure 4 of the CPGC paper: CPGC's ratio and speed relative to a form of FM."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style

_PAPER_SIZES = (32, 64, 128)


def draw_versus_fm(table: pd.DataFrame, fm: str) -> Figure | None:
    rows = select.compressions(select.square_gnp(table))
    rows = rows[["method", "n", "p", "seed", "delta", "ratio", "compress_s"]]
    pairs = rows[rows["method"] == "cpgc"].merge(
        rows[rows["method"] == fm], on=["n", "p", "seed", "delta"], suffixes=("", "_fm")
    )
    if pairs.empty:
        return None
    pairs["gain"] = pairs["ratio"] / pairs["ratio_fm"]
    pairs["speed"] = pairs["compress_s_fm"] / pairs["compress_s"]
    sizes = select.three_of(pairs["n"], _PAPER_SIZES)
    sizes += [n for n in [pairs["n"].max()] if n > sizes[-1]]  # beyond the paper, the result turns
    densities = select.three_of(pairs["p"], select.PAPER_DENSITIES)
    title = f"CPGC relative to {fm} on bipartite G(n, p); above 1, CPGC wins\n{style.SPREAD_NOTE}"
    figure, grid = style.panels(2, len(sizes), title, sharex=True, sharey="row")
    for (gain, speed), n in zip(grid.T, sizes, strict=True):
        for axes, column in ((gain, "gain"), (speed, "speed")):
            for index, p in enumerate(densities):
                line = pairs[(pairs["n"] == n) & (pairs["p"] == p)]
                look = style.category(index)
                style.spread_line(axes, line, "delta", column, f"p = {p:g}", **look)
            axes.axhline(1, color="0.5", linewidth=0.8)
        if fm == "fm-single-use" and n <= _PAPER_SIZES[-1]:  # the form that the paper measured
            label = f"the highest, with the authors' programs ({published.CREDIT})"
            style.published_line(gain, published.MOST_RATIO_OVER_FM, label)
            style.published_line(speed, published.MOST_SPEEDUP_OVER_FM, label)
        gain.set_title(f"n = {n:g}")
        speed.set_xlabel("δ")
    style.log_scale(grid[1, 0], "y")
    grid[0, 0].set_ylabel(f"CPGC ratio / {fm} ratio")
    grid[1, 0].set_ylabel(f"{fm} time / CPGC time")
    style.shared_legend(figure)
    return figure
