"""`blocks` and `nested`: rows that have the same pattern in a band of columns share a hub.

This file plans and `patterns` does the work. A sample of the bands decides the orientation, the
column order and the leaf width; then the bands are built independently, on all threads. The cost
is linear in the bit matrix. A graph too sparse for one is first cut down to its dense core.

`nested` then treats the targets that many rows list as the columns of a second, much smaller
matrix, which finds what is shared between bands that are not neighbours.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.bands import column_order
from cliquefold.kernels.compress.bands.core import split_columns, with_dense_core
from cliquefold.kernels.compress.bands.patterns import (
    LEAVES,
    WIDEST_LEAF,
    band_size,
    build_band,
    new_patterns,
)
from cliquefold.kernels.compress.pairs.passes import refine
from cliquefold.kernels.compress.shaping.join import Band, join_bands
from cliquefold.kernels.graphs import BitMatrix, HubGraph, Representation
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.lists import chosen_lists
from cliquefold.kernels.primitives.transpose import transposed_words
from cliquefold.kernels.threads import map_items, map_ranges

# For each effort: the leaf widths tried, and the share of the columns that a trial samples.
_LEAF_WIDTHS = {1: (10,), 2: (10, 12, 14, 16), 3: (9, 10, 11, 12, 13, 14, 15, 16)}
_SAMPLED_SHARE = {1: 1 / 128, 2: 1 / 64, 3: 1 / 8}
# Matrices up to this many cells are tried whole.
_SMALL = 2**20
# A target joins the second matrix if one row in this many lists it.
_FREQUENT = 32
_FOLD_SAMPLE = 512


class Plan(NamedTuple):
    words: Array  # the matrix as it is to be cut
    order: Array  # the original column of each of its columns
    leaf: int
    transposed: bool
    order_name: str
    structured: bool = False  # whether the cells look dependent
    size: float = 0.0  # estimated


def blocks(graph: Representation, effort: int = 2) -> HubGraph:
    """Shared patterns in bands of columns, as a biclique partition like the papers'."""
    return with_dense_core(graph, lambda bits: build(bits, choose_plan(bits, False, effort), False))


def nested(graph: Representation, effort: int = 2) -> HubGraph:
    """Shared patterns in bands of columns, with hubs built from hubs: for dense graphs."""
    return with_dense_core(graph, lambda bits: nest(bits, choose_plan(bits, True, effort), effort))


def nest(bits: BitMatrix, plan: Plan, effort: int) -> HubGraph:
    result = build(bits, plan, True, fold=effort > 1)
    return refine(result, 2).describing(result) if effort > 2 else result


def choose_plan(bits: BitMatrix, nesting: bool, effort: int) -> Plan:
    """First the layout, then the leaf width, each by the size of a sample."""

    def tried(plans: list[Plan]) -> list[Plan]:
        share = 1.0 if bits.size * 64 <= _SMALL else _SAMPLED_SHARE[effort]
        work = 8 * share * bits.size * len(plans)
        return map_items(lambda plan: _with_size(plan, nesting, share), plans, work)

    first, *others = _LEAF_WIDTHS[effort]
    layouts = _layouts(bits, first, effort)
    best = min(tried(layouts), key=lambda plan: plan.size)
    best = best._replace(structured=any(plan.order_name == "degree" for plan in layouts))
    widths = tried([best._replace(leaf=leaf) for leaf in others])
    return min([best, *widths], key=lambda plan: plan.size)


def build(bits: BitMatrix, plan: Plan, nesting: bool, fold: bool = False) -> HubGraph:
    shape = len(plan.words), len(plan.order)
    result = join_bands(_bands(plan.words, plan.order, plan.leaf, nesting), shape, bits.kind)
    if fold:
        result = _fold_frequent(result)
    if plan.transposed:
        result = result.reversed()
    chosen = {"order": plan.order_name, "transposed": plan.transposed, "leaf": plan.leaf}
    result.provenance["chosen"] = chosen
    return result


