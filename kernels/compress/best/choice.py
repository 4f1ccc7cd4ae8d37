"""`best`: the representation that serves a goal, the plain graph included.

Candidates come cheapest first, and each is priced by the goal's cost model. One is built only if a
sample of the arcs shows the structure that it needs, and the choice so far leaves enough to gain.
No clock is read, so a graph always gets the same answer.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.auto import auto
from cliquefold.kernels.compress.best import prices
from cliquefold.kernels.compress.best.costs import MODELS, Model
from cliquefold.kernels.compress.best.sample import sample_overlaps
from cliquefold.kernels.compress.covers.growth import grow_cover
from cliquefold.kernels.compress.covers.minimise import minimised
from cliquefold.kernels.compress.shaping.dissolve import dissolve
from cliquefold.kernels.compress.shaping.order import in_walking_order
from cliquefold.kernels.compress.switch import switch
from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.graphs import CliqueCover, HubGraph, Representation

GOALS = tuple(MODELS)


class _Option(NamedTuple):
    cost: float
    method: str
    graph: Representation


def best(graph: Representation, goal: str = "size") -> Representation:
    """Whichever representation serves a goal: size, search, matching or product."""
    given = graph if graph.may_outgrow_memory else None
    if given is not None:
        unbeaten = given.ratio >= prices.UNBEATEN_FOR_SIZE
        reason = f"its cliques already take {given.ratio:,.0f} times fewer entries than its arcs"
        if why := (reason if unbeaten else given.reason_not_to_expand()):
            return _explained(given.fresh(), "as given", why)
    graph = graph.explicit().fresh()
    model = MODELS[goal](graph)
    chosen = plain = _Option(model.plain_cost * model.margin, "plain", graph)
    costs, left_out = {}, []
    for method, build in _candidates(graph, given, model):
        if chosen.cost * model.margin < model.least_cost:
            left_out.append("nothing could be much better, as most of the cost is in the vertices")
            break
        if method == "hubs" and chosen.method == "bits" and not model.beyond_bits:
            break
        enough = prices.UNBEATEN_FOR_SIZE if goal == "size" else prices.UNBEATEN_FOR_SPEED
        if chosen.graph.may_outgrow_memory and chosen.graph.ratio >= enough:
            break
        try:
            built = build()
        except TooLargeError:
            built = f"there is no room for {method}"
        if isinstance(built, str):
            left_out.append(built)
        else:
            costs[method] = model.cost(built.with_n_arcs(graph.n_arcs))
            chosen = min(chosen, _Option(costs[method], method, built), key=lambda each: each.cost)
    shares = [f"{method} {cost / model.plain_cost:.2g}" for method, cost in costs.items()]
    reasons = [f"{model.measure}, as a share of the plain graph's: {', '.join(shares)}"]
    if chosen is plain and model.margin < 1:
        reasons.append(f"a share above {model.margin:.2g} is not worth leaving it")
    result = graph.decompress() if chosen is plain else chosen.graph
    return _explained(result.fresh(), chosen.method, "; ".join(reasons * bool(costs) + left_out))


def _explained(graph: Representation, method: str, reason: str) -> Representation:
    graph.provenance = {"chosen": {"method": method, "reason": reason}}
    return graph


def _candidates(
    graph: Representation, given: Representation | None, model: Model
) -> Iterator[tuple[str, Callable[[], Representation | str]]]:
    """Each method, and how to build it or learn why not."""
    cols = graph.shape[1]
    if given is not None:
        yield "as given", given.fresh
    if graph.is_dense and model.suits_bits:
        yield "bits", graph.to_bits
    if 2 * np.minimum(degrees := graph.degrees(), cols - degrees).sum() < graph.n_arcs:
        yield "switch", partial(switch, graph)
    if graph.kind == "undirected" and given is None:
        yield "cliques", partial(_cliques, graph)
    yield "hubs", partial(_hubs, graph, model)


def _cliques(graph: Representation) -> CliqueCover | str:
    if sample_overlaps(graph).in_cliques < prices.IN_CLIQUES:
        return "few sampled edges lie in large cliques"
    most_members = graph.n_arcs // prices.LEAST_COVER_RATIO // 2
    cover = grow_cover(graph.decompress(), most_members, prices.COVER_STEPS * graph.n_arcs)
    return "its cliques overlap too much for a cover" if cover is None else minimised(cover)


def _hubs(graph: Representation, model: Model) -> HubGraph | str:
    if sample_overlaps(graph).in_bicliques < prices.IN_BICLIQUES and model.margin < 1:
        return "few sampled arcs lie in bicliques"
    return in_walking_order(dissolve(auto(graph, model.effort), model.hub_price))
