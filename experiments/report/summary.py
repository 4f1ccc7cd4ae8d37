"""Condense a table of records into the few rows that are printed after a run."""

from typing import Any

import pandas as pd

from cliquefold.experiments.figures import select
from cliquefold.experiments.records.speedups import NO_DIFFERENCE
from cliquefold.experiments.report.text import number
from cliquefold.experiments.steps import Status

_NAMED_GRAPHS = 4
_INTERVAL = ["speedup_low", "speedup_high"]
_MEDIANS = ["ratio", "compress_s", "speedup", "speedup_with_compression", "speedup_vs_fastest"]


def summarise(table: pd.DataFrame) -> pd.DataFrame:
    """Medians over seeds, for each sweep, graph, method with its parameters, and workload."""
    done = table[table["status"] == Status.OK]
    done = done.assign(workload=done["workload"].fillna(""), saving=select.saving(done))
    order = pd.DataFrame({key: pd.factorize(done[key])[0] for key in ("sweep", "case")})
    done = done.iloc[order.sort_values(["sweep", "case"], kind="stable").index]
    return (
        done.groupby(["sweep", "case", "variant", "workload"], sort=False)
        .agg(
            cells=("cell", "size"),
            trivial=("trivial", "count"),
            **{column: (column, "median") for column in [*_MEDIANS, "saving", *_INTERVAL]},
            # The lower median is finite wherever the median speedup is a gain.
            break_even=("break_even", lambda counts: counts.quantile(0.5, "lower")),
        )
        .reset_index()
    )


def break_even_text(row: dict[str, Any]) -> str:
    if row["speedup_low"] <= 1 <= row["speedup_high"]:
        return NO_DIFFERENCE
    return "no gain" if row["speedup"] <= 1 else number(row["break_even"])


def missing_datasets(table: pd.DataFrame) -> list[str]:
    return list(table.loc[_never_loaded(table), "graph"].unique())


def _never_loaded(rows: pd.DataFrame) -> pd.Series:
    return (rows["status"] == Status.SKIPPED) & rows["kind"].isna() & (rows["origin"] == "dataset")


def unfinished(table: pd.DataFrame) -> pd.DataFrame:
    """How many cells were skipped or failed, by status, method and reason, and on which graphs."""
    rest = table[table["status"] != Status.OK]
    # A dataset that was never loaded gets one line, not one for each method.
    rest = rest.assign(label=rest["label"].mask(_never_loaded(rest), "dataset"))
    groups = rest.fillna({"reason": ""}).groupby(["status", "label", "reason"], sort=False)
    return groups.agg(cells=("cell", "size"), graphs=("case", _first_few)).reset_index()


def without_plain(table: pd.DataFrame) -> list[str]:
    """For each graph that was measured as a cover alone: why, and the times that it has."""
    if "plain_absent" not in table:
        return []
    lines = []
    for case, rows in table[table["plain_absent"].notna()].groupby("case", sort=False):
        line = f"{case} has no plain graph, and so no speedups: {rows['plain_absent'].iloc[0]}."
        seconds = rows.groupby("workload", sort=False)["query_s"].median().dropna()
        times = ", ".join(f"{name} {number(1000 * s)} ms" for name, s in seconds.items())
        lines.append(f"{line} On its cliques: {times}." if times else line)
    return lines


def _first_few(cases: pd.Series) -> str:
    names = list(cases.unique())
    more = len(names) - _NAMED_GRAPHS
    return "; ".join(names[:_NAMED_GRAPHS]) + (f"; and {more} more" if more > 0 else "")