def _layouts(bits: BitMatrix, leaf: int, effort: int) -> list[Plan]:
    """The given order in both orientations, and others where columns are not independent."""
    rows, cols = bits.shape
    sides = bits.words, bits.column_words()

    def of_side(transposed: bool) -> list[Plan]:
        words, column_bits = sides[::-1] if transposed else sides
        sketch = column_order.sketches(column_bits)
        related = column_order.look_related(sketch, len(words))
        orders = {}
        if related or effort > 2 or _uneven(column_bits, len(words)):
            orders["degree"] = column_order.by_degree(column_bits)
        if effort > 2 or (
            related and effort > 1 and not column_order.is_smooth(sketch, orders["degree"])
        ):
            orders["similarity"] = column_order.by_similarity(sketch, orders["degree"])
        plans = [
            Plan(transposed_words(column_bits[order], len(words)), order, leaf, transposed, name)
            for name, order in orders.items()
        ]
        # Between independent cells, only more rows make the transpose better.
        if plans or (cols > rows) == transposed:
            given = np.arange(len(column_bits), dtype=np.int32)
            plans.insert(0, Plan(words, given, leaf, transposed, "given"))
        return plans

    orientations = (False,) if bits.kind == "undirected" else (False, True)
    return [plan for side in map_items(of_side, orientations, 8 * bits.size) for plan in side]


def _uneven(column_bits: Array, rows: int) -> bool:
    """Whether degrees vary more than independent cells of one density would make them."""
    degrees = np.bitwise_count(column_bits[:: 1 + len(column_bits) // 256]).sum(axis=1)
    return bool(degrees.var() > 2 * degrees.mean() * (1 - degrees.mean() / rows))


def _with_size(plan: Plan, nesting: bool, share: float) -> Plan:
    """Estimate the size from evenly spaced bands, in proportion to their columns."""
    rows, cols = len(plan.words), len(plan.order)
    width = LEAVES * plan.leaf
    count = -(-cols // width)
    # Along a sorted order the bands differ, so one is no sample.
    taken = min(count, max(round(share * count), 1 if plan.order_name == "given" else 4))
    patterns = new_patterns(rows, plan.leaf)
    entries = columns = 0
    for sample in range(taken):
        first = (2 * sample + 1) * count // (2 * taken) * width
        own = min(width, cols - first)
        entries += band_size(plan.words, first, own, plan.leaf, nesting, patterns)
        columns += own
    return plan._replace(size=entries * cols / columns)


def _bands(words: Array, order: Array, leaf: int, nesting: bool) -> list[Band]:
    width = LEAVES * leaf

    def share(first: int, stop: int) -> list[Band]:
        patterns = new_patterns(len(words), leaf)
        return [
            build_band(words, start, order[start : start + width], leaf, nesting, patterns)
            for start in range(first * width, stop * width, width)
        ]

    shares = map_ranges(share, -(-len(order) // width), 32 * words.size)
    return [band for each in shares for band in each]


def _fold_frequent(graph: HubGraph) -> HubGraph:
    rows, cols = graph.shape
    sampled = min(rows, _FOLD_SAMPLE)
    sample = chosen_lists(graph.indptr, graph.indices, np.arange(sampled) * rows // sampled)[1]
    targets, listed = np.unique(sample, return_counts=True)
    often = listed >= max(3, sampled / _FREQUENT)
    if listed[often].sum() <= len(sample) / 12:  # too few to be worth another pass
        return graph
    frequent = targets[often][np.argsort(-listed[often], kind="stable")]
    words, indptr, indices = split_columns(graph, np.arange(rows), frequent)
    rest = Band(indptr, indices, np.arange(cols, dtype=np.int32))
    return join_bands([rest, *_bands(words, frequent, WIDEST_LEAF, True)], graph.shape, graph.kind)
