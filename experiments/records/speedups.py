"""The three speedups of a measured cell, and its break-even count."""

import math
from statistics import median

from cliquefold.experiments.peers import LIBRARIES
from cliquefold.experiments.spec.cells import Record


def break_even(compress_s: float, plain_s: float, query_s: float) -> float:
    """The number of queries after which compression has paid for itself; infinite if never."""
    return max(1, math.ceil(compress_s / (plain_s - query_s))) if query_s < plain_s else math.inf


def _preparation(row: Record, side: str) -> float:
    """The seconds that the first query spent on what it built and kept."""
    built = row.get(f"{side}_kept_bytes")
    return max(0.0, row[f"{side}_first_s"] - row[f"{side}_s"]) if built else 0.0


def speedups(row: Record) -> Record:
    compress, plain, query = row["compress_s"], row["plain_s"], row["query_s"]
    solvers = {name: median(s) for name, s in (row.get("rival_samples") or {}).items()}
    solvers[row["workload"]] = plain
    fastest = min(solvers, key=solvers.__getitem__)
    outlay = compress + _preparation(row, "query") - _preparation(row, "plain")
    return {
        "speedup": rounded(plain / query),
        "speedup_with_compression": rounded(plain / (compress + query)),
        "speedup_first_query": rounded(row["plain_first_s"] / (compress + row["query_first_s"])),
        "break_even": break_even(outlay, plain, query),
        **{
            f"{library}_s": rounded(solvers[name])
            for name in solvers
            if (library := name.partition("-")[0]) in LIBRARIES
        },
        "fastest_plain": fastest,
        "fastest_plain_s": rounded(solvers[fastest]),
        "speedup_vs_fastest": rounded(solvers[fastest] / query),
    }


def rounded(value: float) -> float:
    return float(f"{value:.4g}")
