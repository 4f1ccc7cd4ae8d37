"""Measure one graph in each representation, and say which to use, if any."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import cache
from statistics import median

from cliquefold.experiments.measure.peers import PeerProcess
from cliquefold.experiments.measure.subject import Subject
from cliquefold.experiments.measure.timing import numba_stopwatch
from cliquefold.experiments.records.speedups import NO_DIFFERENCE, speedups
from cliquefold.experiments.spec.cells import Record, Settings
from cliquefold.experiments.spec.projections import is_projection
from cliquefold.kernels.algorithms.entries.entry import Algorithm
from cliquefold.kernels.algorithms.workloads import find_algorithm, judges_of
from cliquefold.kernels.compress.best.choice import GOALS
from cliquefold.kernels.compress.methods import compress, find_method
from cliquefold.kernels.errors import ParameterError, TooLargeError
from cliquefold.kernels.graphs import Graph, Representation, verify
from cliquefold.kernels.graphs.base import check_kind
from cliquefold.kernels.memory import format_bytes

METHODS = ("auto", "bits", "switch", "clique-cover")
AS_GIVEN = "as given"
WORKLOADS = ("bfs", "matching", "matvec")
_SETTINGS = Settings(budget=0.1, samples=5, least_samples=3, rivals=False, peer_time_limit=2.0)
# Smaller gains drown in noise, and smaller costs are not worth a thought.
_WORTHWHILE = 1.5
_NEGLIGIBLE_BYTES = 1 << 16
_NEGLIGIBLE_SECONDS = 1e-4
_stopwatch = cache(numba_stopwatch)


def prepare(graph: Representation) -> Subject:
    if graph.weights is not None:
        raise ParameterError("the other representations hold no weights; compare without them")
    return Subject(graph, _stopwatch(), lambda step: None)


def compare(
    given: Representation,
    subject: Subject,
    methods: Sequence[str],
    workloads: Sequence[str],
    say: Callable[[str], None],
    goals: Sequence[str] = (),
) -> tuple[list[Record], dict[str, Representation]]:
    """A record for each method (by default those that suit the graph), and what each built.

    A projection is also measured as given. Every compression and answer is checked, as in a sweep.
    """
    of_goals = [name for goal in goals for name in judges_of(goal)]
    algorithms = [find_algorithm(name) for name in workloads or of_goals or WORKLOADS]
    for algorithm in algorithms:
        check_kind(given, algorithm.kinds, algorithm.name)
        if not algorithm.can_check(subject.graph):
            say(f"Skipped {algorithm.name}: its check needs the plain graph.")
    algorithms = [each for each in algorithms if each.can_check(subject.graph)]
    as_given = [AS_GIVEN] if subject.plain_absent or is_projection(given) else []
    records: list[Record] = []
    built: dict[str, Representation] = {}
    with closing(PeerProcess()) as peers:
        for entry, asked in _entries(as_given, methods, goals, algorithms):
            record: Record = dict(entry)
            records.append(record)
            method, params = entry["method"], {"goal": entry["goal"]} if "goal" in entry else {}
            if reason := _reason_to_skip(subject, method, asked=bool(methods)):
                record["skipped"] = reason
                continue
            say(f"Measuring {title(record)}.")
            try:
                seconds, result = (
                    (0.0, given) if method == AS_GIVEN else _build(subject, method, params)
                )
            except TooLargeError as error:
                record["skipped"] = str(error)
                continue
            verify(result, subject.original)
            built[title(record)] = result
            record |= {"chosen": result.provenance["chosen"]} if params else {}
            record |= {"size": result.size, "bytes": result.nbytes, "ratio": result.ratio}
            record |= {"compress_s": seconds, "workloads": {}}
            for algorithm in (each for each in asked if each.accepts(result)):
                fields = subject.measure(algorithm, result, _SETTINGS, peers)
                record["workloads"][algorithm.name] = _times(
                    dict(ChainMap(*fields)), record, algorithm
                )
    return records, built


def _times(fields: Record, record: Record, algorithm: Algorithm) -> Record:
    for side in ("query", "plain"):
        if samples := fields.get(f"{side}_samples"):
            fields[f"{side}_s"] = median(samples)
    if "plain_s" in fields:
        fields |= speedups(record | fields | {"workload": algorithm.name})
    return {k: v for k, v in fields.items() if not k.endswith(("_samples", "note", "in_turns"))}


def title(record: Record) -> str:
    return f"best --goal {record['goal']}" if "goal" in record else record["method"]


def _entries(
    first: list[str], methods: Sequence[str], goals: Sequence[str], algorithms: list[Algorithm]
) -> Iterator[tuple[Record, list[Algorithm]]]:
    """What to build, and what to time on it. Unasked, `best` is timed on its goal alone."""
    for method in [*first, *(methods or (() if goals else METHODS))]:
        if method != "best":
            yield {"method": method}, algorithms
    for goal in goals or ["size"] * ("best" in methods):
        yield {"method": "best", "goal": goal}, algorithms
    for goal in GOALS if not methods and not goals else ():
        if own := [each for each in algorithms if each.goal == goal]:
            yield {"method": "best", "goal": goal}, own


def _build(subject: Subject, method: str, params: Record) -> tuple[float, Representation]:
    samples, result = _stopwatch().sample(
        lambda: compress(subject.graph, method, **params), _SETTINGS.budget, _SETTINGS.samples
    )
    return median(samples), result


def recommend(graph: Graph, records: list[Record]) -> list[str]:
    """Sentences on what saves memory and what saves time."""
    measured = [record for record in records if "skipped" not in record]
    advice = []
    if measured and graph.nbytes > _NEGLIGIBLE_BYTES:
        smallest = min(measured, key=lambda record: record["bytes"])
        if (saving := graph.nbytes / smallest["bytes"]) >= _WORTHWHILE:
            name = _named(title(smallest))
            advice.append(f"To save memory, use {name}: {saving:.1f} times smaller.")
    for workload in dict.fromkeys(name for each in measured for name in each["workloads"]):
        times = {title(r): r["workloads"][workload] for r in measured if workload in r["workloads"]}
        method = min(times, key=lambda name: times[name]["query_s"])
        best = times[method]
        caveat = f" The question is trivial here: {best['trivial']}." if "trivial" in best else ""
        gains = best["speedup_vs_fastest"] >= _WORTHWHILE and best.get("verdict") != NO_DIFFERENCE
        if gains and best["plain_s"] > _NEGLIGIBLE_SECONDS:
            advice.append(
                f"For {workload}, use {_named(method)}: {best['speedup']:.1f} times faster, "
                f"which pays from query {best['break_even']:,.0f} on.{caveat}"
            )
        elif advice:
            advice.append(f"For {workload}, keep the plain graph: {_why_plain(best)}.{caveat}")
    return advice or ["Leave it uncompressed: nothing here saves enough memory or time."]


def _why_plain(best: Record) -> str:
    if best["plain_s"] <= _NEGLIGIBLE_SECONDS:
        return f"it takes under {1000 * _NEGLIGIBLE_SECONDS:g} ms"
    if best.get("verdict") == NO_DIFFERENCE:
        return "the fastest form makes no difference"
    return f"no form is {_WORTHWHILE:g} times faster than the fastest solver on it"


def _named(method: str) -> str:
    return "the cliques as given" if method == AS_GIVEN else method


def _reason_to_skip(subject: Subject, method: str, asked: bool) -> str | None:
    if method == AS_GIVEN:
        return None
    if subject.plain_absent:
        return "it needs the plain graph"
    graph, kinds = subject.graph, find_method(method).kinds
    if graph.kind not in kinds:
        return f"it needs a graph that is {' or '.join(kinds)}"
    bit_bytes = graph.shape[0] * graph.shape[1] / 8
    if method == "bits" and not asked and bit_bytes > max(16 * graph.nbytes, 1 << 24):
        return f"it would take {format_bytes(bit_bytes)}"
    if method == "clique-cover" and not asked and graph.is_dense and graph.n_arcs > 2e6:
        return "it is slow on a graph this dense; ask for it by name"
    return None
