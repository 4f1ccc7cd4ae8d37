"""What a graph keeps for its products, and the types of number that they take."""

from itertools import pairwise

import numpy as np

from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs.products.block import padded, times_block
from cliquefold.kernels.graphs.products.schedule import Schedule, in_place, sliced
from cliquefold.kernels.graphs.products.sums import Listed, Sums, sums_of
from cliquefold.kernels.graphs.products.vector import times_vector
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import map_items

_BAND_ENTRIES = 1 << 20
_ROUNDING = 1e-10  # less than any weight


class Plan:
    """A matrix as its `sums`, plus the arcs that are `listed`."""

    def __init__(self, sums: Sums, listed: Listed | None = None) -> None:
        self.sums = sums
        self.listed = listed
        self.schedule: Schedule | None = None
        self.shape = sums.rows, sums.cols
        self.subtracts = len(sums.weights) > 0

    def times(self, x: Array, once: bool = False) -> Array:
        """A·x for a vector or a matrix of numbers, in their type.

        The first product with a vector builds the schedule, unless it is wanted only `once`.
        """
        if x.ndim not in (1, 2) or len(x) != self.shape[1]:
            raise ParameterError(
                f"a product needs a vector or a matrix with {self.shape[1]} rows, not {x.shape}"
            )
        if x.dtype.kind == "c":
            parts = np.ascontiguousarray(x[:, None] if x.ndim == 1 else x).view(x.real.dtype)
            return self.times(parts).view(x.dtype).reshape(self.shape[0], *x.shape[1:])
        if x.dtype not in (np.float32, np.float64, np.int64):
            wide = x.astype(np.float64 if x.dtype.kind == "f" else np.int64)
            return self.times(wide, once).astype(x.dtype)
        if x.ndim == 2 and x.shape[1] == 1:
            return self.times(x[:, 0], once)[:, None]
        result, shared = self._times(x, once)
        if self.subtracts and x.dtype.kind == "f" and not np.isfinite(shared).all():
            return self._times_apart(x, once)
        return result

    def _times_apart(self, x: Array, once: bool) -> Array:
        """Infinity less infinity would spoil rows that hold neither, so those are counted."""
        result = self._times(np.where(np.isfinite(x), x, 0), once)[0]
        for value, cells in ((np.inf, x == np.inf), (-np.inf, x == -np.inf), (np.nan, np.isnan(x))):
            if cells.any():
                with np.errstate(invalid="ignore"):
                    result[self._times(cells.astype(np.float64), once)[0] > _ROUNDING] += value
        return result

    def _times(self, x: Array, once: bool) -> tuple[Array, Array]:
        if x.ndim == 2:
            result, shared = times_block(self.sums, x)
        elif once:
            result, shared = times_vector(self.sums, in_place(self.sums), x)
        else:
            self.schedule = self.schedule or sliced(self.sums)
            result, shared = times_vector(self.sums, self.schedule, x)
        if self.listed is not None:
            _add_listed(self.listed, x, result)
        return result, shared


class TwinPlan(Plan):
    """The plan of a graph of classes, whose members all have the same neighbours.

    `members` sums each class, and `own` is what the classes' self-loops give each vertex too much.
    """

    def __init__(self, of_classes: Plan, members: Plan, classes: Array, own: Array) -> None:
        super().__init__(of_classes.sums, of_classes.listed)
        self.members, self.classes, self.own = members, classes, own
        self.shape, self.subtracts = (len(classes), len(classes)), True

    def _times(self, x: Array, once: bool) -> tuple[Array, Array]:
        totals = self.members._times(x, once)[0]
        with np.errstate(invalid="ignore"):
            result = super()._times(totals, once)[0].take(self.classes, axis=0)
            result -= (self.own if x.ndim == 1 else self.own[:, None]) * x
        return result, totals


def _add_listed(listed: Listed, x: Array, result: Array) -> None:
    # Each band pays for the columns again, so it must not be small beside them.
    bands = np.cumsum(listed.lengths) // max(_BAND_ENTRIES, 8 * len(x))
    bounds = [*np.flatnonzero(np.diff(bands, prepend=-1)).tolist(), len(result)]
    block = padded(x, True) if x.ndim == 2 else None

    def add(rows: tuple[int, int]) -> None:
        first, stop = rows
        sums = sums_of((stop - first, len(x)), *listed.band(first, stop))
        if block is None:
            result[first:stop] += times_vector(sums, in_place(sums), x)[0]
        else:
            result[first:stop] += times_block(sums, block)[0][:, : x.shape[1]]

    map_items(add, list(pairwise(bounds)), float(listed.lengths.sum()))
