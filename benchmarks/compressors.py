"""Time, peak memory and size for every method in the table."""

import itertools
from contextlib import suppress

import cliquefold as cf

from .common import GRAPHS, NAMES, Timed, scaled
from .scalar_cpgc import scalar_cpgc


class Compress(Timed):
    params = (NAMES["methods"], ["dense", "sparse"])
    param_names = ("method", "graph")

    def setup_cache(self) -> None:
        """asv runs this in a process of its own, which keeps compilation out of the peak memory."""
        for method, name in itertools.product(*self.params):
            with suppress(NotImplementedError):
                self.setup(method, name)

    def setup(self, method: str, name: str) -> None:
        graph = GRAPHS[name]()
        self.result = self.prepare(lambda: cf.compress(graph, method))

    def time_compress(self, *_: str) -> None:
        self.call()

    def peakmem_compress(self, *_: str) -> None:
        """Includes Python and LLVM's loader."""
        self.call()

    def track_size_per_arc(self, *_: str) -> float:
        """The inverse of the ratio, as asv takes lower for better."""
        return 1 / self.result.ratio


class LargeDense(Timed):
    """The graphs of the speed targets."""

    params = (["cpgc", "rcp", "nested", "blocks"], [0.8, 0.98], ["csr", "bits"])
    param_names = ("method", "p", "input")

    def setup(self, method: str, p: float, form: str) -> None:
        graph = cf.gnp(scaled(8192), p, seed=1, bits=form == "bits")
        params = {"delta": 0.5 if p == 0.8 else 1.0} if method == "cpgc" else {}
        self.prepare(lambda: cf.compress(graph, method, **params))

    def time_compress(self, *_: object) -> None:
        self.call()


class CpgcBaseline(Timed):
    params = (["cliquefold", "scalar"],)
    param_names = ("implementation",)

    def setup(self, implementation: str) -> None:
        graph = cf.gnp(scaled(2048), 0.98, seed=1)
        if implementation == "scalar":
            self.prepare(lambda: scalar_cpgc(graph.indptr, graph.indices, graph.shape[1], 1.0))
        else:
            self.prepare(lambda: cf.compress(graph, "cpgc"))

    def time_cpgc(self, _: str) -> None:
        self.call()
