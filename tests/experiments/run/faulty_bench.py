"""The worker process, with a fault planted at each of several values of δ."""

import os
import signal
import time

import numpy as np

from cliquefold.experiments.child import serve
from cliquefold.experiments.measure import bench, subject
from cliquefold.generators.random_graphs.families import FAMILIES
from cliquefold.kernels.compress.methods import compress

HANG, DIE, RAISE, HOARD, WRONG_GRAPH, WRONG_ANSWER = 0.1, 0.2, 0.3, 0.4, 0.5, 0.6
GNP = FAMILIES["gnp"]
honest_query = subject.Subject.measure


def faulty_compress(graph, method, delta):
    subject.Subject.measure = honest_query
    if delta == HANG:
        time.sleep(600)
    if delta == DIE:
        os.kill(os.getpid(), signal.SIGKILL)
    if delta == RAISE:
        raise ZeroDivisionError("planted")
    if delta == HOARD:
        hoard = np.ones(1100 << 20, np.uint8)
        time.sleep(600 * hoard[0].item())
    if delta == WRONG_GRAPH:
        graph = GNP.build(seed=99, **GNP.defaults | {"n": graph.shape[0]})
    if delta == WRONG_ANSWER:
        subject.Subject.measure = query_of_another_graph
    print("a stray line on stdout", flush=True)
    return compress(graph, method, delta=delta)


def query_of_another_graph(self, algorithm, compressed, *rest):
    empty = GNP.build(seed=1, **GNP.defaults | {"n": compressed.shape[0], "p": 0.0})
    return honest_query(self, algorithm, empty, *rest)


if __name__ == "__main__":
    bench.compress = faulty_compress
    serve(bench.Bench().answer)
