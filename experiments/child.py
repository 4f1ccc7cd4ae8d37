"""A child process that answers requests and can be killed; signals do not stop compiled code.

It is a new interpreter, as OpenMP does not survive a fork, and a plain subprocess, as
`multiprocessing` re-imports the caller's script and refuses to start from a daemon.
"""

import ctypes
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import psutil

from cliquefold.experiments.steps import CellError, Status
from cliquefold.kernels.memory import format_bytes

_POLL_SECONDS = 0.1
_PR_SET_PDEATHSIG = 1
# What Dask's nanny gives its workers. The first makes every large array fault its pages in anew.
_DASKS_TRIMMING = ("MALLOC_TRIM_THRESHOLD_", "65536")
_DASKS_THREADS = [(f"{library}_NUM_THREADS", "1") for library in ("OMP", "MKL", "OPENBLAS")]


def without_dasks_settings(variables: Mapping[str, str]) -> dict[str, str]:
    """So that a cell takes the same time on a cluster's worker as in a local run."""
    dropped = [_DASKS_TRIMMING, *_DASKS_THREADS] if _DASKS_TRIMMING in variables.items() else []
    return dict(pair for pair in variables.items() if pair not in dropped)


class Child:
    """Runs `python -m module`, which calls `serve`. Use it from the thread that made it."""

    def __init__(self, module: str, variables: Mapping[str, str] | None = None) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115  (closed by `close`)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**without_dasks_settings(os.environ), **(variables or {})},
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self._messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._polled = time.monotonic()
        threading.Thread(target=self._read_messages, daemon=True).start()

    def send(self, request: object) -> None:
        assert self._process.stdin is not None
        with suppress(BrokenPipeError):  # `receive` says how the child died
            pickle.dump(request, self._process.stdin, pickle.HIGHEST_PROTOCOL)
            self._process.stdin.flush()

    def receive(self, seconds: float, max_bytes: float) -> Any:
        """The next message. After a `CellError` the child must be closed."""
        deadline = time.monotonic() + seconds
        while True:
            if time.monotonic() - self._polled >= _POLL_SECONDS:
                self._check_memory(max_bytes)
            try:
                wait = max(0.0, min(_POLL_SECONDS, deadline - time.monotonic()))
                message = self._messages.get(timeout=wait)
            except queue.Empty:
                if time.monotonic() >= deadline:
                    raise CellError(Status.TIMEOUT, f"no answer in {seconds:g} s") from None
                continue
            if message is None:
                raise CellError(Status.CRASH, self._cause_of_death())
            return message

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        """Safe from any thread. Also ends the programs that a user's method started."""
        if sys.platform != "win32" and self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        assert self._process.stdin is not None
        with suppress(OSError):
            self._process.stdin.close()
        self._log.close()

    def _read_messages(self) -> None:
        assert self._process.stdout is not None
        try:
            with self._process.stdout as pipe, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._messages.put(pickle.load(pipe))
        finally:
            self._messages.put(None)

    def _check_memory(self, max_bytes: float) -> None:
        self._polled = time.monotonic()
        with suppress(psutil.Error):
            if psutil.Process(self._process.pid).memory_info().rss > max_bytes:
                raise CellError(Status.MEMORY, f"needed more than {format_bytes(max_bytes)}")

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self.kill()
        if (code := self._process.wait()) < 0:
            hint = ", perhaps for lack of memory" if -code == signal.SIGKILL else ""
            return f"the process died of signal {-code} ({signal.strsignal(-code)}){hint}"
        self._log.seek(0)
        last_words = self._log.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"the process exited with code {code}", *last_words])


def serve(answer: Callable[[Any, Callable[[object], None]], None]) -> None:
    """In the child: call `answer(request, send)` for each request, until the parent leaves."""
    _die_with_parent(int(sys.argv[1]))
    with os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # a stray print must not land among the messages

        def send(message: object) -> None:
            pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
            pipe.flush()

        for request in _requests():
            answer(request, send)
            del request  # it may be a large graph


def _requests() -> Iterator[Any]:
    with suppress(EOFError):
        while True:
            yield pickle.load(sys.stdin.buffer)


def _die_with_parent(parent: int) -> None:
    """On other systems an orphan ends with its step, when it finds the pipe closed."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            sys.exit(1)
