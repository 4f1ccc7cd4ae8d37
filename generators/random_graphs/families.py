"""The table of random families, which drives the sweeps, the commands and the benchmarks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from cliquefold.generators.random_graphs.gnp import CHECKS, gnp
from cliquefold.generators.random_graphs.matching_families import (
    band,
    half_graph,
    masked_half_graph,
)
from cliquefold.generators.random_graphs.structured import (
    block_model,
    overlapping_cliques,
    planted_bicliques,
    power_law,
    stalling_blocks,
)
from cliquefold.kernels import checks
from cliquefold.kernels.errors import unknown_name
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.base import check_shape
from cliquefold.kernels.memory import require_memory

_CHECKS: dict[str, checks.Check] = {
    **CHECKS,
    "groups": checks.integer(1, 10**7),
    "members": checks.integer(1),
    "share": checks.positive_fraction,
    "width": checks.positive_fraction,
    "inside": checks.probability,
    "degree": checks.number_above(0),
    "exponent": checks.number_above(1),
}


@dataclass(frozen=True)
class Family:
    name: str
    summary: str
    function: Callable[..., Graph]
    arcs: Callable[[Any], float]  # expected, from the parameters as attributes
    bytes_per_arc: int = 4  # while it is built

    @property
    def defaults(self) -> dict[str, Any]:
        """Every parameter but the seed."""
        everything = checks.defaults_of(self.function)
        return {name: value for name, value in everything.items() if name not in ("seed", "bits")}

    def check(self, params: Mapping[str, Any]) -> None:
        """Raise `ParameterError` at an unknown parameter or a bad value."""
        checks.check_all(
            self.name, params, {name: _CHECKS[name] for name in (*self.defaults, "seed")}
        )
        check_shape(self.estimate(params)[:2], {**self.defaults, **params}.get("kind", "bipartite"))

    def estimate(self, params: Mapping[str, Any]) -> tuple[int, int, int]:
        """Rows, columns and roughly the arcs, without building anything."""
        given = SimpleNamespace(**{"cols": None, **self.defaults, **params})
        given.cols = given.n if given.cols is None else given.cols
        return given.n, given.cols, int(self.arcs(given))

    def build(self, seed: int = 0, **params: Any) -> Graph:
        self.check({**params, "seed": seed})
        rows, _, arcs = self.estimate(params)
        require_memory(self.bytes_per_arc * arcs + 48 * rows, f"{self.name} with {arcs:,} arcs")
        settings = self.defaults
        settings |= {name: checks.plain(value, settings[name]) for name, value in params.items()}
        graph = self.function(seed=seed, **settings)
        graph.provenance = {"family": self.name, "family_params": settings | {"seed": int(seed)}}
        return graph


FAMILIES = {
    family.name: family
    for family in (
        Family("gnp", "every arc with probability p", gnp, lambda g: g.n * g.cols * g.p),
        Family("half-graph", "row i has columns i to n", half_graph, lambda g: g.n * (g.n + 1) / 2),
        Family(
            "band",
            "row i has the next columns from i",
            band,
            lambda g: g.n**2 * g.width * (1 - g.width / 2),
        ),
        Family(
            "masked-half-graph",
            "a half graph with its degrees made equal",
            masked_half_graph,
            lambda g: g.n**2 * 7 / 18,
        ),
        Family(
            "planted-bicliques",
            "random bicliques in noise",
            planted_bicliques,
            lambda g: g.n**2 * (g.p + g.groups * g.share**2 * g.inside),
            72,
        ),
        Family(
            "block-model",
            "dense groups with sparse links",
            block_model,
            lambda g: g.n**2 * (g.p + g.inside / g.groups),
            96,
        ),
        Family(
            "overlapping-cliques",
            "a union of random cliques",
            overlapping_cliques,
            lambda g: g.groups * min(g.members, g.n) ** 2,
            48,
        ),
        Family(
            "stalling-blocks",
            "dense, and CPGC finds nothing",
            stalling_blocks,
            lambda g: g.n**2 * (1 - 1 / g.groups),
            48,
        ),
        Family(
            "power-law", "sparse, with a few huge degrees", power_law, lambda g: g.n * g.degree, 64
        ),
    )
}


def find_family(name: str) -> Family:
    if not isinstance(name, str) or name not in FAMILIES:
        raise unknown_name("family", name, FAMILIES)
    return FAMILIES[name]


def generate(family: str, *, seed: int = 0, **params: Any) -> Graph:
    """A graph of the named random family. It follows from the parameters and the seed alone.

    Parameters
    ----------
    family : str
        Such as "block-model" or "power-law"; `cliquefold generate --help` lists them.
    seed : int
    **params
        The family's own, such as `n`.

    Examples
    --------
    >>> cf.generate("half-graph", n=4).n_arcs
    10
    """
    return find_family(family).build(seed, **params)
