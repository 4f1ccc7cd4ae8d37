"""What changed between two runs, whatever code measured them."""

from collections.abc import Iterator
from statistics import median

from cliquefold.experiments.records.environment import differences
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.records.speedups import rounded
from cliquefold.experiments.spec.cells import Record, describe, digest
from cliquefold.experiments.steps import FINISHED, Status

# Between runs, times vary by more than the samples of one run show.
TOLERANCE = 1.5
_FEW_SAMPLES, _WITH_FEW = 3, 4 / 3
_CLOCK_NOISE = 1e-4  # seconds
_WHAT = ("origin", "graph", "graph_params", "seed", "method", "params", "input", "workload")
_FROM_ROOTS = ("bfs", "single-source", "weighted-paths")


def changes(old: StoredRun, new: StoredRun, tolerance: float = TOLERANCE) -> Record:
    pairs, only_old, only_new = _paired(old.current(), new.current())
    done = [(a, b) for a, b in pairs if a["status"] == b["status"] == Status.OK]
    ratios = [
        {"cell": _name(b), "old": _ratio(a), "new": _ratio(b), "worse": _ratio(b) < _ratio(a)}
        for a, b in done
        if _ratio(a) != _ratio(b)
    ]
    times = [each for a, b in done for each in _moved(a, b, tolerance)]
    statuses = [
        {"cell": _name(b), "old": a.get("status"), "new": b["status"], "reason": b.get("reason")}
        | {"worse": b["status"] not in FINISHED and a.get("status", Status.OK) in FINISHED}
        for a, b in [*pairs, *(({}, b) for b in only_new if b["status"] not in FINISHED)]
        if a.get("status") != b["status"]
    ]
    return {
        "paired": len(pairs),
        "ratios": ratios,
        "times": times,
        "statuses": statuses,
        "only_old": list(map(_name, only_old)),
        "only_new": list(map(_name, only_new)),
        "differences": _differences(old, new, pairs),
        "worse": any(each["worse"] for each in (*ratios, *times, *statuses)),
    }


def _paired(
    old: list[Record], new: list[Record]
) -> tuple[list[tuple[Record, Record]], list[Record], list[Record]]:
    """A run may hold one measurement twice, so those of the same sweep and label pair first."""
    pairs = []
    for keys in ((*_WHAT, "sweep", "label"), _WHAT):
        waiting: dict[str, list[Record]] = {}
        for record in old:
            waiting.setdefault(digest(*map(record.get, keys)), []).append(record)
        left = []
        for record in new:
            if partners := waiting.get(digest(*map(record.get, keys))):
                pairs.append((partners.pop(0), record))
            else:
                left.append(record)
        old, new = [record for records in waiting.values() for record in records], left
    return pairs, old, new


def _name(record: Record) -> str:
    graph = describe(record["graph"], record["graph_params"] | {"seed": record.get("seed")})
    return " | ".join(
        filter(None, [graph, describe(record["label"], record["params"]), record.get("workload")])
    )


def _ratio(record: Record) -> float:
    return record["arcs"] / max(1, record["size"]) if record["arcs"] else 1.0


def _is_timed_alike(old: Record, new: Record) -> bool:
    return new.get("workload") not in _FROM_ROOTS or old.get("in_turns") == new.get("in_turns")


def _moved(old: Record, new: Record, tolerance: float) -> Iterator[Record]:
    """Times whose medians differ by the tolerance, and whose samples mostly lie apart."""
    for time in ("compress", "plain", "query")[: 3 if _is_timed_alike(old, new) else 1]:
        before, after = (each.get(f"{time}_samples") for each in (old, new))
        if before and after:
            quick, slow = sorted((before, after), key=median)
            factor = tolerance * (_WITH_FEW if min(len(quick), len(slow)) < _FEW_SAMPLES else 1)
            if min(slow) > factor * median(quick) + _CLOCK_NOISE:
                medians = {"old": rounded(median(before)), "new": rounded(median(after))}
                yield {"cell": _name(new), "time": time, **medians, "worse": slow is after}


def _differences(old: StoredRun, new: StoredRun, pairs: list[tuple[Record, Record]]) -> list[str]:
    """What, apart from the code, may have moved the times."""
    used = {(a["environment"], b["environment"]) for a, b in pairs}
    known = old.manifest["environments"], new.manifest["environments"]
    found = {name for a, b in used for name in differences(known[0][a], known[1][b])}
    for a, b in pairs:
        found.update(["thread count"] * (a.get("threads") != b.get("threads")))
        found.update(["files' contents"] * (a.get("checksum") != b.get("checksum")))
        if a["status"] == b["status"] == Status.OK and not _is_timed_alike(a, b):
            found.add("roots of searches, whose times are left out")
    return sorted(found - {"code"})
