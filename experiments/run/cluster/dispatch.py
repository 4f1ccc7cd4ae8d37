"""Hand graphs to Dask workers, and collect exactly one record for each cell.

Each task is pinned to a worker that is idle and known to run our code. Dask's own placement
would time several cells at once on a worker, and repeat finished cells after losing one.
"""

import json
import queue
import time
import uuid
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from typing import Any

from cliquefold.experiments.records.environment import Environment, code_differences
from cliquefold.experiments.run.cluster import remote
from cliquefold.experiments.run.cluster.connection import first_line
from cliquefold.experiments.run.cluster.parcel import pack
from cliquefold.experiments.run.worker import OnStep
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.steps import Status, Step
from cliquefold.kernels.errors import CliquefoldError

_POLL_SECONDS = 0.5
_MOST_LOSSES = 3  # then the cell itself is taken for the cause
_RESUME = "The same command resumes"


class Dispatcher:
    def __init__(
        self, client: Any, ours: Environment, patience: float, notice: Callable[[str], None]
    ) -> None:
        self._client, self._ours, self._patience, self._notice = client, ours, patience, notice
        self._topic = f"cliquefold-{uuid.uuid4().hex}"
        self._messages: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._missing: dict[str, Cell] = {}
        self._waiting: deque[list[Cell]] = deque()
        self._environments: dict[str, Environment] = {}  # this and the next two by address
        self._refused: dict[str, str] = {}
        self._busy: dict[str, tuple[Any, list[Cell]]] = {}
        self._losses: Counter[str] = Counter()
        self._alone_since: float | None = None

    def run(self, batches: Sequence[list[Cell]], on_step: OnStep) -> Generator[Record, None, None]:
        self._waiting.extend(batches)
        self._missing.update((cell.key, cell) for batch in batches for cell in batch)
        self._client.subscribe_topic(self._topic, lambda event: self._messages.put(event[1]))
        try:
            while self._missing:
                usable = self._usable_workers()
                yield from self._settle_tasks(usable, on_step)
                for address in usable:
                    if address not in self._busy and address not in self._refused:
                        yield from self._assign(address)
                yield from self._listen(on_step)
        finally:
            for future, _ in self._busy.values():
                future.release()

    def _listen(self, on_step: OnStep) -> Iterator[Record]:
        """Until a task ends, or it is time to look at the workers again."""
        deadline = time.monotonic() + _POLL_SECONDS
        with suppress(queue.Empty):
            while self._missing and (left := deadline - time.monotonic()) > 0:
                if (message := self._messages.get(timeout=left)) is None:
                    return
                yield from self._read(message, on_step)

    def _read(self, text: str, on_step: OnStep) -> Iterator[Record]:
        message = json.loads(text)
        if (cell := self._missing.get(message["cell"])) is None:
            return
        if "step" in message:
            on_step(cell, Step[message["step"]])
        else:
            del self._missing[cell.key]
            yield message["record"] | {"environment": self._environments[message["worker"]]}

    def _usable_workers(self) -> list[str]:
        present = self._ask(self._client.nthreads)
        for address in present:
            if address not in self._environments and address not in self._refused:
                self._examine(address)
        usable = [a for a in present if a in self._environments and a not in self._refused]
        if usable:
            self._alone_since = None
        elif self._refused and self._environments.keys() <= self._refused.keys():
            address, reason = next(iter(self._refused.items()))
            raise CliquefoldError(f"no worker can be used: {address} {reason}")
        elif self._alone_since is None:
            self._alone_since = time.monotonic()
            self._notice(f"Waiting up to {self._patience:g} s for a worker.")
        elif time.monotonic() - self._alone_since > self._patience:
            raise CliquefoldError(f"no worker came in {self._patience:g} s. {_RESUME}")
        return usable

    def _examine(self, address: str) -> None:
        answers = self._ask(
            lambda: self._client.run(remote.describe_worker, workers=[address], on_error="return")
        )
        if isinstance(theirs := answers[address], OSError):  # leaving, or not yet listening
            return
        if isinstance(theirs, BaseException):
            self._refuse(address, f"cannot run this cliquefold ({first_line(theirs)})")
        elif what := code_differences(self._ours, theirs):
            self._refuse(address, f"runs other code ({', '.join(what)})")
        else:
            self._environments[address] = theirs

    def _refuse(self, address: str, reason: str) -> None:
        self._refused[address] = reason
        self._notice(f"Leaving out the worker {address}, which {reason}.")

    def _assign(self, address: str) -> Iterator[Record]:
        while self._waiting:
            if not (batch := self._unfinished(self._waiting.popleft())):
                continue
            try:
                parcel = pack(batch)
            except (CliquefoldError, OSError) as error:
                reason = f"{Step.LOAD.value}: {first_line(error)}"
                yield from (self._failure(cell, Status.ERROR, reason) for cell in batch)
                continue
            self._busy[address] = self._submit(parcel, address), batch
            return

    def _submit(self, parcel: bytes, address: str) -> Any:
        key = f"cliquefold-{uuid.uuid4().hex}"
        task = (remote.measure, parcel, self._topic, key)
        future = self._ask(
            lambda: self._client.submit(*task, key=key, workers=[address], pure=False)
        )
        future.add_done_callback(lambda _: self._messages.put(None))
        return future

    def _settle_tasks(self, usable: list[str], on_step: OnStep) -> Iterator[Record]:
        for address, (future, batch) in list(self._busy.items()):
            if address in usable and not future.done():
                continue
            del self._busy[address]
            if address in usable and future.status == "error":
                error = self._ask(future.exception)
                if type(error).__name__ != "KilledWorker":
                    self._refuse(address, f"failed ({first_line(error)})")
            elif address in usable and self._unfinished(batch):
                for message in self._result(future):
                    yield from self._read(message, on_step)
            future.release()
            if rest := self._unfinished(batch):
                yield from self._requeue(rest, address)

    def _result(self, future: Any) -> list[str]:
        """Nothing if the worker has just died: Dask would wait for it to return."""
        try:
            return future.result(timeout=10)
        except Exception:  # the cells then run again
            return []

    def _requeue(self, rest: list[Cell], address: str) -> Iterator[Record]:
        self._waiting.appendleft(rest)
        if address in self._refused:
            return
        self._notice(f"Lost the worker {address}; {len(rest)} of its cells wait for another.")
        self._losses[rest[0].key] += 1
        if self._losses[rest[0].key] >= _MOST_LOSSES:
            reason = f"{_MOST_LOSSES} workers were lost while they had this cell"
            yield self._failure(rest[0], Status.CRASH, reason)

    def _unfinished(self, batch: list[Cell]) -> list[Cell]:
        return [cell for cell in batch if cell.key in self._missing]

    def _failure(self, cell: Cell, status: Status, reason: str) -> Record:
        del self._missing[cell.key]
        return {**cell.identity(), "status": str(status), "reason": reason}

    def _ask(self, question: Callable[[], Any]) -> Any:
        try:
            return question()
        except Exception as error:  # a closed client fails in many ways
            raise CliquefoldError(f"lost the scheduler ({first_line(error)}). {_RESUME}") from None
