"""The whole jobs of a run: their totals, and the two factors that must be told apart."""

import pandas as pd

SIDES = ("peer", "plain", "query")
_PARTS = ("prepare_s", "solve_s", "bytes")


def whole_jobs(table: pd.DataFrame) -> pd.DataFrame:
    """Medians by workload, graph and method. A side that did not finish has no total."""
    columns = [f"job_{side}_{part}" for side in SIDES for part in _PARTS]
    rows = table[["workload", "case", "variant"]].join(table.reindex(columns=columns))
    rows = rows.dropna(subset="job_query_solve_s")
    jobs = rows.groupby(["workload", "case", "variant"], sort=False)[columns].median()
    for side in SIDES:
        jobs[f"job_{side}_s"] = jobs[f"job_{side}_prepare_s"] + jobs[f"job_{side}_solve_s"]
    jobs["by_algorithm"] = jobs["job_peer_solve_s"] / jobs["job_plain_solve_s"]
    jobs["by_compression"] = jobs["job_plain_s"] / jobs["job_query_s"]
    return jobs.reset_index().sort_values("workload", kind="stable")
