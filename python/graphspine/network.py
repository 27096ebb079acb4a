"""`Network`: graphspine's own graph, two Arrow tables."""

from __future__ import annotations

import dataclasses
import operator
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ._bridge import Edges, Indices, check_size, require_memory
from ._labels import unique_keys
from ._matrix import Cells, aligned, csr_of, require_square, sparse_edges, sparse_stored_weights
from ._memory import memory_errors_as_limits
from ._numbering import number_ends
from ._options import Options, Zeros, one_of
from ._provenance import Provenance, extremes, record
from ._rows import EDGE_COLUMNS, NODE_COLUMNS, Rows, records_of
from ._summary import ROWS, summary
from ._weights import as_floats, as_stored, listing
from .errors import InputError

Combine = Literal["min", "max", "sum", "mean", "first"]
Graph = TypeVar("Graph")


class Network:
    """An immutable graph with labels, weights and attributes.

    Parameters
    ----------
    nodes
        An Arrow table with a row per node: `label`, and any attributes.
    edges
        An Arrow table with a row per edge: `source` and `target`, which are row numbers in
        `nodes`, then `weight` and any attributes. Without `weight`, every weight is 1.
    directed
        Whether an edge leads only from its source to its target.
    attributes
        Facts about the whole graph, such as its name.

    Examples
    --------
    >>> net = Network.from_edges(["a", "b"], ["b", "c"], [1.0, 2.5])
    >>> net
    <Network: 3 nodes, 2 edges, undirected>
    >>> net.labels
    ['a', 'b', 'c']
    """

    # These are set on the class, since older pickles lack them.
    _similarity: str | None = None
    _weight_name: str | None = None  # what the weights were called where they came from

    def __init__(
        self,
        nodes: pa.Table,
        edges: pa.Table,
        *,
        directed: bool = False,
        attributes: Mapping[Any, Any] | None = None,
    ) -> None:
        node_rows, edge_rows = (t if isinstance(t, Rows) else Rows(t) for t in (nodes, edges))
        for rows, kind, needed in (
            (node_rows, "node", NODE_COLUMNS),
            (edge_rows, "edge", EDGE_COLUMNS[:2]),
        ):
            if not isinstance(rows.table, pa.Table) or not set(needed) <= set(rows.names):
                raise InputError(
                    f"the {kind}s must be an Arrow table with columns {listing(needed)}; "
                    "to convert another kind of graph use gs.as_network"
                )
        check_size(len(node_rows), len(edge_rows))
        # The package passes `Rows` of its own; a caller's tables may lie over NumPy arrays.
        node_rows = node_rows if node_rows is nodes else node_rows.detached()
        edge_rows = edge_rows if edge_rows is edges else edge_rows.detached()
        columns = {
            end: _ends(edge_rows.table[end], end, len(node_rows)) for end in EDGE_COLUMNS[:2]
        }
        self._weighted = "weight" in edge_rows.names
        if not self._weighted:
            columns["weight"] = np.ones(len(edge_rows))
        edge_rows = edge_rows.replace(columns)
        order = [*EDGE_COLUMNS, *(name for name in edge_rows.names if name not in EDGE_COLUMNS)]
        self._nodes = node_rows
        self._edges = Rows(edge_rows.table.select(order), edge_rows.objects)
        self._directed = bool(directed)
        self._attributes = dict(attributes or {})

    @classmethod
    @memory_errors_as_limits()
    def from_edges(
        cls,
        source: Iterable[Hashable],
        target: Iterable[Hashable],
        weight: Iterable[float] | None = None,
        *,
        directed: bool = False,
        nodes: Iterable[Hashable] | None = None,
    ) -> Network:
        """Build a network from the labels of each edge's ends.

        Integer labels are sorted; others stay in order of appearance. `nodes` gives the order
        outright, and may add isolated nodes.
        """
        ends = number_ends(_sized(source), _sized(target), "row {}".format).tidy()
        node_rows = Rows.of({"label": ends.labels})
        columns: dict[str, Any] = {"source": ends.source, "target": ends.target}
        if nodes is not None:
            number = {label: i for i, label in enumerate(dict.fromkeys(_listed(nodes)))}
            moved = [number.setdefault(label, len(number)) for label in node_rows.values("label")]
            columns = {end: np.array(moved, np.int32)[old] for end, old in columns.items()}
            node_rows = Rows.of({"label": list(number)})
        if weight is not None:
            columns["weight"] = as_stored(_sized(weight), "row {}".format)
            if columns["weight"].shape != ends.source.shape:
                raise InputError(
                    f"there are {len(ends.source)} edges and {columns['weight'].size} weights"
                )
        return cls(node_rows.detached(), Rows.of(columns).detached(), directed=directed)

    @classmethod
    @memory_errors_as_limits()
    def from_matrix(
        cls,
        matrix: Any,
        labels: Iterable[Hashable] | None = None,
        *,
        directed: bool | None = None,
        zeros: Zeros = None,
    ) -> Network:
        """Build a network from a square matrix, dense or sparse.

        It is directed if the matrix is asymmetric. NaN is no link, and so is 0 unless
        `zeros="link"`.
        """
        options = Options(directed=directed, zeros=zeros)
        if hasattr(matrix, "iloc"):
            matrix = aligned(matrix)
            labels = matrix.index if labels is None else labels
        if not hasattr(matrix, "tocsr"):
            try:
                matrix = np.asanyarray(matrix)
            except ValueError:
                raise InputError("the rows of the matrix differ in length") from None
        return cls._of_matrix(matrix, labels, options)

    @classmethod
    def _of_matrix(cls, matrix: Any, labels: Any, options: Options) -> Network:
        size = require_square(matrix.shape)
        nodes = Rows.of({"label": np.arange(size) if labels is None else _sized(labels)})
        if len(nodes) != size:
            raise InputError(f"there are {size} nodes and {len(nodes)} labels")
        names = None if labels is None else nodes.values("label")
        if hasattr(matrix, "tocsr"):
            edges = sparse_edges(matrix, options, names)[0]
            weights = sparse_stored_weights(matrix, edges)
        else:
            cells = Cells(matrix, options, names)
            edges = cells.edges()[0]
            weights = cells.stored_weights(edges)
        return cls._of(edges, nodes.detached().column("label"), weights)

    @classmethod
    def _of(cls, edges: Edges, labels: Any = None, weights: Any = None) -> Network:
        """A network of a kernel's edges, with their own weights unless others are given."""
        require_memory("this many nodes", 8 * edges.nodes)
        nodes = Rows.of({"label": np.arange(edges.nodes) if labels is None else labels})
        weight = edges.weight if weights is None else weights
        columns = {"source": edges.source, "target": edges.target, "weight": weight}
        return cls(nodes, Rows.of(columns), directed=edges.directed)

    @property
    def nodes(self) -> pa.Table:
        """A row per node: `label` and the attributes."""
        return self._nodes.table

    @property
    def edges(self) -> pa.Table:
        """A row per edge: `source` and `target` (rows of `nodes`), `weight`, the attributes."""
        return self._edges.table

    @property
    def labels(self) -> list[Any]:
        """The nodes' labels. Two nodes may share one."""
        return self._nodes.values("label")

    @property
    def directed(self) -> bool:
        """Whether edges have a direction."""
        return self._directed

    @property
    def weighted(self) -> bool:
        """False if the input had no weights, so that each is 1."""
        return self._weighted

    @property
    def similarity(self) -> str | None:
        """The transform that turns these weights into distances, if they are similarities.

        It is set where graphspine built or pruned the network as similarities, and is None
        otherwise. Pictures follow it. Other functions warn until they are given `similarity=`.
        """
        return self._similarity

    @property
    def attributes(self) -> dict[Any, Any]:
        """Facts about the whole graph."""
        return self._attributes

    def number_of_nodes(self) -> int:
        """Count the nodes, isolated ones too."""
        return len(self._nodes)

    def number_of_edges(self) -> int:
        """Count the edges, loops and parallel edges too."""
        return len(self._edges)

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return (
            f"<Network: {self.number_of_nodes():,} nodes, {self.number_of_edges():,} edges, {kind}>"
        )

    def _repr_html_(self) -> str:
        facts = [f"node attributes: {', '.join(self._nodes.names[1:])}"] * (
            len(self._nodes.names) > 1
        )
        head = self._with(edges=self._edges.take(np.arange(min(ROWS, self.number_of_edges()))))
        ends = [self._nodes.take(end).values("label") for end in head._ends()]
        rows = list(zip(*ends, *map(head._edges.values, head._edges.names[2:]), strict=True))
        return summary(repr(self)[1:-1], facts, head._edges.names, rows, self.number_of_edges())

    def to_undirected(self, combine: Combine = "min") -> Network:
        """Merge all edges between the same two nodes into one undirected edge.

        `combine` gives its weight. Its attributes are those of the edge that `"min"` or `"max"`
        chose, or else of the first. Loops stay.
        """
        return self._with(directed=False)._merged(combine)

    def largest_component(self) -> Network:
        """Return the largest connected component, ignoring direction."""
        if self.number_of_nodes() == 0:
            return self
        component = self._components()
        inside = component == np.bincount(component).argmax()
        source, target = self._ends()
        rows, number = np.flatnonzero(inside[source]), np.cumsum(inside, dtype=np.int32) - 1
        ends = {"source": number[source[rows]], "target": number[target[rows]]}
        return self._with(
            nodes=self._nodes.take(np.flatnonzero(inside)),
            edges=self._edges.take(rows).replace(ends),
        )

    def to_arrow(self) -> pa.Table:
        """Return the edge table with labels in `source` and `target`."""
        return self._converted(self._labelled_edges().table)

    def to_pandas(self) -> Any:
        """Return the edge table as a pandas DataFrame, with labels in `source` and `target`."""
        rows = self._labelled_edges()
        return self._converted(rows.table.to_pandas().assign(**rows.objects))

    def to_scipy(self, *, combine: Combine = "min") -> Any:
        """Return a SciPy CSR array. `combine` merges parallel edges."""
        single = self._merged(combine)
        return single._converted(csr_of(single._kernel_edges()))

    def to_numpy(self, *, combine: Combine = "min", missing: float = 0.0) -> NDArray[np.float64]:
        """Return a square array, with `missing` where there is no link."""
        require_memory("this matrix", 8 * self.number_of_nodes() ** 2)
        single = self._merged(combine)
        cells = csr_of(single._kernel_edges()).tocoo()
        matrix = np.full(cells.shape, missing, dtype=np.float64)
        matrix[cells.row, cells.col] = cells.data
        return single._converted(matrix)

    def to_networkx(self) -> Any:
        """Return a NetworkX graph: a multigraph if there are parallel edges.

        A repeated label gets a suffix, as in `Li (2)`, and a `label` attribute.
        """
        import networkx as nx

        require_memory("a NetworkX graph of this size", 300 * (len(self._nodes) + len(self._edges)))
        parallel = self._merged("first").number_of_edges() < self.number_of_edges()
        kinds = (nx.MultiGraph, nx.MultiDiGraph) if parallel else (nx.Graph, nx.DiGraph)
        graph = kinds[self.directed]()
        graph.graph.update(self.attributes)
        keys, labels = self._keys(), self.labels
        columns = self._nodes.attributes(NODE_COLUMNS)
        if keys != labels:
            columns.setdefault("label", labels)
        graph.add_nodes_from(zip(keys, records_of(columns, len(keys)), strict=True))
        source, target = ([keys[node] for node in ends.tolist()] for ends in self._ends())
        records = records_of(self._edge_attributes(), len(source))
        graph.add_edges_from(zip(source, target, records, strict=True))
        return self._converted(graph)

    def to_igraph(self) -> Any:
        """Return an igraph graph, with the labels in `name`."""
        import igraph

        require_memory("an igraph graph of this size", 150 * (len(self._nodes) + len(self._edges)))
        graph = igraph.Graph(
            n=self.number_of_nodes(),
            edges=np.column_stack(self._ends()).tolist(),
            directed=self.directed,
            graph_attrs={str(name): value for name, value in self.attributes.items()},
        )
        for name, values in {"name": self.labels, **self._nodes.attributes(NODE_COLUMNS)}.items():
            graph.vs[name] = values
        for name, values in self._edge_attributes().items():
            graph.es[name] = values
        return self._converted(graph)

    # What follows serves the rest of the package.

    def _with(self, **changes: Any) -> Network:
        """A copy with other parts, which are trusted."""
        new = object.__new__(type(self))
        vars(new).update(vars(self), _attributes=dict(self._attributes))
        vars(new).update({f"_{name}": value for name, value in changes.items()})
        return new

    def _converted(self, graph: Graph) -> Graph:
        """Another kind of graph with these weights, noted as having their transform too."""
        if self.similarity is not None:
            record(graph, Provenance(self.similarity, False, extremes(self._kernel_edges().weight)))
        return graph

    def _ends(self) -> tuple[Indices, Indices]:
        return self.edges["source"].to_numpy(), self.edges["target"].to_numpy()

    def _linked(self) -> NDArray[np.bool_]:
        """Whether each node has an edge."""
        linked = np.zeros(self.number_of_nodes(), bool)
        for ends in self._ends():
            linked[ends] = True
        return linked

    def _place(self, row: int) -> str:
        ends = np.array([end[row] for end in self._ends()])
        source, target = self._nodes.take(ends).values("label")
        return f"row {row} ({source!r} {'→' if self.directed else '–'} {target!r})"

    def _kernel_edges(self, *, ordinal: bool = False) -> Edges:
        weight = as_floats(self._edges.column("weight"), self._place, ordinal=ordinal)
        return Edges(self.number_of_nodes(), *self._ends(), weight, self.directed)

    def _components(self) -> Indices:
        edges = dataclasses.replace(self._kernel_edges(), directed=False)
        return edges.run("components", {}).column("component")

    def _merged(self, combine: Combine, threads: int | None = None) -> Network:
        one_of("combine", combine, ("min", "max", "sum", "mean", "first"))
        merged = self._kernel_edges(ordinal=combine in ("min", "max")).run(
            "merge", {"combine": combine}, threads=threads, place=self._place
        )
        edges = self._edges.take(merged.column("row"))
        if combine in ("sum", "mean"):
            edges = edges.replace({"weight": merged.column("weight")})
        return self._with(edges=edges, weighted=self.weighted or combine == "sum")

    def _both_ways(self, marked: NDArray[np.bool_]) -> Network:
        """A directed network in which each marked edge is two arcs."""
        source, target = self._ends()
        twins = np.flatnonzero(marked & (source != target))
        edges = self._edges.take(np.append(np.arange(len(source)), twins))
        ends = {
            "source": np.append(source, target[twins]),
            "target": np.append(target, source[twins]),
        }
        return self._with(edges=edges.replace(ends), directed=True)

    def _edge_attributes(self) -> dict[str, list[Any]]:
        weight = {"weight": self._edges.values("weight")} if self.weighted else {}
        return {**self._edges.attributes(EDGE_COLUMNS), **weight}

    def _keys(self) -> list[Any]:
        """The labels, made unique for formats that know a node only by its label."""
        return unique_keys(self.labels)

    def _labelled_edges(self) -> Rows:
        keys = self._keys()
        nodes = self._nodes if keys == self.labels else Rows.of({"label": keys})
        labels = Rows.of({"label": nodes.column("label")})
        source, target = (labels.take(ends).column("label") for ends in self._ends())
        return self._edges.replace({"source": source, "target": target})


def _sized(values: Any) -> Any:
    if isinstance(values, pa.Array | pa.ChunkedArray | np.ndarray):
        return values
    if hasattr(values, "to_numpy"):
        return values.to_numpy()
    return _listed(values)


def _listed(values: Iterable[Any]) -> list[Any]:
    require_memory("this graph", 64 * operator.length_hint(values))
    return list(values)


def _ends(column: pa.ChunkedArray, name: str, nodes: int) -> NDArray[Any]:
    ends = column.to_numpy()
    if len(ends) and (ends.dtype.kind not in "iu" or ends.min() < 0 or ends.max() >= nodes):
        raise InputError(
            f"the {name} column must hold row numbers of the {nodes} nodes; "
            "to build a network from labels use Network.from_edges"
        )
    return np.asarray(ends, dtype=np.int32)
