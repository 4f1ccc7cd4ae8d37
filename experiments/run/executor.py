"""Where cells run. The runner knows only the `Executor` interface."""

import queue
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Protocol

from cliquefold.experiments.records.environment import Environment, current_environment
from cliquefold.experiments.run.worker import OnStep, Worker
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.kernels.memory import available_memory
from cliquefold.kernels.threads import thread_count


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

        n_workers = max(1, min(self._jobs, len(batches)))
        max_bytes = 0.95 * available_memory() / n_workers
        workers = [Worker(self._threads, max_bytes) for _ in range(n_workers)]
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
