"""What every adapter does."""

from __future__ import annotations

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any, cast

import numpy as np
import pyarrow as pa

from .._core.bridge import Result
from .._core.messages import quoted_list
from .._core.options import Options, Similarity
from .._graph import meaning, parts
from .._graph.edges import Edges, Floats, Indices
from .._graph.meaning import Evidence
from .._graph.provenance import Provenance, extremes, recall, record
from .._graph.rows import EDGE_COLUMNS, NODE_COLUMNS, Rows, attribute_column
from .._graph.weights import as_floats, choose_weight
from ..errors import InputError
from ..network import Network

# A small example may have only ties. More edges than this with one weight have no real weights.
MANY_TIES = 25


class Adapter(ABC):
    """Shows a caller's graph to the kernels, and selects their answer from it.

    A subclass sets `edges`, and implements `select`, `with_new_edges` and `network`.

    Attributes
    ----------
    given
        The caller's object.
    graph
        The same, or a form of it that is easier to work on.
    edges
        The graph as the kernels take it. A "row" is a position in it.
    weighted
        False if there are no weights, so that each is 1.
    weight_name, attribute_names
        The edge attribute that holds the weights, and all that could.
    bytes_per_new_edge
        The memory that `with_new_edges` takes.
    """

    edges: Edges
    weighted = True
    weight_name: Hashable | None = None
    attribute_names: Collection[Hashable] = ()
    bytes_per_new_edge = 0

    def __init__(self, graph: Any, options: Options) -> None:
        self.graph = self.given = graph
        self.options = options

    @abstractmethod
    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        """A graph of the caller's kind with these edges, and new weights if given."""

    @abstractmethod
    def with_new_edges(self, edges: Edges) -> Any:
        """A graph of the caller's kind with its nodes, and other edges, weighted by distance.

        The nodes are numbered as in `without_gaps`.
        """

    @abstractmethod
    def network(self) -> Network:
        """The graph as a `Network`, with its edges in the same order."""

    def locate(self, row: int) -> str:
        """An edge as a message names it."""
        return parts.edge_locator(self.network())(row)

    def without_gaps(self) -> Edges:
        """`edges`, with the nodes of `network`. In `edges`, some numbers may be no node's."""
        return self.edges

    def run(
        self,
        operation: str,
        params: Mapping[str, object],
        *more: pa.RecordBatch,
        edges: Edges | None = None,
    ) -> Result:
        """Run a Go operation on the graph, or on another form of the same rows."""
        edges = self.edges if edges is None else edges
        return edges.run(operation, params, *more, locate=self.locate, **self.options.running)

    def prune(self, params: Mapping[str, object]) -> Any:
        """The Pathfinder network or the forest, as a graph of the caller's kind."""
        return self.kept(self.run("prune", params).column("row"))

    def kept(self, rows: Indices) -> Any:
        """Like `select`, but the result also remembers how its weights were taken."""
        return self.remember(self.select(rows), lambda: self.edges.weight[rows])

    def reweighted(self, rows: Indices, weights: Floats, transform: str) -> Any:
        """`select` with new weights, which are similarities that this transform suits."""
        self.options = dataclasses.replace(self.options, similarity=cast(Similarity, transform))
        return self.remember(self.select(rows, weights), lambda: weights)

    def of_distances(self, edges: Edges) -> Any:
        """Like `with_new_edges`, but the result also remembers that it holds distances."""
        result = self.with_new_edges(edges)
        if not isinstance(result, Network):
            record(result, Provenance(None, False, extremes(edges.weight), distances=True))
        return result

    def remember(self, result: Any, weights: Callable[[], Floats]) -> Any:
        """Note what the weights of a graph made from this one mean, and return that graph.

        `weights` gives its weights. It is called only if there is something to note.
        """
        similarity, undirected = self.transform(), self.loses_direction()
        if isinstance(result, Network):
            if self.options.similarity is None:
                return result
            return parts.replace(
                result, similarity=similarity, weight_name=None if similarity else "distance"
            )
        if similarity or undirected:
            record(result, Provenance(similarity, undirected, extremes(weights())))
        return result

    def loses_direction(self) -> bool:
        """Whether an undirected result would be read as directed."""
        return False

    def regained_direction(self) -> bool:
        """Whether this graph was pruned as undirected, and is now being read as directed."""
        return False

    def provenance(self) -> Provenance | None:
        """What is known of this graph, if graphspine made it and its weights are unchanged."""
        known = recall(self.given)
        return known if known and known.extremes == extremes(self.all_weights()) else None

    def all_weights(self) -> Floats:
        """Every weight, in any order and shape."""
        return self.edges.weight

    def remembered_transform(self) -> str | None:
        """The transform with which graphspine built or pruned this graph."""
        known = self.provenance() if self.weighted else None
        return known.similarity if known else None

    def transform(self) -> str | None:
        """The transform that the caller gave, or if nothing was said, the remembered one."""
        if self.options.similarity is None:
            return self.remembered_transform()
        return self.options.transform or None

    def evidence(self) -> Evidence | None:
        """Any sign that the weights are similarities."""
        return (
            meaning.from_transform(self.remembered_transform())
            or meaning.from_name(self.weight_name, self.edges.weight)
            or meaning.from_loops(self.edges)
        )

    def weight_title(self) -> str | None:
        """What the weights are called, if that says more than "weight"."""
        if self.weighted and (known := self.provenance()) and known.distances:
            return "distance"
        return None if self.weight_name in (None, "weight") else str(self.weight_name)

    def described(self) -> Network:
        """Like `network`, but with the weights' transform and name, where they are known."""
        network, similarity = self.network(), self.remembered_transform()
        name = self.weight_title() or parts.weight_name(network)
        if (similarity, name) == (network.similarity, parts.weight_name(network)):
            return network
        return parts.replace(network, similarity=similarity, weight_name=name)

    def distances(self, *, ordinal: bool = False, summable: bool = False) -> Floats:
        """Each edge's distance; infinite for a loop.

        With `ordinal`, only their order is meant. With `summable`, they are in a unit in which
        no path's length overflows.
        """
        params = {"similarity": self.options.transform, "ordinal": ordinal, "summable": summable}
        result = self.edges.run(
            "distances", params, locate=self.locate, threads=self.options.threads
        )
        distance = result.column("distance")
        return np.where(self.edges.source == self.edges.target, np.inf, distance)

    def constant_weight(self) -> float | None:
        """The one weight that all edges have, so that pruning would drop nothing; or None.

        It is also None for a graph so small that its weights may be equal by chance.
        """
        weights = self.edges.weight
        if len(weights) <= MANY_TIES or (weights[:MANY_TIES] != weights[0]).any():
            return None
        # Pruning does drop stray loops. A loop on every node is only a matrix's diagonal.
        stray_loops = 0 < (self.edges.source == self.edges.target).sum() < self.edges.nodes
        return float(weights[0]) if (weights == weights[0]).all() and not stray_loops else None

    @property
    def new_weight_name(self) -> Hashable:
        """Where `select` puts new weights."""
        return "weight" if self.weight_name is None else self.weight_name

    @property
    def distance_name(self) -> Hashable:
        """Where `with_new_edges` puts its distances: never under the name of similarities."""
        return "weight" if self.options.transform else self.new_weight_name

    def find_weights(self, names: Collection[Hashable]) -> None:
        """Choose among the edge attributes."""
        self.attribute_names = names
        self.weight_name = choose_weight(self.options.weight, names)
        self.weighted = self.weight_name is not None

    def floats(self, values: Any, count: int) -> Floats:
        """The weight attribute's values as floats: all 1 if there is no such attribute."""
        if not self.weighted:
            return np.ones(count)
        if isinstance(values, list) and type(None) in set(map(type, values)):
            row = next(row for row, value in enumerate(values) if value is None)
            raise InputError(
                f"{self.locate(row)}: this edge has no {self.weight_name!r}, though others do; "
                f"the names present: {quoted_list(self.attribute_names)}"
            )
        return as_floats(values, self.locate, ordinal=self.options.ordinal)

    def direction(self, own: bool) -> bool:
        """Whether to treat a graph that knows its own direction as directed."""
        if self.options.directed and not own:
            raise InputError("directed=True, but the graph is undirected; convert it first")
        return own if self.options.directed is None else self.options.directed

    def assemble(
        self,
        labels: Any,
        nodes: Mapping[Any, Any],
        edges: Mapping[Any, Any],
        attributes: Mapping[Any, Any],
        ends: tuple[Indices, Indices] | None = None,
    ) -> Network:
        """A `Network` from the labels and the node, edge and graph attributes."""
        source, target = ends or (self.edges.source, self.edges.target)
        node_columns = {"label": labels}
        node_columns.update({attribute_column(k, NODE_COLUMNS): v for k, v in nodes.items()})
        edge_columns: dict[str, Any] = {"source": source, "target": target}
        for name, values in edges.items():
            is_weight = self.weighted and name == self.weight_name
            edge_columns["weight" if is_weight else attribute_column(name, EDGE_COLUMNS)] = values
        return Network(
            Rows.of(node_columns),
            Rows.of(edge_columns),
            directed=self.edges.directed,
            attributes=attributes,
        )
