"""What our own methods reach, beside the published ones."""

from collections.abc import Iterator

import pandas as pd

from cliquefold.experiments.figures import select
from cliquefold.experiments.figures.large import WORKLOADS
from cliquefold.experiments.records.jobs import whole_jobs
from cliquefold.experiments.records.speedups import NO_DIFFERENCE
from cliquefold.experiments.report.claims.blocks import Block, markdown_table, where
from cliquefold.experiments.report.text import number
from cliquefold.kernels.memory import format_bytes

_HUB_METHODS = ["cpgc", "rcp", "blocks", "nested", "auto"]


def jobs(table: pd.DataFrame) -> Iterator[Block]:
    if (found := whole_jobs(table)).empty:
        return
    yield (
        "## Whole jobs\n\nSeconds from the file to the answer, one run each; betweenness is from "
        "64 sources. *Algorithm* is the peer's time over ours on the plain graph, both with the "
        "graph already built. *Compression* is our plain total over our compressed total, which "
        "includes compressing. A dash is a side that ran out of time or is too large to build."
    )
    columns = ["job_peer_s", "job_plain_s", "job_query_s", "by_algorithm", "by_compression"]
    lines = [
        (job["workload"], job["case"], *(number(job[key]) or "–" for key in columns))
        for _, job in found.iterrows()
    ]
    heading = "Job", "Graph", "Peer, s", "Plain, s", "Compressed, s", "Algorithm", "Compression"
    yield markdown_table(heading, lines)


def large_graphs(table: pd.DataFrame) -> Iterator[Block]:
    rows = table[select.is_large(table)]
    best = where(rows[rows["workload"].isin(WORKLOADS)], method="best").dropna(subset="speedup")
    if best.empty:
        return
    yield (
        "## Large real graphs\n\nWhat `best` chooses for each workload, starting from the plain "
        "graph, on one thread. The speedup is over that plain graph. Break-even is the number of "
        "queries that repay the build, and any tables that the first query prepares."
    )
    lines = [
        (
            run.graph,
            run.workload,
            run.representation,
            number(run.ratio),
            format_bytes(run.bytes),
            number(run.compress_s),
            number(run.speedup),
            NO_DIFFERENCE
            if run.representation == "plain" or run.verdict == NO_DIFFERENCE
            else number(run.break_even),
        )
        for run in best.sort_values(["arcs", "workload"], ascending=[False, True]).itertuples()
    ]
    yield markdown_table(
        ("Graph", "Workload", "Chosen", "Ratio", "Bytes", "Build, s", "Speedup", "Break-even"),
        lines,
    )


def dense_graphs(table: pd.DataFrame) -> Iterator[Block]:
    gnp = select.square_gnp(table)
    if gnp.empty:
        return
    n = int(gnp["n"].max())
    rows = select.best_variants(select.compressions(where(gnp, n=n))).groupby(["label", "p"])
    ratios, times = rows["ratio"].mean().unstack(), rows["compress_s"].median().unstack()
    ratios = ratios.dropna(axis="columns")  # the densities that every method has
    if ratios.empty:
        return
    lines = [
        (f"`{label}`", *(f"{ratios.at[label, p]:.2f} ({times.at[label, p]:.1f} s)" for p in ratios))
        for label in ratios.sort_values(ratios.columns[-1]).index
    ]
    yield f"## Dense random graphs\n\nRatio, and time from CSR, on G({n}, p), at the best δ tried:"
    yield markdown_table(("Method", *(f"p = {p:g}" for p in ratios)), lines)


def small_graphs(table: pd.DataFrame) -> Iterator[Block]:
    rows = where(table, sweep="real", origin="dataset")
    if not set(_HUB_METHODS) <= set(rows["label"]):
        return
    ratios = rows.pivot_table("ratio", "graph", "label")[_HUB_METHODS].dropna()
    auto = where(rows, label="auto").groupby("graph")[["arcs", "compress_s"]].median()
    lines = [
        (
            name,
            f"{auto.at[name, 'arcs']:,.0f}",
            *(f"{ratio:.2f}" for ratio in row),
            f"{1000 * auto.at[name, 'compress_s']:.0f}",
        )
        for name, row in ratios.sort_values("auto", ascending=False).iterrows()
    ]
    yield "## Small real graphs\n\nRatios on the [catalogue's graphs](datasets.md), with δ = 1:"
    yield markdown_table(("Graph", "Arcs", *(f"`{name}`" for name in ratios), "`auto`, ms"), lines)
