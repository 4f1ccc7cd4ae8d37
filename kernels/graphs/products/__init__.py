"""A·x and A·X on every representation.

Each representation describes its matrix as `sums`, and one set of kernels evaluates those. Sums run
in a fixed order, so results do not depend on the thread count.
"""
