"""Run kernels on several threads.

Kernels release the interpreter lock, so plain threads do. Unlike `parallel=True` they add no
compile time, survive a fork, and may be used from several of the caller's threads at once.
"""

import functools
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import contextmanager, suppress
from typing import TypeVar

import numba

from cliquefold.kernels.numba_private import has_started_threads

Item = TypeVar("Item")
Result = TypeVar("Result")

# Waking a thread costs about as much as this many simple operations.
_WORTH_A_THREAD = 200_000
_ITEMS_FOR_A_THREAD = 4  # so that few threads wait for the last one
_state = threading.local()


class _Abandoned(Exception):
    """Ends a kernel whose work is no longer wanted."""


def attend() -> None:
    """What `checkpoint` calls. Running any Python lets the main thread raise on Ctrl-C."""
    abandoned = getattr(_state, "abandoned", None)
    if abandoned is not None and abandoned.is_set():
        raise _Abandoned


def thread_count() -> int:
    """Threads in use: `NUMBA_NUM_THREADS` or `numba.set_num_threads`, else all cores."""
    return min(_count_by_numba(), getattr(_state, "most", None) or sys.maxsize)


def limit_threads(most: int | None) -> None:
    """For work that the calling thread starts from now on."""
    _state.most = most


def _count_by_numba() -> int:
    # Asking would start Numba's thread layer, which fixes the start method of `multiprocessing`
    # and makes a fork unsafe. Until something else has started it, no count has been set.
    return int(numba.get_num_threads() if has_started_threads() else numba.config.NUMBA_NUM_THREADS)


def map_items(task: Callable[[Item], Result], items: Sequence[Item], work: float) -> list[Result]:
    """`task(item)` for each item, in order. `work` estimates the operations in all of them."""
    threads = min(_threads_for(work), len(items))
    if threads <= 1:
        return [task(item) for item in items]
    results: dict[int, Result] = {}
    waiting = list(enumerate(items))[::-1]

    abandoned = threading.Event()

    def drain() -> None:
        _state.busy, _state.abandoned = True, abandoned
        try:
            while True:
                try:
                    index, item = waiting.pop()
                except IndexError:
                    return
                results[index] = task(item)
        except _Abandoned:
            return
        except BaseException:
            abandoned.set()
            raise
        finally:
            waiting.clear()  # after an error, the other threads stop too
            _state.busy, _state.abandoned = False, None

    helpers = []
    # No pool starts, or takes work, once the main thread has ended. This one then does it all.
    with suppress(RuntimeError):
        for _ in range(threads - 1):
            helpers.append(_pool().submit(drain))
    try:
        drain()
        futures.wait(helpers)
    finally:
        abandoned.set()
        futures.wait(helpers)
    for helper in helpers:
        helper.result()
    return [results[index] for index in range(len(items))]


def map_ranges(
    task: Callable[[int, int], Result], count: int, work: float, most: int | None = None
) -> list[Result]:
    """`task(first, stop)` over one slice of `range(count)` for each thread, `most` at most."""
    parts = max(1, min(_threads_for(work), count, most or count))
    bounds = [count * part // parts for part in range(parts + 1)]
    return map_items(lambda part: task(bounds[part], bounds[part + 1]), range(parts), work)


def in_order(
    new_task: Callable[[], Callable[[Item], Result]], items: Sequence[Item], work: float
) -> Iterator[Result]:
    """`map_items` for a long job: a few results at a time, with a report after each few.

    Each thread gets a task of its own from `new_task`, which may keep scratch for all its items.
    """
    idle: list[Callable[[Item], Result]] = []

    def run(item: Item) -> Result:
        try:
            task = idle.pop()
        except IndexError:
            task = new_task()
        result = task(item)
        idle.append(task)
        return result

    few = _ITEMS_FOR_A_THREAD * _threads_for(work)
    for first in range(0, len(items), few):
        report(first, len(items))
        yield from map_items(run, items[first : first + few], work)


def report(done: int, total: int) -> None:
    """Tell whoever is `watching` this thread how far its job is."""
    if watcher := getattr(_state, "watcher", None):
        watcher(done, total)


@contextmanager
def watching(watcher: Callable[[int, int], None]) -> Iterator[None]:
    earlier, _state.watcher = getattr(_state, "watcher", None), watcher
    try:
        yield
    finally:
        _state.watcher = earlier


def _threads_for(work: float) -> int:
    if work < 2 * _WORTH_A_THREAD or getattr(_state, "busy", False):
        return 1
    return min(thread_count(), int(work // _WORTH_A_THREAD))


@functools.cache
def _pool() -> futures.Executor:
    return futures.ThreadPoolExecutor(
        numba.config.NUMBA_NUM_THREADS, thread_name_prefix="cliquefold"
    )


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)
