"""What a hub graph means, by counting paths."""

import numpy as np


def path_counts(graph):
    rows, cols = graph.shape
    reach = list(np.eye(cols, dtype=np.int64))

    def total(node):
        targets = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
        return sum((reach[target] for target in targets), np.zeros(cols, np.int64))

    for hub in range(graph.n_hubs):
        reach.append(total(rows + hub))
    return np.array([total(row) for row in range(rows)]).reshape(rows, cols)


def bicliques(graph):
    """The rows and columns of each hub of a biclique partition."""
    rows, cols = graph.shape
    lists = [part.tolist() for part in np.split(graph.indices, graph.indptr[1:-1])]
    users = [[] for _ in range(graph.n_hubs)]
    for row in range(rows):
        for target in lists[row]:
            if target >= cols:
                users[target - cols].append(row)
    return [(users[hub], lists[rows + hub]) for hub in range(graph.n_hubs)]
