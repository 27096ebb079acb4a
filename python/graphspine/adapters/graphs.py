"""Adapters for the graphs of NetworkX and igraph."""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._core.options import Options
from .._graph.edges import Edges, Floats, Indices
from .._graph.labels import NodeIndex
from .._graph.rows import columns_of
from ..network import Network
from .base import Adapter

_flat = itertools.chain.from_iterable


def _values(mappings: Iterable[Mapping[Any, Any]]) -> Iterator[Any]:
    return _flat(map(operator.methodcaller("values"), mappings))


def _fill(
    graph: Any, nodes: Mapping[Any, Any], edges: Iterable[tuple[int, int, dict[Any, Any]]]
) -> None:
    """Write a plain NetworkX graph's dictionaries, which its methods would check edge by edge."""
    labels = list(nodes)
    forward: list[dict[Any, Any]] = [{} for _ in labels]
    backward = [{} for _ in labels] if graph.is_directed() else forward
    for u, v, data in edges:
        forward[u][labels[v]] = backward[v][labels[u]] = data
    graph._node.update((label, dict(data)) for label, data in nodes.items())
    graph._adj.update(zip(labels, forward, strict=True))
    if graph.is_directed():
        graph._pred.update(zip(labels, backward, strict=True))


@functools.cache
def _can_fill() -> bool:
    """Whether this version of NetworkX stores what `_fill` writes. Those members are private."""
    import networkx as nx

    for kind in (nx.Graph, nx.DiGraph):
        filled, built = kind(), kind()
        built.add_node("a", size=1)
        built.add_edge("a", "b", weight=2)
        try:
            _fill(filled, {"a": {"size": 1}, "b": {}}, [(0, 1, {"weight": 2})])
        except (AttributeError, TypeError):
            return False
        if vars(filled) != vars(built):
            return False
    return True


class NetworkXAdapter(Adapter):
    """A NetworkX graph of any class.

    The edges are kept as flat lists of the graph's own objects, since making a tuple for each
    would set off the garbage collector again and again.
    """

    bytes_per_new_edge = 450

    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        index = NodeIndex(graph)
        self.labels = index.labels
        number_of = index.numbers.__getitem__
        adjacency = dict(graph.adjacency())
        degrees = np.fromiter(map(len, adjacency.values()), np.intp, len(adjacency))
        source = np.repeat(np.fromiter(map(number_of, adjacency), np.int32), degrees)
        target = np.fromiter(map(number_of, _flat(adjacency.values())), np.int32, len(source))
        # An undirected edge is listed from both of its ends.
        first_listing = (source <= target) | graph.is_directed()
        self.source, self.target = source[first_listing], target[first_listing]
        # Each edge's dictionary of attributes, and in a multigraph its key.
        self.data = list(itertools.compress(_values(adjacency.values()), first_listing.tobytes()))
        self.keys: list[Any] = []
        if graph.is_multigraph():  # then each dictionary so far maps keys to parallel edges
            parallel = np.fromiter(map(len, self.data), np.intp)
            self.source = np.repeat(self.source, parallel)
            self.target = np.repeat(self.target, parallel)
            self.keys, self.data = list(_flat(self.data)), list(_values(self.data))
        values = [data.get(options.weight) for data in self.data]
        # The names of the other attributes are needed only for a message, and are slow to collect.
        complete = options.weight is not None and type(None) not in set(map(type, values))
        self.find_weights([options.weight] if complete else dict.fromkeys(_flat(self.data)))
        weight = self.floats(values, len(values))
        directed = self.direction(graph.is_directed())
        self.edges = Edges(len(self.labels), self.source, self.target, weight, directed)

    def labels_of(self, nodes: Indices) -> Sequence[Any]:
        return [self.labels[node] for node in nodes.tolist()]

    def locate(self, row: int) -> str:
        ends = (self.labels[self.source[row]], self.labels[self.target[row]])
        return f"edge {(*ends, *self.keys[row : row + 1])!r}"

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        import networkx as nx

        pruned, chosen = type(self.graph)(), rows.tolist()
        pruned.graph.update(self.graph.graph)
        data = list(map(self.data.__getitem__, chosen))
        if weights is not None:
            name = self.new_weight_name
            data = [{**old, name: new} for old, new in zip(data, weights.tolist(), strict=True)]
        ends = [end[rows].tolist() for end in (self.source, self.target)]
        if type(pruned) in (nx.Graph, nx.DiGraph) and _can_fill():
            edges = zip(*ends, [old.copy() for old in data], strict=True)
            _fill(pruned, dict(self.graph.nodes(data=True)), edges)
            return pruned
        pruned.add_nodes_from(self.graph.nodes(data=True))
        keys = [map(self.keys.__getitem__, chosen)] if pruned.is_multigraph() else []
        labels = [map(self.labels.__getitem__, end) for end in ends]
        pruned.add_edges_from(zip(*labels, *keys, data, strict=True))
        return pruned

    def with_new_edges(self, edges: Edges, weight_name: Hashable) -> Any:
        lost_direction = self.graph.is_directed() and not edges.directed
        new = self.graph.to_undirected_class()() if lost_direction else type(self.graph)()
        new.graph.update(self.graph.graph)
        new.add_nodes_from(self.graph.nodes(data=True))
        ends = (map(self.labels.__getitem__, end.tolist()) for end in (edges.source, edges.target))
        weighted = zip(*ends, edges.weight.tolist(), strict=True)
        new.add_weighted_edges_from(weighted, weight=weight_name)
        return new

    def network(self) -> Network:
        nodes = columns_of([data for _, data in self.graph.nodes(data=True)])
        return self.assemble(self.labels, nodes, columns_of(self.data), self.graph.graph)


class IgraphAdapter(Adapter):
    """An igraph graph. Its vertices are labelled by their `name`, or else by their numbers."""

    bytes_per_new_edge = 120

    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        count = graph.ecount()
        flat = _flat(graph.get_edgelist())
        source, target = np.fromiter(flat, np.int32, 2 * count).reshape(-1, 2).T.copy()
        self.find_weights(graph.es.attributes())
        weight = self.floats(graph.es[self.weight_name] if self.weighted else None, count)
        directed = self.direction(graph.is_directed())
        self.edges = Edges(graph.vcount(), source, target, weight, directed)

    def labels(self) -> list[Any]:
        vertices = self.graph.vs
        return list(vertices["name"] if "name" in vertices.attributes() else range(len(vertices)))

    def labels_of(self, nodes: Indices) -> Sequence[Any]:
        labels = self.labels()
        return [labels[node] for node in nodes.tolist()]

    def locate(self, row: int) -> str:
        labels = self.labels()
        return f"edge {row} {tuple(labels[end] for end in self.graph.es[row].tuple)!r}"

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        pruned = self.graph.subgraph_edges(rows.tolist(), delete_vertices=False)
        if weights is not None:
            pruned.es[self.new_weight_name] = weights.tolist()
        return pruned

    def with_new_edges(self, edges: Edges, weight_name: Hashable) -> Any:
        new = self.graph.subgraph_edges([], delete_vertices=False)
        for name in new.es.attributes():
            del new.es[name]
        if not edges.directed:
            new.to_undirected()
        new.add_edges(zip(edges.source.tolist(), edges.target.tolist(), strict=True))
        new.es[weight_name] = edges.weight.tolist()
        return new

    def network(self) -> Network:
        graph = self.graph
        nodes = {name: graph.vs[name] for name in graph.vs.attributes() if name != "name"}
        edges = {name: graph.es[name] for name in graph.es.attributes()}
        return self.assemble(self.labels(), nodes, edges, {k: graph[k] for k in graph.attributes()})
