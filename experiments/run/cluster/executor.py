"""The executor whose child processes run on Dask workers."""

from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager
from typing import Any

from cliquefold.experiments.records.environment import Environment, cluster_environment
from cliquefold.experiments.run.cluster.dispatch import Dispatcher
from cliquefold.experiments.run.worker import OnStep
from cliquefold.experiments.spec.cells import Cell, Record


class ClusterExecutor:
    """Calls `open_client` only if there is work, and waits `patience` seconds for workers."""

    def __init__(
        self,
        open_client: Callable[[], AbstractContextManager[Any]],
        patience: float,
        notice: Callable[[str], None],
    ) -> None:
        self._open_client, self._patience, self._notice = open_client, patience, notice
        self._environment = cluster_environment(threads=1)

    def environment(self) -> Environment:
        """The code that workers must have. Each record brings its worker's environment."""
        return self._environment

    def run(self, batches: Sequence[list[Cell]], on_step: OnStep) -> Generator[Record, None, None]:
        if batches:
            with self._open_client() as client:
                dispatcher = Dispatcher(client, self._environment, self._patience, self._notice)
                yield from dispatcher.run(batches, on_step)
