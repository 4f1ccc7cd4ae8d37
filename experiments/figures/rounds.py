"""Figure 2 of the CPGC paper: k, remaining edges and bicliques, round by round."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cliquefold.experiments.figures.style import by_label, panels, shortened

_SERIES = {"k": "k", "remaining": "edges before the round", "bicliques": "bicliques in the round"}
_MOST_METHODS = 4


def draw_rounds(table: pd.DataFrame) -> Figure | None:
    traced = table[table["trace"].notna() & (table["rounds"] > 0)]
    if traced.empty:
        return None
    # The largest of the graphs with the most methods, and each method's longest variant.
    graphs = traced.groupby("case").agg(methods=("label", "nunique"), arcs=("arcs", "max"))
    traced = traced[traced["case"] == graphs.sort_values(["methods", "arcs"]).index[-1]]
    longest = traced.loc[traced.groupby("label", sort=False)["rounds"].idxmax()]
    variants = list(longest["variant"])[:_MOST_METHODS]
    title = (
        f"Round by round on {shortened(traced['case'].iloc[0])}\n"
        "One seed is drawn in full colour, the others faintly."
    )
    figure, grid = panels(len(_SERIES), len(variants), title, 2.0, sharex="col", sharey="row")
    looks = by_label(table)
    for column, variant in zip(grid.T, variants, strict=True):
        runs = traced[traced["variant"] == variant].drop_duplicates("seed")
        for axes, series in zip(column, _SERIES, strict=True):
            for nth, (seed, trace) in enumerate(zip(runs["seed"], runs["trace"], strict=True)):
                values = trace[series]
                style = looks[runs["label"].iloc[0]] | {"alpha": 0.25 if nth else 1.0}
                if nth or len(values) > 60:
                    style["marker"] = ""
                axes.plot(
                    range(1, len(values) + 1),
                    values,
                    drawstyle="steps-mid",
                    label=f"seed {seed}",
                    **style,
                )
            axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
            axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        column[0].set_title(shortened(variant))
        column[-1].set_xlabel("round")
    for axes, name in zip(grid[:, 0], _SERIES.values(), strict=True):
        axes.set_ylabel(name)
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    return figure
