"""Measure and check cells. Run as a module, this is the worker process."""

import math
import traceback
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from cliquefold.experiments.child import serve
from cliquefold.experiments.measure.own_code import OwnMethod, own_workload, unchanged
from cliquefold.experiments.measure.peers import PeerProcess
from cliquefold.experiments.measure.subject import Subject
from cliquefold.experiments.measure.timing import numba_stopwatch
from cliquefold.experiments.measure.warm_up import WarmUp
from cliquefold.experiments.measure.whole_job import whole_job
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.spec.sources import load_graph
from cliquefold.experiments.steps import CellError, Status, Step, users_frames
from cliquefold.kernels.algorithms.entries.entry import Algorithm
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.compress.methods import METHODS, Method, compress
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import Representation, verify
from cliquefold.kernels.threads import limit_threads, thread_count

_MOST_FRAMES = 20


class Bench:
    """Keeps the last graph and the last compression, which the next cell often shares.

    Each message is `(step, fields)`: the step that begins, or None at the end, and the fields
    found since the last message. So a cell that is killed keeps what it had established.
    """

    def __init__(self) -> None:
        self._stopwatch = numba_stopwatch()
        self._warm_up = WarmUp(lambda: self._enter(Step.WARM_UP))
        self._peers = PeerProcess()
        self._subjects: dict[object, Subject] = {}
        self._compressions: dict[str, tuple[list[float], Representation]] = {}
        self._own_methods: dict[str, OwnMethod] = {}
        self._fields: Record = {}

    def answer(self, cell: Cell, send: Callable[[object], None]) -> None:
        self._send = send
        try:
            self._measure(cell)
            status, reason = Status.OK, None
        except CellError as error:
            status, reason = error.status, error.reason
        except VerificationError as error:
            status, reason = Status.WRONG, str(error)
        except MemoryError as error:
            status, reason = Status.MEMORY, str(error) or "out of memory"
        except Exception as error:  # a fault in one method must not end the sweep
            # Numba's messages go on for pages, with paths of the machine.
            status, reason = Status.ERROR, f"{type(error).__name__}: {error}".splitlines()[0]
            if cell.plugins and (frames := traceback.format_list(users_frames(error))):
                self._fields.update(traceback="".join(frames[-_MOST_FRAMES:]) + reason)
        self._fields.update(status=status, reason=reason)
        self._enter(None)

    def _enter(self, step: Step | None) -> None:
        self._send((step, self._fields))
        self._fields = {}

    def _measure(self, cell: Cell) -> None:
        limit_threads(cell.settings.threads)
        if cell.settings.threads:
            self._fields.update(threads=thread_count())
        subject = self._subject(cell)
        graph = subject.graph
        self._fields.update(
            kind=graph.kind,
            rows=int(graph.shape[0]),
            cols=int(graph.shape[1]),
            arcs=int(graph.n_arcs),
            plain_bytes=subject.plain_bytes,
        )
        if subject.plain_absent:
            self._fields.update(plain_absent=subject.plain_absent)
        algorithm = self._algorithm(cell)
        for entry in (self._method(cell), algorithm):
            if entry is not None and graph.kind not in entry.kinds:
                raise CellError(Status.SKIPPED, f"{entry.name} does not take {graph.kind} graphs")
        if subject.plain_absent:
            _skip_what_needs_plain(cell, subject, algorithm)
        self._warm_up.prepare(cell, graph.kind)
        samples, compressed = (
            (None, graph) if subject.plain_absent else self._compression(cell, subject)
        )
        self._fields.update(_describe(compressed, cell.settings.trace), compress_samples=samples)
        if algorithm is None:
            return
        if not algorithm.accepts(compressed):
            form = type(compressed).__name__
            raise CellError(Status.SKIPPED, f"{algorithm.name} does not run on a {form}")
        with unchanged(graph, compressed) if cell.own_workload else nullcontext():
            for fields in subject.measure(algorithm, compressed, cell.settings, self._peers):
                self._fields.update(fields)
        if cell.settings.whole_job and not cell.plugins and not algorithm.start:
            check = partial(subject.check, algorithm, how=cell.settings)
            self._enter(Step.JOB)
            fields = whole_job(cell, graph, check)
            self._fields.update(fields)

    def _algorithm(self, cell: Cell) -> Algorithm | None:
        if cell.workload is None or cell.own_workload is None:
            return ALGORITHMS[cell.workload] if cell.workload else None
        self._enter(Step.IMPORT)
        return own_workload(cell.workload, cell.own_workload)

    def _method(self, cell: Cell) -> Method | OwnMethod:
        if cell.plugin is None:
            return METHODS[cell.method]
        if cell.method not in self._own_methods:
            self._enter(Step.IMPORT)
            self._own_methods[cell.method] = OwnMethod(cell.method, cell.plugin)
        return self._own_methods[cell.method]

    def _subject(self, cell: Cell) -> Subject:
        limit = (cell.settings.memory_limit or math.inf) * 2**30
        key = cell.source.key, limit if cell.source.cover_bytes else None
        if key not in self._subjects:
            self._subjects.clear()
            self._compressions.clear()
            self._enter(Step.LOAD)
            graph = load_graph(cell.source)
            self._subjects[key] = Subject(graph, self._stopwatch, self._enter, limit)
        return self._subjects[key]

    def _compression(self, cell: Cell, subject: Subject) -> tuple[list[float], Representation]:
        if (key := cell.compression_key) not in self._compressions:
            self._compressions.clear()
            how = cell.settings
            given = subject.input(how.input)
            self._enter(Step.COMPRESS)
            if isinstance(method := self._method(cell), OwnMethod):
                samples, compressed = method.sample(cell, subject, self._stopwatch)
            else:
                samples, compressed = self._stopwatch.sample(
                    lambda: compress(given, cell.method, **cell.params), how.budget, how.samples
                )
            self._enter(Step.VERIFY)
            verify(compressed, subject.original)
            self._compressions[key] = samples, compressed
        return self._compressions[key]


def _skip_what_needs_plain(cell: Cell, subject: Subject, algorithm: Algorithm | None) -> None:
    if cell.method not in ("clique-cover", "best"):
        what = f"{cell.method}, unlike clique-cover and best,"
    elif cell.settings.input == "bits":
        what = "input as bits"
    elif algorithm and not algorithm.can_check(subject.graph):
        what = f"the check of {cell.workload}"
    else:
        return
    raise CellError(Status.SKIPPED, f"{what} needs the plain graph: {subject.plain_absent}")


def _describe(compressed: Representation, with_trace: bool) -> Record:
    fields: Record = {"size": int(compressed.size), "bytes": int(compressed.nbytes)}
    fields["representation"] = compressed.name
    fields |= compressed.counts
    if (trace := compressed.trace) is not None:
        fields.update(rounds=len(trace.k), stop=str(trace.stop))
        if with_trace:
            series = ("k", "remaining", "bicliques")
            fields["trace"] = {name: getattr(trace, name).tolist() for name in series}
    return fields


if __name__ == "__main__":
    serve(Bench().answer)
