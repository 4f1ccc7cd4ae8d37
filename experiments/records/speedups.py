"""The three speedups of a measured cell, the interval of the first, and its break-even count."""

import math
from statistics import median

from cliquefold.experiments.peers import LIBRARIES
from cliquefold.experiments.spec.cells import Record

FASTER, SLOWER, NO_DIFFERENCE = "faster", "slower", "no difference"
# Factors. Samples cannot show the noise of where arrays lie in memory; one or two show none at all.
_LEAST_NOISE, _UNKNOWN_NOISE = 1.05, 1.3


def _around_median(values: list[float]) -> tuple[float, float]:
    """The sign test's interval of about 95 %: all of up to seven values, the middle of more."""
    left_out = max(0, round(len(values) / 2 - 0.98 * math.sqrt(len(values)) - 0.5))
    return sorted(values)[left_out], sorted(values)[-1 - left_out]


def interval(plain: list[float], query: list[float], in_turns: bool) -> tuple[float, float]:
    """Of a speedup: from the ratio in each turn, or else from the sides' own intervals."""
    if in_turns:
        low, high = _around_median([a / b for a, b in zip(plain, query, strict=True)])
    else:
        (a, b), (c, d) = _around_median(plain), _around_median(query)
        low, high = a / d, b / c
    noise = _LEAST_NOISE if min(len(plain), len(query)) > 2 else _UNKNOWN_NOISE
    speedup = median(plain) / median(query)
    return min(low, speedup / noise), max(high, speedup * noise)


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
    low, high = interval(row["plain_samples"], row["query_samples"], row.get("in_turns", False))
    verdict = FASTER if low > 1 else SLOWER if high < 1 else NO_DIFFERENCE
    # Records from before the sides took turns keep the count that they had.
    may_pay = verdict == FASTER or "in_turns" not in row
    return {
        "speedup": rounded(plain / query),
        "speedup_low": rounded(low),
        "speedup_high": rounded(high),
        "verdict": verdict,
        "speedup_with_compression": rounded(plain / (compress + query)),
        "speedup_first_query": rounded(row["plain_first_s"] / (compress + row["query_first_s"])),
        "break_even": break_even(outlay, plain, query) if may_pay else math.inf,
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
