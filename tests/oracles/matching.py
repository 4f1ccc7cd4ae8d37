"""Maximum matching by one augmenting path at a time."""

import numpy as np


def matching_size(matrix):
    neighbours = [np.flatnonzero(row).tolist() for row in matrix]
    owner = {}

    def augment(row, seen):
        for column in sorted(neighbours[row], key=owner.__contains__):
            if column not in seen:
                seen.add(column)
                if column not in owner or augment(owner[column], seen):
                    owner[column] = row
                    return True
        return False

    return sum(augment(row, set()) for row in range(len(matrix)))
