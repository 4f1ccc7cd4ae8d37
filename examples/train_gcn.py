"""Train a two-layer graph convolution twice: on PyTorch's CSR matrix, and on the cliques.

    python examples/train_gcn.py [FOLDER]

FOLDER has DBLP as HeCo prepared it: paper-author.txt, paper-venue.txt, author-words.npz and
author-field.txt. Authors are joined if they share a venue. Without it, the data are made up.
"""

import sys
import time
import warnings
from pathlib import Path

import numba
import numpy as np
import scipy.sparse
import torch

import cliquefold as cf

EPOCHS, HIDDEN = 50, 64


def dblp(folder):
    wrote, appeared = (
        np.loadtxt(folder / f"paper-{what}.txt", int) for what in ("author", "venue")
    )
    venue_of = dict(appeared.tolist())
    venues = cf.from_edges([(venue_of[paper], author) for paper, author in wrote], "bipartite")
    words = scipy.sparse.load_npz(folder / "author-words.npz").toarray()
    return venues, words, np.loadtxt(folder / "author-field.txt", int)


def made_up(authors=2000):
    random = np.random.default_rng(0)
    fields = random.integers(4, size=authors)
    pairs = [(5 * field + random.integers(7), author) for author, field in enumerate(fields)]
    words = random.normal(size=(authors, 32)) + 0.3 * np.eye(4, 32)[fields]
    return cf.from_edges(pairs, "bipartite"), words, fields


def as_csr(graph):
    """The matrix that `as_torch(graph, "symmetric", loops=True)` stands for."""
    matrix = graph.to_scipy() + scipy.sparse.eye_array(graph.shape[0])
    scale = scipy.sparse.diags_array(matrix.sum(1) ** -0.5)
    matrix = (scale @ matrix @ scale).tocsr().astype(np.float32)
    with warnings.catch_warnings(action="ignore"):  # that sparse tensors are new
        return torch.sparse_csr_tensor(matrix.indptr, matrix.indices, matrix.data, matrix.shape)


def symmetric_product(matrix):
    """Its gradient is the same product, which spares PyTorch a transpose in every step."""

    class Product(torch.autograd.Function):
        forward = backward = staticmethod(lambda _, x: matrix @ x)

    return Product.apply


def train(spread, words, fields):
    """The accuracy on the four fifths held out, and the median seconds of an epoch."""
    torch.manual_seed(0)
    first, second = torch.nn.Linear(words.shape[1], HIDDEN), torch.nn.Linear(HIDDEN, 4)
    optimiser = torch.optim.Adam([*first.parameters(), *second.parameters()], lr=0.01)
    known, times = torch.arange(len(fields)) % 5 == 0, []
    for _ in range(EPOCHS):
        start = time.perf_counter()
        optimiser.zero_grad()
        scores = spread(second(spread(first(words)).relu()))
        torch.nn.functional.cross_entropy(scores[known], fields[known]).backward()
        optimiser.step()
        times.append(time.perf_counter() - start)
    return (scores.argmax(1) == fields)[~known].float().mean().item(), np.median(times)


def layer_seconds(layers, rows):
    """The median of each layer alone, forward and backward. The layers take turns."""
    x, gradient = torch.rand(rows, HIDDEN, requires_grad=True), torch.rand(rows, HIDDEN)
    times = {name: [] for name in layers}
    for _ in range(15):
        for name, layer in layers.items():
            start = time.perf_counter()
            torch.autograd.grad(layer(x), x, gradient)
            times[name].append(time.perf_counter() - start)
    return {name: np.median(each) for name, each in times.items()}


if __name__ == "__main__":
    torch.set_num_threads(1)
    numba.set_num_threads(1)
    venues, words, fields = dblp(Path(sys.argv[1])) if sys.argv[1:] else made_up()
    graph = cf.project(venues)
    layers = {
        "PyTorch's CSR": symmetric_product(as_csr(graph)),
        "cliquefold": cf.as_torch(graph, normalise="symmetric", loops=True),
    }
    alone = layer_seconds(layers, len(fields))
    for name, layer in layers.items():
        accuracy, seconds = train(layer, torch.tensor(words).float(), torch.tensor(fields))
        times = f"{1000 * seconds:.1f} ms an epoch, {1000 * alone[name]:.1f} ms a layer"
        print(f"{name}: accuracy {accuracy:.3f}, {times}")
