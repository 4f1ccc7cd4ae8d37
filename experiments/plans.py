"""What each figure of `reproduce` is, and which cells it needs. This loads nothing heavy."""

from typing import NamedTuple

from cliquefold.experiments.spec.cells import Cell

CPGC, COVERS, OURS = "Chavan et al. 2025", "Ullah and Pothen 2026", "ours"
PAPER_DENSITIES = (0.8, 0.9, 0.98)


class Plan(NamedTuple):
    paper: str
    sweeps: tuple[str, ...]  # of either shipped spec
    seconds: tuple[int, int]  # at the quick scale and the paper's, on two cores; 0 if it has none
    shows: str = ""  # in the paper
    methods: tuple[str, ...] = ()  # all of the sweeps' by default

    def needs(self, cell: Cell) -> bool:
        shown = self.paper != CPGC or cell.source.params.get("p") in PAPER_DENSITIES
        return (
            cell.sweep in self.sweeps and shown and cell.method in (self.methods or (cell.method,))
        )


_DENSE = ("ratios", "larger", "record", "methods", "beside", "large")
_LARGE = ("large-search", "large-matching", "large-product")
# The papers' come first, in their order.
PLANS = {
    "fig2-rounds": Plan(
        CPGC,
        ("rounds",),
        (5, 5),
        "FM strips one biclique in a round and CPGC several, so CPGC needs fewer rounds.",
    ),
    "fig3-scaling": Plan(
        CPGC,
        ("scaling", "large"),
        (10, 550),
        "CPGC's ratio grows with the density and the size, up to 3.9.",
    ),
    "fig4-versus-fm-single-use": Plan(
        CPGC,
        ("small",),
        (15, 30),
        "On small graphs CPGC compresses at least as well as FM, and is faster.",
        ("cpgc", "fm-single-use"),
    ),
    "fig5-dinitz": Plan(
        CPGC,
        ("dinitz",),
        (15, 330),
        "Dinitz's matching is faster on the compressed graph, at best even with the compression.",
    ),
    "clique-components": Plan(
        COVERS,
        ("cliques", "real-components", "covers"),
        (5, 240),
        "Connected components on a clique cover take less time and memory.",
    ),
    "methods": Plan("Mubayi and Turán 2010", ("methods",), (15, 100)),
    "whole-jobs": Plan(OURS, ("jobs", "closeness"), (0, 580)),
    "large-speedups": Plan(OURS, _LARGE, (0, 250)),
    "large-break-even": Plan(OURS, _LARGE, (0, 250)),
    "large-sizes": Plan(OURS, ("large-size",), (0, 100)),
    "speedup-map": Plan(OURS, ("algorithms",), (40, 100)),
    "hard-matching": Plan(OURS, ("matching",), (15, 70)),
    "fig4-versus-fm": Plan(OURS, ("small",), (15, 30), methods=("cpgc", "fm")),
    "ratio-by-density": Plan(OURS, _DENSE, (60, 900)),
    "ratio-by-size": Plan(OURS, _DENSE, (60, 900)),
    "ratio-against-time": Plan(OURS, _DENSE, (60, 900)),
    "families": Plan(OURS, ("families",), (15, 30)),
    "real-graphs": Plan(OURS, ("real",), (5, 20)),
    "speedups": Plan(OURS, ("real",), (5, 20)),
}
