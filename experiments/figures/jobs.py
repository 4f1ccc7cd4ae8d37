"""Whole jobs: the time from the file to the answer, and the peak memory."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from cliquefold.experiments.figures import style
from cliquefold.experiments.records.jobs import SIDES, whole_jobs


def draw_whole_jobs(table: pd.DataFrame) -> Figure | None:
    if (jobs := whole_jobs(table)).empty:
        return None
    peers = table.reindex(columns=["job_peer"])["job_peer"].dropna()
    peer = ", ".join(dict.fromkeys(name.partition("-")[0] for name in peers))
    names = f"the peer ({peer})", "our plain graph", "compressed, with the time to compress"
    lines = jobs["workload"] + ": " + jobs["case"].map(style.shortened)
    if jobs["variant"].nunique() > 1:
        lines += ", " + jobs["variant"].map(style.shortened)
    title = (
        "Whole jobs, each in a process of its own. Further left is better.\n"
        "A side is missing if it ran out of time, or if its graph is too large to build."
    )
    figure, grid = style.panels(1, 2, title, 0.3 * len(jobs) + 0.6, sharey=True)
    figure.set_figwidth(11)
    places = np.arange(len(jobs))
    for index, (side, name) in enumerate(zip(SIDES, names, strict=True)):
        seconds = jobs[f"job_{side}_s"]
        peak = jobs[f"job_{side}_bytes"].where(seconds.notna()) / 2**20
        for axes, values in zip(grid[0], (seconds, peak), strict=True):
            if values.notna().any():
                look = style.category(index) | {"linestyle": "none", "markersize": 6}
                axes.plot(values, places + 0.15 * (index - 1), label=name, **look)
    labels = "seconds from the file to the answer", "peak memory (MiB)"
    for axes, label in zip(grid[0], labels, strict=True):
        axes.set(xlabel=label, ylim=(len(jobs) - 0.5, -0.5))
        axes.set_yticks(places, lines)
        style.log_scale(axes, "x")
    style.shared_legend(figure)
    return figure
