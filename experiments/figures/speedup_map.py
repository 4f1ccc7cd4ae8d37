"""Speedup by representation and algorithm, a panel for each graph."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style

_MOST_PANELS = 4


def draw_speedup_map(table: pd.DataFrame) -> Figure | None:
    rows = table[table["speedup"].notna() & ~select.is_large(table)]
    rows = rows[select.has_many_workloads(rows)]
    if rows.empty:
        return None
    rows = select.best_variants(rows)
    where_matching = rows[rows["workload"] == "matching"]
    cases = rows["case"].unique()[:_MOST_PANELS]
    workloads, labels = rows["workload"].unique(), rows["label"].unique()
    title = (
        "Speedup over the same algorithm on the plain graph; below 1 is slower\n"
        "Medians over seeds. In brackets: the queries after which compression has paid.\n"
        "=: no difference beyond the noise. Trivial: the answer needs almost none of the graph.\n"
        "†: another matcher is over three times as fast on the plain graph, so the "
        "baseline is weak."
    )
    figure, grid = style.panels(1, len(cases), title, 0.3 * len(workloads) + 0.6, sharey=True)
    figure.set_figwidth(max(9.0, 2 + len(cases) * max(3.2, 0.85 * len(labels))))
    for axes, case in zip(grid[0], cases, strict=True):
        cells = rows[rows["case"] == case].groupby(["workload", "label"])
        speedup, break_even, low, high = (
            cells[column].median().unstack().reindex(index=workloads, columns=labels).to_numpy()
            for column in ("speedup", "break_even", "speedup_low", "speedup_high")
        )
        trivial = cells["trivial"].count().unstack().reindex(index=workloads, columns=labels) > 0
        speedup = np.where(trivial, np.nan, speedup)
        matching = where_matching[where_matching["case"] == case]
        weak = (matching["plain_s"] / matching["fastest_plain_s"]).median() > 3
        axes.imshow(np.log10(speedup), cmap="PuOr", vmin=-2, vmax=2, aspect="auto")
        for (row, column), value in np.ndenumerate(speedup):
            text = "–" if np.isnan(value) else f"{value:.0f}" if value >= 10 else f"{value:.2g}"
            if low[row, column] <= 1 <= high[row, column]:
                text = "="
            elif value > 1 and np.isfinite(queries := break_even[row, column]):
                text += f" ({queries:.0f})" if queries < 1000 else f" ({queries / 1000:.0f}k)"
            colour = "white" if abs(np.log10(value)) > 1.1 else "black"
            if weak and workloads[row] in ("matching", "konig-cover"):
                text += " †"
            if trivial.iat[row, column]:
                text, colour = "trivial", "0.5"
            axes.text(column, row, text, ha="center", va="center", color=colour, fontsize=8.5)
        axes.set_xticks(range(len(labels)), [style.wrapped(style.shortened(x), 12) for x in labels])
        axes.set_yticks(range(len(workloads)), workloads)
        axes.set_title(style.shortened(case).replace(" ", "\n", 1))
        axes.grid(False)
    return figure
