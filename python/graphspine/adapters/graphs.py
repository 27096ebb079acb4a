"""Adapters for the graphs of NetworkX and igraph."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from .._bridge import Edges, Floats, Indices
from .._options import Options
from .._rows import columns_of
from ..network import Network
from .base import Adapter


class NetworkXAdapter(Adapter):
    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        self.labels = list(graph)
        self.keys: list[Any] = []
        self.data: list[dict[Any, Any]] = []
        # Flat lists of existing objects: a tuple per edge would set off the garbage collector.
        number = {label: i for i, label in enumerate(self.labels)}
        sources, targets = [], []
        directed, multigraph = graph.is_directed(), graph.is_multigraph()
        for label, neighbors in graph.adjacency():
            source = number[label]
            for neighbor, data in neighbors.items():
                target = number[neighbor]
                if target < source and not directed:
                    continue
                if multigraph:
                    self.keys += data
                    self.data += data.values()
                    sources += [source] * len(data)
                    targets += [target] * len(data)
                else:
                    self.data.append(data)
                    sources.append(source)
                    targets.append(target)
        self.source, self.target = np.array(sources, np.int32), np.array(targets, np.int32)
        names = dict.fromkeys(itertools.chain.from_iterable(self.data))
        self.find_weights(names if self.data else [options.weight])
        values = [data.get(self.weight_name) for data in self.data]
        weight = self.floats(values, len(values))
        self.edges = Edges(len(number), self.source, self.target, weight, self.direction(directed))

    def place(self, row: int) -> str:
        ends = (self.labels[self.source[row]], self.labels[self.target[row]])
        return f"edge {(*ends, *self.keys[row : row + 1])!r}"

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        pruned = type(self.graph)()
        pruned.graph.update(self.graph.graph)
        pruned.add_nodes_from(self.graph.nodes(data=True))
        chosen = rows.tolist()
        data = [self.data[row] for row in chosen]
        if weights is not None:
            name = self.new_weight_name
            data = [{**old, name: new} for old, new in zip(data, weights.tolist(), strict=True)]
        ends = [[self.labels[i] for i in end[rows].tolist()] for end in (self.source, self.target)]
        keys = [[self.keys[row] for row in chosen]] if self.graph.is_multigraph() else []
        pruned.add_edges_from(zip(*ends, *keys, data, strict=True))
        return pruned

    def network(self) -> Network:
        nodes = columns_of([data for _, data in self.graph.nodes(data=True)])
        return self.assemble(self.labels, nodes, columns_of(self.data), self.graph.graph)


class IgraphAdapter(Adapter):
    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        count = graph.ecount()
        flat = itertools.chain.from_iterable(graph.get_edgelist())
        source, target = np.fromiter(flat, np.int32, 2 * count).reshape(-1, 2).T.copy()
        self.find_weights(graph.es.attributes())
        weight = self.floats(graph.es[self.weight_name] if self.weighted else None, count)
        directed = self.direction(graph.is_directed())
        self.edges = Edges(graph.vcount(), source, target, weight, directed)

    def labels(self) -> list[Any]:
        vertices = self.graph.vs
        return list(vertices["name"] if "name" in vertices.attributes() else range(len(vertices)))

    def place(self, row: int) -> str:
        labels = self.labels()
        return f"edge {row} {tuple(labels[end] for end in self.graph.es[row].tuple)!r}"

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        pruned = self.graph.subgraph_edges(rows.tolist(), delete_vertices=False)
        if weights is not None:
            pruned.es[self.new_weight_name] = weights.tolist()
        return pruned

    def network(self) -> Network:
        graph = self.graph
        nodes = {name: graph.vs[name] for name in graph.vs.attributes() if name != "name"}
        edges = {name: graph.es[name] for name in graph.es.attributes()}
        return self.assemble(self.labels(), nodes, edges, {k: graph[k] for k in graph.attributes()})
