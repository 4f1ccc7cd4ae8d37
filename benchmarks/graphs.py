"""Generators, readers and verification."""

import tempfile
from pathlib import Path

import scipy.io

import cliquefold as cf

from .common import GRAPHS, NAMES, Timed, scaled


class Generate(Timed):
    params = (NAMES["families"],)
    param_names = ("family",)

    def setup(self, family: str) -> None:
        self.prepare(lambda: cf.generate(family, n=scaled(4096), seed=1))

    def time_generate(self, _: str) -> None:
        self.call()


class Read(Timed):
    params = (["mtx", "txt", "csv", "txt.gz", "npz", "cfold"],)
    param_names = ("suffix",)

    def setup(self, suffix: str) -> None:
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name) / f"graph.{suffix}"
        write, read = (cf.save, cf.load) if suffix == "cfold" else (cf.write_graph, cf.read_graph)
        write(cf.generate("power-law", n=scaled(20_000), seed=1), path)
        self.prepare(lambda: read(path))

    def teardown(self, _: str) -> None:
        self.folder.cleanup()

    def time_read(self, _: str) -> None:
        self.call()


class ReadLarge(Timed):
    """Four million lines, beside SciPy's reader."""

    params = (["mtx", "txt", "scipy"],)
    param_names = ("reader",)

    def setup(self, reader: str) -> None:
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name) / f"graph.{'txt' if reader == 'txt' else 'mtx'}"
        cf.write_graph(cf.gnp(scaled(20_000), 0.01, seed=1, kind="directed"), path)
        self.prepare(lambda: (scipy.io.mmread if reader == "scipy" else cf.read_graph)(path))

    def teardown(self, _: str) -> None:
        self.folder.cleanup()

    def time_read(self, _: str) -> None:
        self.call()


class Store(Timed):
    params = (["plain", "auto"], [True, False])
    param_names = ("form", "packed")

    def setup(self, form: str, packed: bool) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.path, graph = Path(self.folder.name) / "graph.cfold", GRAPHS["cliques"]()
        stored, self.n_arcs = graph if form == "plain" else cf.compress(graph), graph.n_arcs
        self.prepare(lambda: cf.save(stored, self.path, packed=packed))
        cf.load(self.path)

    def teardown(self, *_: object) -> None:
        self.folder.cleanup()

    def time_save(self, *_: object) -> None:
        self.call()

    def time_load(self, *_: object) -> None:
        cf.load(self.path)

    def track_bits_per_arc(self, *_: object) -> float:
        return 8 * self.path.stat().st_size / self.n_arcs


class Project(Timed):
    params = (["project", "degrees"],)
    param_names = ("step",)

    def setup(self, step: str) -> None:
        groups = cf.gnp(scaled(1000), 0.003, cols=scaled(200_000), seed=1)
        cover = cf.project(groups)
        self.prepare(lambda: cf.project(groups) if step == "project" else cover.fresh().degrees())

    def time_project(self, _: str) -> None:
        self.call()


class Verify(Timed):
    params = (["nested", "cpgc", "switch"],)
    param_names = ("method",)

    def setup(self, method: str) -> None:
        bits = cf.gnp(scaled(8192), 0.98, seed=1, bits=True)
        compressed = cf.compress(bits, method)
        self.prepare(lambda: cf.verify(compressed, bits))

    def time_verify(self, _: str) -> None:
        self.call()
