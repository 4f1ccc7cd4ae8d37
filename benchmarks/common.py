"""What the benchmarks share: sizes, graphs and timing settings.

With CLIQUEFOLD_BENCH_SMALL set, every graph is tiny; the tests use that to run each benchmark once.
"""

import functools
import importlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import cliquefold as cf

# asv numbers a benchmark's parameters, so they must not depend on the commit that is installed.
# `python docs/workloads.py` writes this file from the tables.
NAMES = json.loads(Path(__file__).with_name("names.json").read_text("utf-8"))


def internal(name: str, *modules: str) -> Any:
    """From wherever the installed commit keeps it."""
    for module in modules:
        with suppress(ImportError, AttributeError):
            return getattr(importlib.import_module(f"cliquefold.{module}"), name)
    raise NotImplementedError(name)  # asv's way to skip


ALGORITHMS = internal("ALGORITHMS", "kernels.algorithms.workloads", "kernels.algorithms.table")
_IS_EARLIER = not set(NAMES["algorithms"]) <= set(ALGORITHMS)


def our_solver(name: str, graph: Any) -> Callable[[], Any]:
    if not ALGORITHMS[name].accepts(graph):
        raise NotImplementedError
    return functools.partial(getattr(ALGORITHMS[name], "run", ALGORITHMS[name]), graph)


def scaled(n: int) -> int:
    return 96 if os.environ.get("CLIQUEFOLD_BENCH_SMALL") else n


GRAPHS: dict[str, Callable[[], cf.Graph]] = {
    "dense": lambda: cf.gnp(scaled(1024), 0.9, seed=1, kind="undirected"),
    "cliques": lambda: cf.generate(
        "overlapping-cliques", n=scaled(1024), groups=scaled(320), seed=1
    ),
    "sparse": lambda: cf.generate("power-law", n=scaled(16384), kind="undirected", seed=1),
    "directed": lambda: cf.generate("power-law", n=scaled(65536), kind="directed", seed=1),
    "band": lambda: cf.generate("band", n=scaled(2048), seed=1),
    "small": lambda: cf.gnp(scaled(120), 0.5, seed=1, kind="undirected"),
}


def peer_solver(name: str, graph: cf.Graph) -> Callable[[], Any]:
    """On one thread."""
    peer, ask = (
        internal("PEERS", "experiments.peers")[name],
        internal("Question", "experiments.peers"),
    )
    return peer.prepare(
        ask(graph.to_scipy(), graph.kind, ALGORITHMS[peer.answers].arguments(graph))
    )


class Timed:
    """A subclass sets `call` in `setup`, which compiles what it needs by calling it once."""

    # Raise this when a benchmark comes to measure something else; other edits keep its history.
    version = "1"
    timeout = 600
    rounds = 1
    # With fewer samples, asv's test of significance can flag no slowdown at all.
    repeat = (10, 15, 0.3)
    warmup_time = 0

    def __init_subclass__(cls) -> None:
        """On an earlier commit, a function, an argument or a name that it lacks is a skip."""
        if _IS_EARLIER and (setup := vars(cls).get("setup")):

            @functools.wraps(setup)
            def skipping(*params: Any) -> None:
                try:
                    setup(*params)
                except (AttributeError, KeyError, TypeError, cf.CliquefoldError) as error:
                    raise NotImplementedError(str(error)) from None

            cls.setup = skipping

    def prepare(self, call: Callable[[], Any]) -> Any:
        self.call = call
        return call()
