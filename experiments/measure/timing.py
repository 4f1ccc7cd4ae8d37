"""Take timing samples within a budget, and keep compilation out of them."""

import math
import time
from collections.abc import Callable
from typing import Any

# A few microsecond calls would measure cold caches, and flatter whichever work runs second.
_SHORTEST_SAMPLE = 0.001
_MOST_RETAKES = 10
# Seconds. Such work is called once before a turn, as the other side has just emptied the cache.
_FEELS_THE_CACHE = 0.01
_QUICK, _MOST_TURNS = 0.05, 15

Sampler = Callable[[], float]


class Stopwatch:
    """Times calls. `compilations` counts up whenever code is compiled or loaded from a cache."""

    def __init__(self, compilations: Callable[[], int] = lambda: 0) -> None:
        self._compilations = compilations

    def once(
        self, work: Callable[[], Any], calls: int = 1, after_each: Callable[[], None] = lambda: None
    ) -> tuple[float, Any]:
        """One sample: the mean seconds of `calls` calls, and the last result.

        A large graph can reach a kernel that the warm-up did not. That sample is taken again.
        `after_each` runs outside the timer after every attempt.
        """
        for _attempt in range(_MOST_RETAKES):
            before = self._compilations()
            start = time.perf_counter()
            for _ in range(calls):
                result = work()
            seconds = (time.perf_counter() - start) / calls
            compiled = self._compilations() != before
            after_each()
            if not compiled:
                return float(f"{seconds:.4g}"), result
            del result
        raise RuntimeError("Numba compiles on every call; define jitted functions at module level")

    def sample(
        self,
        work: Callable[[], Any],
        budget: float,
        most: int,
        after_each: Callable[[], None] = lambda: None,
        least: int = 1,
    ) -> tuple[list[float], Any]:
        """`least` samples, up to `most` while another fits in `budget` seconds; the last result."""
        seconds, result = self.once(work, 1, after_each)
        calls = math.ceil(_SHORTEST_SAMPLE / max(seconds, 1e-6))
        samples = [seconds] if calls == 1 else []
        while len(samples) < least or (
            len(samples) < most and calls * (sum(samples) + seconds) <= budget
        ):
            del result  # two results of a billion arcs need not fit together
            seconds, result = self.once(work, calls, after_each)
            samples.append(seconds)
        return samples, result

    def sampler(self, work: Callable[[], Any], seconds: float) -> Sampler:
        """For `in_turns`, of work that takes about `seconds`."""
        calls = math.ceil(_SHORTEST_SAMPLE / max(seconds, 1e-6))

        def sample() -> float:
            if seconds < _FEELS_THE_CACHE:
                work()
            return self.once(work, calls)[0]

        return sample


def in_turns(sides: list[Sampler], budget: float, most: int, least: int = 1) -> list[list[float]]:
    """Equally many samples of each side, so that a busy moment of the machine slows all alike.

    Each side has `budget` seconds. Quick work gets more than `most`, as it is the noisiest.
    """
    samples: list[list[float]] = [[] for _ in sides]
    start, turns, spent = time.perf_counter(), 0, 0.0
    while turns < max(1, least) or (
        (turns < most or (most > 1 and turns < _MOST_TURNS and spent < _QUICK * len(sides)))
        and spent * (1 + 1 / turns) <= budget * len(sides)
    ):
        for side in range(len(sides))[:: -1 if turns % 2 else 1]:
            samples[side].append(sides[side]())
        turns, spent = turns + 1, time.perf_counter() - start
    return samples


def numba_stopwatch() -> Stopwatch:
    """A stopwatch that notices Numba's compiler, whose lock also guards loads from the cache."""
    from numba.core import event  # the peers' process does without Numba

    class Counter(event.Listener):
        count = 0

        def on_start(self, _: object) -> None:
            self.count += 1

        def on_end(self, _: object) -> None:
            """Starts are all that is counted."""

    counter = Counter()
    event.register("numba:compiler_lock", counter)
    return Stopwatch(lambda: counter.count)
