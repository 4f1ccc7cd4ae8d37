"""What the representations have in common."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import FormatError, ParameterError, TooLargeError, unknown_name
from cliquefold.kernels.graphs.expand import expand_to_lists, neighbours_of
from cliquefold.kernels.graphs.labels import by_label, numbers_of
from cliquefold.kernels.graphs.products.plan import Plan
from cliquefold.kernels.graphs.products.sums import Sums, sums_of
from cliquefold.kernels.graphs.search import new_row
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

if TYPE_CHECKING:
    import cliquefold

KINDS = ("bipartite", "directed", "undirected")
TWO_WAY = ("bipartite", "undirected")
WEIGHTS_LEFT_OUT = "the weights were left out; to_scipy and a .cfold of the cliques keep them"
MAX_VERTICES = 2**31 - 1
# The lists, the copy that sorts them, and room for a compressor or another library's matrix.
_WORKING_BYTES_FOR_AN_ARC = 24

Labels = Array | tuple[Array, Array] | None
Value = TypeVar("Value")

# Each class by its `name`: how a stored graph, or another representation, refers to it.
REPRESENTATIONS: dict[str, Any] = {}


@dataclass(frozen=True)
class Trace:
    """A paper's method, round by round: k, the edges left before it, the bicliques it stripped."""

    k: Array
    remaining: Array
    bicliques: Array
    stop: str

    @classmethod
    def empty(cls, stop: str) -> Trace:
        return cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64), stop)


