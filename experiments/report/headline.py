"""The tiles of the report."""

from typing import NamedTuple

import pandas as pd

from cliquefold.experiments.figures import select
from cliquefold.experiments.records.speedups import NO_DIFFERENCE
from cliquefold.experiments.report.text import number, times
from cliquefold.experiments.steps import Status

_SPEEDUPS = ["speedup", "speedup_with_compression", "speedup_vs_fastest", "break_even"]


class Fact(NamedTuple):
    value: str
    meaning: str
    detail: str


def headline(table: pd.DataFrame) -> list[Fact]:
    """The best results are medians over seeds, so that no lucky seed makes the headline."""
    done = table[table["status"] == Status.OK]
    skipped = (table["status"] == Status.SKIPPED).sum()
    failed = len(table) - len(done) - skipped
    rest = f"{skipped:,} skipped, {failed:,} failed"
    facts = [Fact(f"{len(done):,}", f"of {len(table):,} cells verified", rest)]
    # Other representations count other things as entries, so only bytes compare them all.
    sizes = {
        "ratio of a hub graph, in the best case": done["ratio"].where(done["hubs"].notna()),
        "fewer bytes, in the best case": select.saving(done),
    }
    for meaning, values in sizes.items():
        if not (medians := values.groupby([done["variant"], done["case"]]).median().dropna()).empty:
            facts.append(Fact(times(medians.max()), meaning, " on ".join(medians.idxmax())))
    timed = done[done["speedup"].notna() & done["trivial"].isna()]
    timed = timed[timed["verdict"] != NO_DIFFERENCE]
    if not timed.empty:
        medians = timed.groupby(["workload", "variant", "case"])[_SPEEDUPS].median()
        workload, variant, case = key = medians["speedup_vs_fastest"].idxmax()
        best = medians.loc[key]
        detail = (
            f"{workload} after {variant} on {case}. Over the same algorithm on the plain graph: "
            f"{times(best['speedup'])}; with compression: "
            f"{times(best['speedup_with_compression'])}. "
            f"Queries to break even: {number(best['break_even'])}."
        )
        meaning = "over the fastest plain solver, in the best case"
        facts.append(Fact(times(best["speedup_vs_fastest"]), meaning, detail))
    return facts
