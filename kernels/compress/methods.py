"""The table of methods, which drives the interface, the commands, the sweeps and the benchmarks."""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, overload

from cliquefold.kernels import checks
from cliquefold.kernels.compress.auto import auto
from cliquefold.kernels.compress.bands.lupanov import blocks, nested
from cliquefold.kernels.compress.best.choice import GOALS, best
from cliquefold.kernels.compress.bits import bits
from cliquefold.kernels.compress.covers.clique_cover import clique_cover
from cliquefold.kernels.compress.covers.published import bcc, bpa, cpa, dpf, fpa, lzf
from cliquefold.kernels.compress.pairs.passes import pairs
from cliquefold.kernels.compress.shaping.order import in_walking_order
from cliquefold.kernels.compress.stripping.cpgc import cpgc
from cliquefold.kernels.compress.stripping.fm import fm, fm_single_use
from cliquefold.kernels.compress.stripping.mubayi_turan import MAX_Q, mubayi_turan
from cliquefold.kernels.compress.stripping.rcp import rcp
from cliquefold.kernels.compress.switch import MODES, switch
from cliquefold.kernels.errors import ParameterError, TooLargeError, unknown_name
from cliquefold.kernels.graphs import (
    KINDS,
    BitMatrix,
    CliqueCover,
    HubGraph,
    Representation,
    SwitchedGraph,
)
from cliquefold.kernels.graphs.base import check_kind

_CHECKS: dict[str, checks.Check] = {
    "delta": checks.positive_fraction,
    "effort": checks.integer(1, 3),
    "seed": checks.seed,
    "q": checks.optional(checks.integer(2, MAX_Q)),
    "goal": checks.one_of(GOALS),
    "mode": checks.one_of(MODES),
    "minimise": checks.flag,
    "whole": checks.flag,
    "linear": checks.flag,
    "exhaust": checks.flag,
}


@dataclass(frozen=True)
class Method:
    name: str
    function: Callable[..., Representation]
    kinds: tuple[str, ...] = KINDS
    reorder: bool = False  # the papers' hubs stay in the order in which they were stripped

    @property
    def summary(self) -> str:
        return (self.function.__doc__ or "").partition("\n")[0]

    @property
    def defaults(self) -> dict[str, Any]:
        return checks.defaults_of(self.function)

    def check(self, params: Mapping[str, Any]) -> None:
        """Raise `ParameterError` at an unknown parameter or a bad value."""
        checks.check_all(self.name, params, {name: _CHECKS[name] for name in self.defaults})


METHODS = {
    method.name: method
    for method in (
        Method("auto", auto, reorder=True),
        Method("nested", nested, reorder=True),
        Method("blocks", blocks, reorder=True),
        Method("pairs", pairs, reorder=True),
        Method("fm", fm),
        Method("fm-single-use", fm_single_use),
        Method("cpgc", cpgc),
        Method("rcp", rcp),
        Method("mubayi-turan", mubayi_turan),
        Method("bits", bits),
        Method("switch", switch),
        Method("clique-cover", clique_cover, kinds=("undirected",)),
        *(Method(each.__name__, each, ("undirected",)) for each in (lzf, bcc, dpf, bpa, fpa, cpa)),
        Method("best", best),
    )
}


def find_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise unknown_name("method", name, METHODS)
    return METHODS[name]


_ToHubs = Literal[
    "auto", "nested", "blocks", "pairs", "fm", "fm-single-use", "cpgc", "rcp", "mubayi-turan"
]
_ToCliques = Literal["clique-cover", "lzf", "bcc", "dpf", "bpa", "fpa", "cpa"]


@overload
def compress(graph: Representation, method: _ToHubs = ..., **params: Any) -> HubGraph: ...
@overload
def compress(graph: Representation, method: _ToCliques, **params: Any) -> CliqueCover: ...
@overload
def compress(graph: Representation, method: Literal["bits"], **params: Any) -> BitMatrix: ...
@overload
def compress(graph: Representation, method: Literal["switch"], **params: Any) -> SwitchedGraph: ...
@overload
def compress(graph: Representation, method: str, **params: Any) -> Representation: ...
def compress(graph: Representation, method: str = "auto", **params: Any) -> Representation:
    """Compress `graph` by the named method. The input is never changed.

    Parameters
    ----------
    graph : Representation
    method : str
    **params
        The method's own.

    Examples
    --------
    >>> cf.compress(cf.gnp(256, 0.98), "cpgc").ratio > 2
    True

    Notes
    -----
    The methods, with their parameters and defaults:
    """
    chosen = find_method(method)
    chosen.check(params)
    check_kind(graph, chosen.kinds, method)
    # Plain numbers of the defaults' types, so that kernels compile once and provenance is JSON.
    settings = chosen.defaults
    for name, value in params.items():
        settings[name] = checks.plain(value, settings[name])
    result = _run(chosen, graph, settings)
    result.labels = graph.labels
    inherited = {key: value for key, value in graph.provenance.items() if key != "chosen"}
    result.provenance = inherited | {"method": method, "params": settings} | result.provenance
    return result.with_n_arcs(graph.n_arcs)


def _listed(method: Method) -> str:
    params = "".join(f", {name}={value!r}" for name, value in method.defaults.items())
    return f"\n    `{method.name!r}{params}`\n        {method.summary}\n"


compress.__doc__ = (
    inspect.cleandoc(compress.__doc__ or "")
    + "\n"
    + textwrap.dedent("".join(map(_listed, METHODS.values())))
)


def _as_given(graph: Representation, reason: str) -> Representation:
    kept = graph.fresh()
    kept.provenance = {"chosen": {"method": "as given", "reason": reason}}
    return kept


def _run(method: Method, graph: Representation, settings: dict[str, Any]) -> Representation:
    if graph.weights is not None:
        if method.function not in (best, clique_cover):
            raise ParameterError(
                f"{method.name} would lose the weights; best and clique-cover keep them, "
                "or project without weights"
            )
        return _as_given(graph, "only its own cliques hold its weights")
    as_given = graph.may_outgrow_memory and method.function is best
    if not as_given and (reason := graph.reason_not_to_expand()):
        if method.function is not clique_cover:
            raise TooLargeError(f"{method.name} needs the plain graph: {reason}")
        return _as_given(graph, reason)
    source = (graph if as_given else graph.explicit()).fresh()
    source.provenance = {}
    result: Any = method.function(source, **settings)
    graph.with_n_arcs(source.n_arcs)
    return in_walking_order(result) if method.reorder else result
