"""Single workloads in detail: matching on the hard families, and components on clique covers."""

import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import published, select, style

HARD_FAMILIES = ("half-graph", "band", "masked-half-graph")
# Grey, in shapes that no method has.
_BASELINE_LOOKS = {
    name: {"color": "0.35", "marker": marker, "markersize": 6}
    for name, marker in (("plain graph", "*"), ("SciPy", "x"), ("igraph", "d"))
}


def draw_hard_matching(table: pd.DataFrame) -> Figure | None:
    hard = (table["origin"] == "family") & table["graph"].isin(HARD_FAMILIES)
    rows = table[hard & ~select.has_many_workloads(table) & (table["workload"] == "matching")]
    rows = rows[rows["trivial"].isna()]
    if rows.empty:
        return None
    plain = {"plain graph": "plain_s", "SciPy": "scipy_s", "igraph": "igraph_s"}
    baselines = [
        rows.assign(label=name, alone=rows[key], total=rows[key]) for name, key in plain.items()
    ]
    ours = rows.assign(alone=rows["query_s"], total=rows["compress_s"] + rows["query_s"])
    rows = pd.concat([ours, *baselines]).dropna(subset="alone")
    rows[["alone", "total"]] *= 1000
    known = style.by_label(table) | _BASELINE_LOOKS
    looks = {label: known[label] for label in rows["label"].unique()}
    names = list(rows["case"].unique())
    title = f"Maximum matching on hard graphs\n{style.DOTS_NOTE}"
    for peer, key in list(plain.items())[1:]:
        silent = ours[ours[key].isna() & ours["note"].astype(str).str.contains(peer.lower())]
        if len(silent):
            graphs = ", ".join(silent["graph"].unique())
            title += f"\n{peer} gave no answer within its time limit on: {graphs}."
    figure, grid = style.panels(1, 2, title, 1.2 + 0.7 * len(names), sharex=True, sharey=True)
    meanings = {"alone": "matching (ms)", "total": "compression and matching (ms)"}
    for axes, (column, meaning) in zip(grid[0], meanings.items(), strict=True):
        style.spread_dots(axes, rows, column, "case", names, looks, unit_line=False)
        axes.set_xlabel(meaning)
    style.log_scale(grid[0, 0], "x")
    style.shared_legend(figure, 6)
    return figure


def draw_clique_components(table: pd.DataFrame) -> Figure | None:
    rows = table[(table["method"] == "clique-cover") & (table["workload"] == "components")]
    if (rows := rows[rows["trivial"].isna() & rows["speedup"].notna()]).empty:
        return None
    rows = select.best_variants(rows)
    rows = rows.assign(memory=select.saving(rows))
    names = list(rows.sort_values("memory", ascending=False)["case"].unique())
    shown = set(rows["label"])
    looks = {name: look for name, look in style.by_label(table).items() if name in shown}
    title = f"Connected components on a clique cover, against the plain graph\n{style.DOTS_NOTE}"
    figure, grid = style.panels(1, 3, title, 0.8 + 0.32 * len(names), sharey=True)
    measures = [
        ("memory", "times less memory", published.CLIQUE_MEMORY_SAVING),
        ("speedup", "times faster", published.CLIQUE_SPEEDUP),
        ("speedup_with_compression", "with building it", None),
    ]
    for axes, (column, meaning, claim) in zip(grid[0], measures, strict=True):
        style.spread_dots(axes, rows, column, "case", names, looks)
        if claim:
            label = f"Published: the mean over their graphs ({published.CLIQUE_CREDIT})"
            axes.axvline(claim, color="0.25", linestyle=":", label=label)
        style.log_scale(axes, "x")
        axes.set_xlabel(meaning)
    style.shared_legend(figure)
    return figure
