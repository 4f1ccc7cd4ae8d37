"""Figure 5 of the CPGC paper: Dinitz on the plain and on the compressed graph."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style

_LINES = {
    "plain_s": "Dinitz, plain graph",
    "query_s": "Dinitz, compressed graph",
    "total_s": "CPGC, then Dinitz",
    "fastest_plain_s": "Fastest solver, plain graph",
}


def draw_dinitz(table: pd.DataFrame) -> Figure | None:
    rows = select.square_gnp(table[(table["method"] == "cpgc") & (table["workload"] == "dinitz")])
    rows = select.varying(rows, "delta", within=["n", "p"])
    if rows.empty:
        return None
    n = rows["n"].max()
    rows = rows[rows["n"] == n].assign(total_s=lambda r: r["compress_s"] + r["query_s"])
    rows = rows.assign(**{column: 1000 * rows[column] for column in _LINES})
    densities = select.three_of(rows["p"], select.PAPER_DENSITIES)
    title = (
        f"Maximum matching on bipartite G({n:g}, p)\n{style.SPREAD_NOTE}\n"
        f"Published ({published.CREDIT}): up to {published.DINITZ_SAVING} % less "
        f"time, {published.TOTAL_SAVING} % with compression."
    )
    figure, grid = style.panels(1, len(densities), title, 3.4, sharex=True, sharey=True)
    for axes, p in zip(grid[0], densities, strict=True):
        for index, (column, label) in enumerate(_LINES.items()):
            look = style.category(index) | {"linestyle": "--" if "plain" in column else "-"}
            style.spread_line(axes, rows[rows["p"] == p], "delta", column, label, **look)
        axes.set(title=f"p = {p:g}", xlabel="δ")
    style.log_scale(grid[0, 0], "y")
    grid[0, 0].set_ylabel("time (ms)")
    style.shared_legend(figure)
    return figure
