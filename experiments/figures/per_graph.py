"""Dot charts with a line per graph: ratios on real graphs, and the three speedups."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style

_MOST_LINES = 24
_SHOWN = ("best", "auto", "nested", "blocks", "cpgc", "rcp", "fm")
SPEEDUPS = {
    "speedup": "speedup over the same\nalgorithm, plain graph",
    "speedup_with_compression": "the same, with\ncompression time",
    "speedup_vs_fastest": "over the fastest\nplain-graph solver",
}


def draw_real_graphs(table: pd.DataFrame) -> Figure | None:
    return _ratios(table, (table["origin"] != "family") & ~select.is_large(table), "real graphs")


def draw_families(table: pd.DataFrame) -> Figure | None:
    structured = (table["origin"] == "family") & (table["graph"] != "gnp")
    return _ratios(table, structured, "structured random graphs")


def _ratios(table: pd.DataFrame, wanted: pd.Series, what: str) -> Figure | None:
    rows = select.compressions(table[wanted & table["hubs"].notna()])
    if rows.empty:
        return None
    rows, others = select.few_labels(select.best_variants(rows), _SHOWN)
    # Other sweeps bring graphs that few of the methods saw.
    methods = rows.groupby("case")["label"].transform("nunique")
    rows = rows[2 * methods >= methods.max()]
    title = f"Compression of {what}, each method at its best parameters\n{others}"
    rows = rows.assign(line=rows["case"])
    return dot_chart(rows, {"ratio": "arcs / stored entries"}, title, style.by_label(table))


def draw_speedups(table: pd.DataFrame) -> Figure | None:
    rows = table[table["speedup"].notna() & ~select.is_large(table)]
    rows = rows[~select.has_many_workloads(rows)]  # the map has the others
    rows = rows[rows["trivial"].isna()]
    if (rows["origin"] != "family").any():  # random graphs have figures of their own
        rows = rows[rows["origin"] != "family"]
    if rows.empty:
        return None
    rows, others = select.few_labels(select.best_variants(rows), _SHOWN)
    rows = rows.assign(line=rows["workload"] + ": " + rows["case"])
    title = f"Speedup on the compressed graph, at the parameters that compress best\n{others}"
    return dot_chart(rows, SPEEDUPS, title, style.by_label(table))


def dot_chart(
    rows: pd.DataFrame, columns: dict[str, str], title: str, looks: dict, staggered: bool = True
) -> Figure:
    """A panel for each of `columns`. Unless `staggered`, each line is one method's."""
    by_size = list(rows.sort_values("arcs", ascending=False, kind="stable")["line"].unique())
    names = by_size[:_MOST_LINES]
    title = f"{title.strip()}\n{style.DOTS_NOTE}"
    if len(by_size) > len(names):
        title += f" The {len(names)} largest of {len(by_size)}."
    rows = rows[rows["line"].isin(names)]
    looks = {label: looks[label] for label in rows["label"].unique()}
    height = 0.8 + len(names) * max(0.36, 0.09 * len(looks) if staggered else 0)
    figure, grid = style.panels(1, len(columns), title, height, sharey=True)
    figure.set_figwidth(min(figure.get_figwidth(), 13))
    for axes, (column, meaning) in zip(grid[0], columns.items(), strict=True):
        is_ratio = not column.endswith("_ms")
        style.spread_dots(axes, rows, column, "line", names, looks, is_ratio, staggered)
        style.log_scale(axes, "x")
        axes.set_xlabel(meaning)
    if staggered:
        style.shared_legend(figure)
    return figure