class Representation(ABC):
    """A 0/1 matrix from rows to columns, with a kind. Treat its arrays as read-only.

    Constructors trust their arrays; `validate` checks arrays that come from elsewhere.
    """

    __networkx_backend__ = "cliquefold"
    name: ClassVar[str]
    array_names: ClassVar[tuple[str, ...]]
    is_plain: ClassVar[bool] = False
    # `indptr` and `indices` are a flow network, in which each arc is one path.
    is_network: ClassVar[bool] = False
    # It is given as it is, not made from its arcs, so those may not fit in memory.
    may_outgrow_memory: ClassVar[bool] = False

    # Of each clique of a weighted projection. An edge weighs the sum of those that hold it.
    weights: Array | None = None

    def __init_subclass__(cls) -> None:
        if "name" in vars(cls):
            REPRESENTATIONS.setdefault(cls.name, cls)

    def __init__(self, shape: tuple[int, int], kind: str) -> None:
        check_shape(shape, kind)
        self.shape = int(shape[0]), int(shape[1])
        self.kind = kind
        self.labels: Labels = None
        self.provenance: dict[str, Any] = {}
        self.trace: Trace | None = None
        self._n_arcs: int | None = None
        self._derived: dict[str, Any] = {}

    @property
    @abstractmethod
    def size(self) -> int:
        """Entries stored; what an entry is depends on the representation."""

    @property
    def n_arcs(self) -> int:
        """Arcs of the original graph. An undirected edge counts twice, a self-loop once."""
        if self._n_arcs is None:
            self._n_arcs = int(self.degrees().sum())
        return self._n_arcs

    def with_n_arcs(self, n_arcs: int) -> Self:
        """Take the count from another form of the same graph, since counting can be dear."""
        self._n_arcs = n_arcs
        return self

    @property
    def counts(self) -> dict[str, int]:
        """Of the parts that only this representation has, such as hubs."""
        return {}

    @property
    def is_biclique_partition(self) -> bool:
        """Whether it is made of hubs that point only to columns, as in the papers."""
        return False

    @property
    def searches_upwards(self) -> bool:
        """Whether its view answers `witness_of`."""
        return True

    @property
    def nbytes(self) -> int:
        own = sum(getattr(self, name).nbytes for name in self.array_names)
        return own + (0 if self.weights is None else self.weights.nbytes)

    @property
    def kept_bytes(self) -> int:
        """Memory that queries have built and kept, such as a transpose or a product's plan."""
        own = _buffers([getattr(self, name) for name in self.array_names], {})
        return sum(size for key, size in _buffers(self._derived, {}).items() if key not in own)

    @property
    def ratio(self) -> float:
        """Original arcs over `size`; 1.0 for a graph without arcs."""
        return self.n_arcs / self.size if self.n_arcs else 1.0

    @property
    def is_dense(self) -> bool:
        """Whether a bit matrix takes at most twice the memory of the plain index lists."""
        rows, cols = self.shape
        return rows * -(-cols // 64) <= self.n_arcs and cols * -(-rows // 64) <= self.n_arcs

    @abstractmethod
    def degrees(self) -> Array:
        """Arcs that leave each row, as int64: a count, whatever the weights."""

    def decompress(self) -> cliquefold.Graph:
        """The plain `Graph`, which has no weights; its provenance notes any that are left out."""
        return self.to_bits().decompress() if self.is_dense else self._expanded()

    def _expanded(self) -> cliquefold.Graph:
        lists = expand_to_lists(self.view(), self.degrees())
        return REPRESENTATIONS["plain"](*lists, self.shape, self.kind).describing(self)

    def to_bits(self) -> cliquefold.BitMatrix:
        """The graph as a `BitMatrix`."""
        return self._expanded().to_bits()

    def explicit(self) -> Representation:
        """A form that stores each arc, as the methods need: bits as they are, else lists."""
        return self.decompress()

    def reason_not_to_expand(self) -> str | None:
        """Why there is no room to work on the plain graph, or None if there is."""
        if self.may_outgrow_memory:
            try:
                what = f"working on all {self.n_arcs:,} arcs of the plain graph"
                require_memory(_WORKING_BYTES_FOR_AN_ARC * self.n_arcs, what)
            except TooLargeError as error:
                return str(error)
        return None

    def row(self, u: int) -> Array:
        """The columns of row u, rising."""
        checks.integer(0, self.shape[0] - 1)("the row", u)
        return self._row(int(u))

    def _row(self, u: int) -> Array:
        view = self.view()
        with self.lent("row", lambda: (view.new_search(), new_row(view))) as room:
            return np.sort(neighbours_of(view, *room, u))

    def vertices(self, labels: Any, side: str = "vertices") -> Array:
        """The vertex number of each label. The first call builds an index of all labels.

        Parameters
        ----------
        labels : iterable
        side : {"vertices", "rows", "columns"}
            Where to look, in a bipartite graph whose sides have labels in common.

        Examples
        --------
        >>> cf.from_edges([("Ada", "Ben"), ("Ben", "Cleo")]).vertices(["Cleo", "Ada"]).tolist()
        [2, 0]
        """
        checks.one_of(("vertices", "rows", "columns"))("side", side)
        listed = [labels] if isinstance(labels, str) or not np.iterable(labels) else labels
        return numbers_of(self, listed, "labels", side) + self.first_column * (side == "columns")

    def neighbours(self, vertex: int) -> Array:
        """The vertices to which one has an arc, rising.

        Parameters
        ----------
        vertex : int
            Its number. A bipartite graph's columns follow its rows.

        Examples
        --------
        >>> cf.from_edges([(0, 1), (1, 2)], kind="undirected").neighbours(1).tolist()
        [0, 2]
        """
        checks.integer(0, self.n_vertices - 1)("the vertex", vertex)
        if vertex < self.shape[0]:
            return self._row(int(vertex)) + self.first_column
        return self.transposed()._row(int(vertex) - self.shape[0]).copy()

    def draw(self, rows: Array, k: int, random: np.random.Generator) -> Array:
        """For each of the int64 `rows`, k of its columns, uniformly; -1 if it has none."""
        drawn = np.full((len(rows), k), -1, np.int32)
        for place, u in enumerate(rows.tolist()):
            if len(row := self._row(u)):
                drawn[place] = random.choice(row, k)
        return drawn

    def has_arcs(self, rows: Any, cols: Any) -> Array:
        """Whether each pair of a row and a column is an arc."""
        tails, heads = map(checks.as_numbers, ("rows", "cols"), (rows, cols), self.shape)
        if len(tails) != len(heads):
            raise ParameterError(f"there are {len(tails)} rows for {len(heads)} columns")
        return self._has_arcs(tails.astype(np.int64), heads.astype(np.int64))

    @abstractmethod
    def _has_arcs(self, rows: Array, cols: Array) -> Array:
        """`has_arcs`, of int64 numbers that are in range."""

    def well_connected(self, k: int) -> Representation | None:
        """A subgraph, if one is at hand, whose components no cut of under k edges can split."""
        return None

    def twin_keys(self) -> Array:
        """A number for each vertex. Those with the same one are twins: to swap them changes no arc.

        Here it is a random 64-bit sum over the neighbours, with or without the vertex itself.
        """
        n, (rows, cols) = self.n_vertices, self.shape
        tags, back_tags = np.random.default_rng(0).integers(-(2**63), 2**63, (2, n))
        keys = self.plan().times(tags[n - cols :], once=True)
        if self.kind == "bipartite":
            return np.r_[keys, self.transposed().plan().times(tags[:rows], once=True)]
        if self.kind == "directed":
            keys, tags = keys + self.transposed().plan().times(back_tags, True), tags + back_tags
        for closed in (keys + tags, keys - tags):  # twins that are joined; twins with self-loops
            _, classes, sizes = np.unique(keys, return_inverse=True, return_counts=True)
            keys = np.where(sizes[classes] > 1, keys, closed)
        return keys

    def induced(self, vertices: Array) -> tuple[Representation, Array] | None:
        """The graph on these rising vertices, but for self-loops, if that is cheap to make.

        Also returns the vertices in the order of their new numbers.
        """
        return None

    def paths(self) -> Sums | None:
        """From vertices to vertices, as sums that count each arc once and never cancel."""
        if not self.is_network:
            return None
        view = self.vertex_view()
        return sums_of((view.rows, view.cols), view.indptr, view.indices)

    def is_symmetric(self) -> bool:
        """In time linear in the size. This default suits a form that is unique to its matrix."""
        return self.has_same_arrays(self.reversed())

    def has_same_arrays(self, other: Representation) -> bool:
        return type(self) is type(other) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in self.array_names
        )

    def check_paths(self) -> None:  # noqa: B027  (few forms can hold an arc twice)
        """Raise `FormatError` if an arc is held twice. May cost a step for each arc."""

    @classmethod
    def first_shared_target(cls, cols: int) -> int:
        """Entries of `indices` from this number on are no vertices."""
        return MAX_VERTICES

    @classmethod
    def list_arrays(cls, indptr: Array, indices: Array, cols: int) -> dict[str, Array]:
        """These two arrays, and any that follow from them and so are not stored."""
        return {"indptr": indptr, "indices": indices}

    @abstractmethod
    def view(self) -> Any:
        """The arrays as a NamedTuple, on which the search primitive dispatches."""

    @abstractmethod
    def _check_arrays(self) -> None:
        """Raise `FormatError` unless kernels can walk the arrays safely."""

    @abstractmethod
    def reversed(self) -> Self:
        """A new graph with every arc reversed, in the same representation."""

    @abstractmethod
    def _double(self) -> Any:
        """Build `doubled_view`."""

    @abstractmethod
    def _plan(self) -> Plan:
        """Build `plan`."""

    @property
    def n_vertices(self) -> int:
        """A bipartite graph's vertices are its rows, then its columns."""
        return sum(self.shape) if self.kind == "bipartite" else self.shape[0]

    @property
    def first_column(self) -> int:
        """The number of column 0 among the vertices."""
        return self.n_vertices - self.shape[1]

    def degree_bounds(self) -> Array:
        """At least each row's degree, at a cost linear in `size`."""
        return self.degrees()

    def vertex_degrees(self) -> Array:
        """Arcs that leave each vertex."""
        if self.kind == "bipartite":
            return np.r_[self.degrees(), self.transposed().degrees()]
        return self.degrees()

    def vertex_view(self, backwards: bool = False) -> Any:
        """The square view from vertices to vertices, in which bipartite edges go both ways."""
        if self.kind == "bipartite":
            return self.doubled_view()
        return (self.transposed() if backwards else self).view()

    def doubled_view(self) -> Any:
        """The view of [[0, A], [Aᵀ, 0]]; built once and kept."""
        check_shape((sum(self.shape), sum(self.shape)), "undirected")
        return self.derived("doubled", self._double)

    def plan(self) -> Plan:
        """The 0/1 matrix as products take it; built once and kept."""
        return self.derived("plan", self._plan)

    def weighted_plan(self) -> Plan:
        """`plan`, with the weights if there are any."""
        return self.plan()

    def totals(self, x: Array) -> Array:
        """For each row, the float64 sum of x over its neighbours, whatever the weights."""
        return self.plan().times(x.astype(np.float64, copy=False), once=True)

    def to_scipy(self, dtype: Any = np.float64) -> Any:
        """A `scipy.sparse.csr_array` with arrays of its own: the weights if any, or else ones."""
        import scipy.sparse

        self.check_dtype(dtype)
        index_type = np.int32 if self.n_arcs < 2**31 else np.int64
        each = np.dtype(dtype).itemsize + np.dtype(index_type).itemsize
        each += 4 * (not self.is_plain) + 8 * (self.weights is not None)
        require_memory(each * self.n_arcs, f"a SciPy matrix of {self.n_arcs:,} entries")
        plain = self.decompress()
        indices = plain.indices.astype(index_type, copy=self.is_plain)
        arrays = self._values(plain, dtype), indices, plain.indptr.astype(index_type)
        return scipy.sparse.csr_array(arrays, shape=self.shape)

    def _values(self, plain: cliquefold.Graph, dtype: Any) -> Array:
        return np.ones(plain.n_arcs, dtype)

    def check_dtype(self, dtype: Any) -> None:
        if self.weights is not None and np.dtype(dtype).kind in "iu" and (self.weights % 1).any():
            raise ParameterError(f"the weights have fractions, which {np.dtype(dtype)} cannot hold")

    def multiply(self, x: Array) -> Array:
        """A·x in float64, with any weights, for a product that is not repeated."""
        x = checks.as_array("x", by_label(self, "x", x, "columns"))
        if x.dtype.kind not in "biuf":
            raise ParameterError(f"a product needs real numbers, not {x.dtype}")
        return self.weighted_plan().times(x.astype(np.float64, copy=False), once=True)

    def validate(self) -> None:
        """Raise `FormatError` unless the arrays and labels are well formed."""
        self._derived = {}  # in case the arrays were changed
        self._check_arrays()
        sides = self.labels if isinstance(self.labels, tuple) else (self.labels, self.labels)
        if self.labels is not None and (
            isinstance(self.labels, tuple) != (self.kind == "bipartite")
            or [np.shape(side) for side in sides] != [(count,) for count in self.shape]  # type: ignore[arg-type]
        ):
            raise FormatError("there must be one label for each vertex")

    def transposed(self) -> Self:
        """`reversed`, built once and kept; an undirected graph is its own."""
        if self.kind == "undirected":
            return self
        return self.derived("transposed", self.reversed)

    def derived(self, key: str, build: Callable[[], Value]) -> Value:
        """What `build` returns, kept for later queries."""
        if key not in self._derived:
            self._derived[key] = build()
        return self._derived[key]

    @contextmanager
    def lent(self, key: str, build: Callable[[], Value]) -> Iterator[Value]:
        """Scratch that later questions reuse, unless this one fails. Each thread has its own."""
        idle: list[Value] = self.derived(f"idle {key}", list)
        try:
            room = idle.pop()
        except IndexError:
            room = build()
        yield room
        idle.append(room)

    def is_directed(self) -> bool:
        """As NetworkX asks."""
        return self.kind == "directed"

    def is_multigraph(self) -> bool:
        """As NetworkX asks."""
        return False

    def fresh(self) -> Self:
        """A copy that shares the arrays, without what earlier queries built from them."""
        twin = copy.copy(self)
        twin._derived = {}
        twin.provenance = dict(self.provenance)
        return twin

    def describing(self, original: Representation) -> Self:
        """Take over the labels and provenance of another form of the same graph."""
        self.labels = original.labels
        self.provenance = dict(original.provenance)
        if original.weights is not None and self.weights is None:
            self.provenance.pop("weights", None)
            self.provenance["notes"] = [*self.provenance.get("notes", []), WEIGHTS_LEFT_OUT]
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_derived": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _derived={})  # an earlier release pickled what it had cached

    def __repr__(self) -> str:
        rows, cols = self.shape
        uncounted = self.may_outgrow_memory and self._n_arcs is None
        arcs = "" if uncounted else f"{self.n_arcs} arcs, "
        return f"<{type(self).__name__}: {self.kind}, {rows} x {cols}, {arcs}size {self.size}>"


