"""What runs inside a Dask worker: the same child process as in a local run."""

import json
import os
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import psutil

from cliquefold.experiments.records.environment import Environment, cluster_environment
from cliquefold.experiments.run.cluster.parcel import unpack
from cliquefold.experiments.run.worker import Worker
from cliquefold.experiments.spec.cells import Cell
from cliquefold.experiments.steps import Step
from cliquefold.kernels.memory import available_memory

_POLL_SECONDS = 0.2
_IDLE_SECONDS = 20.0


def describe_worker(dask_worker: Any) -> Environment:
    return cluster_environment(_threads(dask_worker))


def measure(parcel: bytes, topic: str, key: str) -> list[str]:
    """The Dask task `key`. Publishes steps and records under `topic`, and returns the records too.

    Events show progress and outlive the worker, but only a task's result is sure to arrive.
    """
    from distributed import get_worker

    with _turn:  # one cell is timed at a time, whoever else uses this worker
        dask_worker = get_worker()
        for other in [other for other in _stations if other != topic]:
            _stations.pop(other).close()
        if topic not in _stations:
            _stations[topic] = _Station(dask_worker, topic)
        return _stations[topic].measure(parcel, key)


class _Station:
    """Keeps a run's child process between tasks, and ends it when no more of them come."""

    def __init__(self, dask_worker: Any, topic: str) -> None:
        self._dask_worker, self._topic = dask_worker, topic
        self._folder = tempfile.TemporaryDirectory(dir=dask_worker.local_directory)
        self._thread = ThreadPoolExecutor(1)  # a child dies with the thread that started it
        self._worker = Worker(_threads(dask_worker), _max_bytes(dask_worker))
        self._idle: threading.Timer | None = None

    def measure(self, parcel: bytes, key: str) -> list[str]:
        if self._idle:
            self._idle.cancel()
        work = self._thread.submit(self._run, parcel)
        # Dask cannot stop a running task. It only marks it, when its client cancels it or dies.
        while not wait([work], _POLL_SECONDS).done:
            task = self._dask_worker.state.tasks.get(key)
            if task is None or task.state == "cancelled":
                self._worker.cancel()
        self._idle = threading.Timer(_IDLE_SECONDS, self._expire)
        self._idle.daemon = True
        self._idle.start()
        return work.result()

    def close(self) -> None:
        self._worker.close()
        self._thread.shutdown()
        self._folder.cleanup()

    def _expire(self) -> None:
        with _turn:
            if self._idle is threading.current_thread() and _stations.get(self._topic) is self:
                _stations.pop(self._topic).close()

    def _run(self, parcel: bytes) -> list[str]:
        def on_step(cell: Cell, step: Step) -> None:
            self._publish(cell=cell.key, step=step.name)

        records = self._worker.run(unpack(parcel, Path(self._folder.name)), on_step)
        return [self._publish(cell=record["cell"], record=record) for record in records]

    def _publish(self, **content: object) -> str:
        message = json.dumps({"worker": self._dask_worker.address, **content})
        self._dask_worker.log_event(self._topic, message)
        return message


_turn = threading.Lock()
_stations: dict[str, _Station] = {}


def _threads(dask_worker: Any) -> int:
    return int(os.environ.get("NUMBA_NUM_THREADS") or dask_worker.state.nthreads)


def _max_bytes(dask_worker: Any) -> float:
    room = available_memory()
    if limit := dask_worker.memory_manager.memory_limit:
        room = min(room, limit - psutil.Process().memory_info().rss)
    return 0.95 * room
