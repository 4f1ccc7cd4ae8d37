"""Figures for any sweep: its measures against a parameter it varied, or else by method."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cliquefold.experiments.figures import select, style
from cliquefold.experiments.figures.per_graph import SPEEDUPS, dot_chart
from cliquefold.experiments.figures.swept import Swept, cut_into_panels, numeric, swept_parameters

_MOST_WORKLOADS = 3
_MOST_TICKS = 8
_ACROSS = 3


def draw_along(table: pd.DataFrame, sweep: str, swept: Swept) -> Figure:
    rows = table[table["sweep"] == sweep]
    others = [other for other in swept_parameters(rows) if other != swept]
    if swept.of_graph:
        rows = rows[swept.varies(rows)]
    rows, measures, notes = _with_measures(rows)
    panels = cut_into_panels(rows, others)
    common = [c for c in panels[0].conditions if all(c in panel.conditions for panel in panels)]
    if (n_graphs := rows["graph"].nunique()) > len(panels):
        notes.append(f"{len(panels)} of {n_graphs} graphs are shown.")
    if swept.texts(rows).isna().any():
        notes.append(f"A dashed line is a method without {swept.name}.")
    heading = f"Sweep {style.shortened(sweep)}, against {swept.name}"
    if common:
        heading += ": " + ", ".join(map(style.shortened, common))
    notes.insert(0, "Medians over seeds, with their range.")
    title = f"{style.wrapped(heading, 95)}\n{style.wrapped(' '.join(notes), 100)}"
    figure, grid = _grid(len(measures), len(panels), title)
    looks = style.by_label(table)
    for column, panel in zip(grid.T, panels, strict=True):
        for axes, measure in zip(column, measures, strict=True):
            _draw_series(axes, panel.rows, swept, measure, looks)
        own = [style.shortened(c) for c in panel.conditions if c not in common]
        column[0].set_title(style.wrapped(", ".join(own), 34))
    for line, (measure, meaning) in zip(grid, measures.items(), strict=True):
        line[0].set_ylabel(meaning)
        if measure.startswith("speedup"):
            for axes in line:
                axes.axhline(1, color="0.5", linewidth=0.8)
        style.log_scale(line[0], "y")
    style.shared_legend(figure)
    return figure


def draw_comparison(table: pd.DataFrame, sweep: str) -> Figure:
    """For a sweep that varies no parameter: a line per graph, or per method on a single graph."""
    rows, measures, notes = _with_measures(table[table["sweep"] == sweep])
    heading = f"Sweep {style.shortened(sweep)}, by method"
    if one_graph := rows["case"].nunique() == 1:
        heading += f": {style.shortened(rows['case'].iloc[0])}"
    rows = rows.assign(line=rows["label" if one_graph else "case"])
    title = "\n".join([heading, *notes])
    return dot_chart(rows, measures, title, style.by_label(table), staggered=not one_graph)


def _with_measures(rows: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, str], list[str]]:
    """`rows` with a column for each measure, the meaning of those, and what they leave out."""
    rows = rows.assign(compress_ms=1000 * rows["compress_s"])
    representations = rows["method"].where(rows["hubs"].isna(), "")
    if representations.nunique() > 1:  # their entries differ in width
        rows["saving"] = select.saving(rows)
        measures = {"saving": "plain bytes /\ncompressed bytes"}
    else:
        measures = {"ratio": "ratio: arcs /\nstored entries"}
    measures["compress_ms"] = "compression\ntime (ms)"
    workloads = list(rows.loc[rows["speedup"].notna(), "workload"].unique())
    if len(workloads) == 1:
        return rows, measures | SPEEDUPS, [f"Speedups are those of {workloads[0]}."]
    for workload in workloads[:_MOST_WORKLOADS]:
        rows[f"speedup {workload}"] = rows["speedup"].where(rows["workload"] == workload)
        measures[f"speedup {workload}"] = f"{workload}: speedup\nover the plain graph"
    note = f"{_MOST_WORKLOADS} of {len(workloads)} workloads are shown."
    return rows, measures, [note] if len(workloads) > _MOST_WORKLOADS else []


def _grid(n_measures: int, n_panels: int, title: str) -> tuple[Figure, np.ndarray]:
    """Axes by measure and panel. Those of a single panel stand side by side, not in a tower."""
    if n_panels > 1:
        return style.panels(n_measures, n_panels, title, 2.3, sharey="row")
    across = 2 if n_measures in (2, 4) else _ACROSS
    figure, grid = style.panels(-(-n_measures // across), across, title)
    places = list(grid.flat)
    if n_measures == 5:  # keep the three speedups on one line
        places.pop(2).remove()
    return figure, np.array(places, dtype=object).reshape(-1, 1)


def _draw_series(
    axes: Axes, rows: pd.DataFrame, swept: Swept, measure: str, looks: dict[str, Any]
) -> None:
    values = swept.values(rows)
    is_numeric = numeric(values)
    places = values if is_numeric else {text: index for index, text in enumerate(values)}
    rows = rows.assign(place=swept.texts(rows).map(places).astype(float)).dropna(subset=measure)
    series = rows.groupby("label", sort=False)
    for index, (label, own) in enumerate(series):
        name, look = style.shortened(label), looks[label]
        if own["place"].isna().all():
            axes.axhline(own[measure].median(), color=look["color"], linestyle="--", label=name)
            span = own[measure].min(), own[measure].max()
            axes.axhspan(*span, color=look["color"], alpha=0.1, linewidth=0)
        elif is_numeric:
            style.spread_line(axes, own, "place", measure, name, **look)
        else:  # nothing lies between two names, so no line joins them
            spread = own.groupby("place")[measure].agg(["median", "min", "max"])
            x = spread.index + 0.5 * ((index + 0.5) / series.ngroups - 0.5)
            axes.vlines(x, spread["min"], spread["max"], color=look["color"])
            axes.plot(x, spread["median"], linestyle="none", label=name, **look)
    axes.set_xlabel(swept.name)
    ticks = list(places.values())
    if not is_numeric:
        names = [style.shortened(text, 24) for text in values]
        crowded = len("".join(names)) > 28
        axes.set_xticks(ticks, names, rotation=30 * crowded, ha="right" if crowded else "center")
        axes.set_xlim(-0.5, len(ticks) - 0.5)
    elif ticks and 0 < 8 * ticks[0] <= ticks[-1]:
        style.log_scale(axes, "x", ticks[:: 1 + len(ticks) // _MOST_TICKS])
    elif all(isinstance(tick, int) for tick in ticks):
        axes.locator_params(axis="x", integer=True, nbins=5)
