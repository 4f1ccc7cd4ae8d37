"""The catalogue's large graphs: what compression costs there, and what it buys."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style
from cliquefold.experiments.figures.per_graph import dot_chart

WORKLOADS = {"bfs": "BFS", "matching": "matching", "matvec": "A·x", "matmat": "A·X"}
_SHOWN = ("best", "auto", "cpgc", "bpa", "rcp", "clique-cover")
_PEERS = {
    "SciPy": ("scipy_s", "x"),
    "igraph (matching), GraphBLAS (products)": ("other_peer_s", "d"),
}


def draw_sizes(table: pd.DataFrame) -> Figure | None:
    rows = table[select.is_large(table)]
    rows = rows[rows["params"].map(_is_for_size).astype(bool)]
    if rows.empty:
        return None
    rows, others = select.few_labels(select.compressions(rows), _SHOWN)
    rows = rows.assign(line=rows["graph"], saving=select.saving(rows))
    rows["compress_ms"] = 1000 * rows["compress_s"]
    columns = {"saving": "plain bytes / compressed bytes", "compress_ms": "time to build (ms)"}
    title = f"Memory and build time on large real graphs; best has the goal size.\n{others}"
    return dot_chart(rows, columns, title, style.by_label(table))


def draw_speedups(table: pd.DataFrame) -> Figure | None:
    rows = _timed(table)
    if rows.empty:
        return None
    rows = rows.assign(other_peer_s=rows["igraph_s"].fillna(rows["graphblas_s"]))
    looks = style.by_label(table)
    looks |= {name: {"color": "0.35", "marker": mark} for name, (_, mark) in _PEERS.items()}
    peers = [
        rows.assign(label=name, speedup=rows["plain_s"] / rows[key]).dropna(subset="speedup")
        for name, (key, _) in _PEERS.items()
    ]
    title = "Speed over our own algorithm on the plain graph; best has each workload's goal."
    title += "\nBFS has no peer, and a peer that is missing from matching ran out of time."
    return _by_workload(pd.concat([rows, *peers]), "speedup", title, looks)


def draw_break_even(table: pd.DataFrame) -> Figure | None:
    rows = _timed(table)
    rows = rows[(rows["speedup_low"] > 1) & (rows["ratio"] != 1)]
    if rows.empty:
        return None
    title = "Queries until compression has paid, where it gains beyond the noise."
    return _by_workload(rows, "break_even", title, style.by_label(table))


def _is_for_size(params: dict[str, object]) -> bool:
    return params.get("goal", "size") == "size" and params.get("minimise", True) is True


def _timed(table: pd.DataFrame) -> pd.DataFrame:
    rows = table[select.is_large(table) & table["workload"].isin(WORKLOADS)]
    rows = rows[rows["speedup"].notna() & rows["trivial"].isna()]
    return select.few_labels(rows, _SHOWN, select.MOST_SERIES - len(_PEERS))[0]


def _by_workload(rows: pd.DataFrame, column: str, title: str, looks: dict) -> Figure:
    workloads = [name for name in WORKLOADS if name in set(rows["workload"])]
    names = list(rows.sort_values("arcs", ascending=False)["graph"].unique())
    threads = ", ".join(f"{count:g}" for count in rows["threads"].unique())
    title += f" Threads: {threads}."
    height = 0.8 + 0.6 * len(names)
    figure, grid = style.panels(1, len(workloads), title, height, sharex=True, sharey=True)
    figure.set_figwidth(min(figure.get_figwidth(), 12))
    shown = {label: looks[label] for label in rows["label"].unique()}
    for axes, workload in zip(grid[0], workloads, strict=True):
        own = rows[rows["workload"] == workload]
        style.spread_dots(axes, own, column, "graph", names, shown, column == "speedup")
        axes.set_title(WORKLOADS[workload])
        axes.set_xlabel("times as fast" if column == "speedup" else "queries")
    style.log_scale(grid[0, 0], "x")
    style.shared_legend(figure, 6)
    return figure
