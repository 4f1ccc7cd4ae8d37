"""All that the commands, the sweeps, the benchmarks and the docs know of an algorithm."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from cliquefold.kernels.algorithms.entries import shapes
from cliquefold.kernels.algorithms.entries.certificates import same_answer
from cliquefold.kernels.errors import TooLargeError
from cliquefold.kernels.graphs import KINDS, Representation

ONLY_AGREEMENT = "agreement only"
_AFFORDABLE_STEPS = 1e8  # a few seconds


class Option(NamedTuple):
    """A flag of `solve`, and the function's parameter that it sets."""

    parameter: str
    help: str = ""  # of a flag that `solve` does not have already
    needed: bool = False
    over: str = "vertices"  # what `--values` has a number for: these, "rows" or "columns"


class Proof(NamedTuple):
    """A check that does not rest on the algorithm's own kernel."""

    by: str  # as records name it
    prove: Callable[..., None]  # of the graph, the answer and the arguments; raises if it is wrong
    # What it costs on the plain graph, or None if it needs none and is always affordable.
    steps: Callable[[Representation], float] | None = lambda graph: graph.n_arcs
    unique: bool = True  # there is one right answer, so one that agrees with it is proved too


@dataclass(frozen=True)
class Algorithm:
    name: str
    summary: str
    function: Callable[..., Any]
    shape: Callable[..., shapes.Answer] = shapes.as_it_is  # of the function, graph and options
    proof: Proof | None = None
    # Raises unless an answer is as good as the reference. None leaves it all to the proof.
    agree: Callable[[Representation, Any, Any], None] | None = same_answer
    cost: Literal["size", "n · size", "arcs", "n · arcs"] = "size"
    kinds: tuple[str, ...] = KINDS
    options: Mapping[str, Option] = field(default_factory=dict)  # by flag
    arguments: Callable[[Representation], dict[str, Any]] = lambda graph: {}  # in a measurement
    trivial: Callable[[Representation, Any], str | None] = lambda graph, answer: None
    goal: str | None = None  # of `best`, which this algorithm judges
    question: str | None = None  # entries with the same one are rivals
    needs_network: bool = False
    start: str | None = None  # the parameter of a search that is timed from several roots
    queries: int = 1  # in one call; its time is divided by this

    def __call__(self, graph: Representation) -> Any:
        return self.function(graph, **self.arguments(graph))

    def accepts(self, graph: Representation) -> bool:
        return graph.kind in self.kinds and (graph.is_network or not self.needs_network)

    def why_trivial(self, graph: Representation, answer: Any) -> str | None:
        """Why a speedup on this plain graph would say nothing about compression."""
        return self.trivial(graph, answer) if graph.n_arcs else "there are no arcs"

    def can_check(self, graph: Representation) -> bool:
        return self.agree is not None or self._can_prove(graph)

    def check(
        self, graph: Representation, answer: Any, reference: Any, proved: bool = False
    ) -> str:
        """Raise `VerificationError` unless `answer` is right, and say how that was shown.

        `graph` is the plain graph, its bits, or a cover that is too large to expand. `reference`
        is the answer on another form of it, which may have been `proved` already.
        """
        if self.agree is not None:
            self.agree(graph, answer, reference)
        if self.proof and proved and self.proof.unique:
            return self.proof.by
        if self.proof and self._can_prove(graph):
            with suppress(*([TooLargeError] if self.agree else [])):
                self.proof.prove(graph, answer, **self.arguments(graph))
                return self.proof.by
        return ONLY_AGREEMENT

    def _can_prove(self, graph: Representation) -> bool:
        if self.proof is None or self.proof.steps is None:
            return self.proof is not None
        return not graph.may_outgrow_memory and (
            self.agree is None or self.proof.steps(graph) <= _AFFORDABLE_STEPS
        )
