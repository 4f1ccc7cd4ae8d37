"""`auto`: the method that suits the graph, chosen from its density and a sample.

`pairs` wins wherever it can count all pairs, and on sparse graphs. On a large dense graph,
`nested` samples the column orders and orientations, which also shows whether the cells depend on
each other. If they do not, nothing is left to find. If they do, the result is small, so pairing it
is cheap and gains much; and at moderate density `pairs` runs beside that, as either may win.
"""

from cliquefold.kernels.compress.bands.lupanov import choose_plan, nest
from cliquefold.kernels.compress.pairs.passes import is_affordable, pairs, refine
from cliquefold.kernels.graphs import HubGraph, Representation
from cliquefold.kernels.threads import map_items

# Below this density, bands of columns hold too few arcs for their patterns to be worth much.
_BANDS_SUIT = 0.25
# Unless the sample shows a ratio like this.
_BANDS_WON = 12


def auto(graph: Representation, effort: int = 2) -> HubGraph:
    """Picks the method, column order and orientation; never larger than the input."""

    def by_pairs() -> HubGraph:
        return _chosen(pairs(graph, effort), {"method": "pairs"})

    if not graph.is_dense or is_affordable(graph, min(effort, 2)):
        return by_pairs()
    bits = graph.to_bits()
    plan = choose_plan(bits, True, effort)

    def by_bands() -> HubGraph:
        result = nest(bits, plan, effort)
        chosen = {"method": "nested", **result.provenance["chosen"]}
        if plan.structured and effort > 1:
            result = refine(result, effort, annealing=0.1)
            chosen["method"] = "nested, then pairs"
        return _chosen(result, chosen)

    density = graph.n_arcs / (graph.shape[0] * graph.shape[1])
    if density > _BANDS_SUIT or graph.n_arcs > _BANDS_WON * plan.size:
        return by_bands()
    if not plan.structured:
        return by_pairs()
    both = map_items(lambda method: method(), [by_pairs, by_bands], 64 * graph.n_arcs)
    return min(both, key=lambda result: result.size)


def _chosen(result: HubGraph, choices: dict[str, object]) -> HubGraph:
    result.provenance = {"chosen": choices}
    return result
