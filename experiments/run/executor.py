"""Where cells run. The runner knows only the `Executor` interface."""

import queue
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from operator import itemgetter
from typing import Protocol

from cliquefold.experiments.records.environment import Environment, current_environment
from cliquefold.experiments.run.rehearsal import rehearsals
from cliquefold.experiments.run.worker import OnStep, Worker
from cliquefold.experiments.spec.cells import Cell, Record, digest
from cliquefold.experiments.steps import Step
from cliquefold.kernels.jit import cache_root
from cliquefold.kernels.memory import available_memory
from cliquefold.kernels.threads import thread_count

# With fewer methods and workloads, more processes cost about what they save.
_LEAST_REHEARSED = 12
_MOST_COMPILERS = 8
_COMPILER_BYTES = 1 << 30


class Executor(Protocol):
    def environment(self) -> Environment:
        """The code, machine and threads that the cells will be measured with."""

    def run(self, batches: Sequence[list[Cell]], on_step: OnStep) -> Generator[Record, None, None]:
        """One record per cell, in any order. Closing the generator stops the work."""


class LocalExecutor:
    """`jobs` child processes on this machine, which share its threads and its free memory."""

    def __init__(self, jobs: int = 1) -> None:
        self._jobs = jobs
        self._threads = max(1, thread_count() // jobs)

    def environment(self) -> Environment:
        return current_environment(self._threads, self._jobs)

    def run(self, batches: Sequence[list[Cell]], on_step: OnStep) -> Generator[Record, None, None]:
        self._compile_ahead(batches, on_step)
        yield from _run_batches(batches, on_step, self._jobs, self._threads)

    def _compile_ahead(self, batches: Sequence[list[Cell]], on_step: OnStep) -> None:
        """Numba compiles on one core, so several processes fill its cache before any timing."""
        jobs = min(thread_count(), _MOST_COMPILERS, int(available_memory() // _COMPILER_BYTES))
        tiny = rehearsals(cell for batch in batches for cell in batch)
        if jobs <= self._jobs or len(tiny) < _LEAST_REHEARSED or not (root := cache_root()):
            return
        # A mark in the cache says that this code has compiled a batch on this kind of machine.
        here = itemgetter("code", "machine")(self.environment())
        marks = [root / "rehearsed" / digest(here, [cell.key for cell in each]) for each in tiny]
        if waiting := [each for each, mark in zip(tiny, marks, strict=True) if not mark.exists()]:
            # A fault is left for the real cell to meet and record.
            list(_run_batches(waiting, lambda cell, _: on_step(cell, Step.WARM_UP), jobs, 1))
            with suppress(OSError):
                (root / "rehearsed").mkdir(exist_ok=True)
                for mark in marks:
                    mark.touch()


def _run_batches(
    batches: Sequence[list[Cell]], on_step: OnStep, jobs: int, threads: int
) -> Generator[Record, None, None]:
    waiting: queue.SimpleQueue[list[Cell]] = queue.SimpleQueue()
    for batch in batches:
        waiting.put(batch)
    records: queue.SimpleQueue[Record | None] = queue.SimpleQueue()

    def drain(worker: Worker) -> None:
        try:
            with closing(worker), suppress(queue.Empty):
                while True:
                    for record in worker.run(waiting.get_nowait(), on_step):
                        records.put(record)
        finally:
            records.put(None)

    n_workers = max(1, min(jobs, len(batches)))
    max_bytes = 0.95 * available_memory() / n_workers
    workers = [Worker(threads, max_bytes) for _ in range(n_workers)]
    with ThreadPoolExecutor(n_workers) as pool:
        try:
            futures = [pool.submit(drain, worker) for worker in workers]
            for _ in workers:
                yield from iter(records.get, None)
            for future in futures:
                future.result()
        finally:
            with suppress(queue.Empty):
                while True:
                    waiting.get_nowait()
            for worker in workers:
                worker.cancel()
