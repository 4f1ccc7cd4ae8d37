"""The keys that project a spec's graph, and how to tell a projection."""

from collections.abc import Mapping
from typing import Any

from cliquefold.experiments.spec.cells import Params
from cliquefold.experiments.spec.values import as_list, name_of, typed
from cliquefold.kernels.checks import one_of
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.projection import SIDES

PROJECTION_KEYS = ("project", "drop_isolated")


def read_projections(given: Mapping[str, Any], own: Mapping[str, Any]) -> list[Params]:
    """Each projection that an entry's `own` keys, over those `given`, ask for; {} for none."""
    table = {"project": "none", "drop_isolated": False, **given, **own}
    sides = [name_of("project", side) for side in as_list(table["project"])]
    drops = [typed("drop_isolated", drop, bool) for drop in as_list(table["drop_isolated"])]
    if not sides or not drops:
        raise ParameterError(f"{'drop_isolated' if sides else 'project'} is an empty list")
    if own.get("drop_isolated") and set(sides) == {"none"}:
        raise ParameterError("drop_isolated needs project")
    found: list[Params] = []
    for side in sides:
        one_of((*SIDES, "none"))("project", side)
        if side == "none":
            found.append({})
        else:
            found += [{"project": side} | ({"drop_isolated": True} if d else {}) for d in drops]
    return found


def is_projection(graph: Representation) -> bool:
    """Whether `graph` is still the cliques that a projection gave."""
    made = graph.provenance
    return graph.may_outgrow_memory and "projected" in made and "method" not in made