def _buffers(value: Any, found: dict[int, int]) -> dict[int, int]:
    """The bytes of each allocation that `value` holds on to."""
    while isinstance(value, np.ndarray) and isinstance(value.base, np.ndarray):
        value = value.base
    if isinstance(value, np.ndarray):
        found[id(value)] = value.nbytes
    elif isinstance(value, tuple | list):
        for part in value:
            _buffers(part, found)
    elif isinstance(value, dict | Representation | Plan):
        for part in (value if isinstance(value, dict) else vars(value)).values():
            _buffers(part, found)
    return found


def check_shape(shape: tuple[int, int], kind: str) -> None:
    if kind not in KINDS:
        raise unknown_name("kind", kind, KINDS)
    if np.shape(shape) != (2,):
        raise ParameterError(f"a shape is a pair of rows and columns, not {shape!r}")
    rows, cols = shape
    if min(rows, cols) < 0:
        raise ParameterError(f"a graph cannot have the shape {rows} x {cols}")
    if max(rows, cols) > MAX_VERTICES:
        raise TooLargeError(f"{max(rows, cols):,} vertices exceed the limit of {MAX_VERTICES:,}")
    if rows != cols and kind != "bipartite":
        raise ParameterError(f"a {rows} x {cols} matrix is not square, so it cannot be {kind}")


def check_graph(graph: object) -> None:
    if not isinstance(graph, Representation):
        name = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise ParameterError(
            f"expected a cliquefold graph, not {name.removeprefix('builtins.')}; "
            "convert it with as_graph"
        )
    # Whatever is done to a graph takes a few numbers for each vertex, however few its arcs.
    require_memory(32 * sum(graph.shape), f"work on {max(graph.shape):,} vertices")


def check_kind(graph: Representation, kinds: tuple[str, ...], question: str) -> None:
    check_graph(graph)
    if graph.kind not in kinds:
        raise ParameterError(
            f"{question} needs a graph that is {' or '.join(kinds)}; this one is {graph.kind}"
        )
