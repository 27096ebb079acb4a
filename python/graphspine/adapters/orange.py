"""The adapter for the `Network` of orange3-network."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Edges, Floats, Indices
from .._graph.weights import as_stored, choose_weight
from ..network import Network
from .base import Adapter


class OrangeAdapter(Adapter):
    """A network of orange3-network, whose edge sets together form one graph.

    Where some sets are directed, an undirected edge becomes two arcs, and stays if either does.
    """

    bytes_per_new_edge = 80

    def __init__(self, graph: Any, options: Options) -> None:
        super().__init__(graph, options)
        self.sets = [edges.edges.tocoo() for edges in graph.edges]
        # Where each set begins when all are put end to end.
        self.starts = np.cumsum([0, *(len(cells.data) for cells in self.sets)])
        self.weight_name = choose_weight(options.weight, ["weight"])
        self.weighted = self.weight_name is not None

        source = np.concatenate([[], *(cells.row for cells in self.sets)]).astype(np.int32)
        target = np.concatenate([[], *(cells.col for cells in self.sets)]).astype(np.int32)
        directed_sets = np.array([edges.directed for edges in graph.edges], bool)
        is_arc = np.repeat(directed_sets, np.diff(self.starts))
        directed = self.direction(bool(is_arc.any() if len(is_arc) else directed_sets.any()))
        doubled = np.flatnonzero(~is_arc & (source != target) & directed)
        # For each row of `edges`, the position of the Orange edge that it comes from.
        self.origin = np.concatenate([np.arange(len(source)), doubled])
        values = np.concatenate([cells.data for cells in self.sets] or [np.empty(0)])[self.origin]
        weight = self.floats(values, len(values))
        self.stored = as_stored(values, self.locate)
        ends = np.concatenate([source, target[doubled]]), np.concatenate([target, source[doubled]])
        self.edges = Edges(len(graph.nodes), *ends, weight, directed)

    def select(self, rows: Indices, weights: Floats | None = None) -> Any:
        import scipy.sparse

        kept, first = np.unique(self.origin[rows], return_index=True)
        pruned = []
        for i, (edges, cells) in enumerate(zip(self.graph.edges, self.sets, strict=True)):
            own = slice(*np.searchsorted(kept, self.starts[i : i + 2]))
            chosen = kept[own] - self.starts[i]
            values = cells.data[chosen] if weights is None else weights[first[own]]
            ends = (cells.row[chosen], cells.col[chosen])
            data = edges.edge_data
            if data is not None:
                data = [data[j] for j in chosen] if isinstance(data, list | tuple) else data[chosen]
            matrix = scipy.sparse.csr_matrix((values, ends), shape=cells.shape)
            pruned.append(type(edges)(matrix, data, edges.name))
        graph = self.graph
        return type(graph)(graph.nodes, pruned, graph.name, graph.coordinates)

    def with_new_edges(self, edges: Edges, weight_name: Hashable) -> Any:
        import scipy.sparse
        from orangecontrib.network.network.base import DirectedEdges, UndirectedEdges

        graph, cells = self.graph, (edges.source, edges.target)
        matrix = scipy.sparse.csr_matrix((edges.weight, cells), shape=(edges.nodes, edges.nodes))
        edge_set = (DirectedEdges if edges.directed else UndirectedEdges)(matrix)
        return type(graph)(graph.nodes, [edge_set], graph.name, graph.coordinates)

    def network(self) -> Network:
        graph, nodes = self.graph, {}
        if hasattr(graph.nodes, "domain"):  # an Orange table; its first text column labels it
            table = graph.nodes
            for column in (*table.domain.variables, *table.domain.metas):
                values = table.get_column(column)
                nodes[column.name] = (
                    list(map(column.str_val, values)) if column.is_discrete else values
                )
            names = [column.name for column in table.domain.metas if column.is_string]
            labels = nodes.pop(names[0]) if names else np.arange(len(table))
        else:
            labels = list(graph.nodes)
        if graph.coordinates is not None:
            nodes.update(zip("xyz", np.asarray(graph.coordinates).T, strict=False))
        edges: dict[str, Any] = {"weight": self.stored} if self.weighted else {}
        if len(self.sets) > 1:
            owner = np.searchsorted(self.starts, self.origin, "right") - 1
            edges["relation"] = [graph.edges[i].name or str(i + 1) for i in owner]
        network = self.assemble(labels, nodes, edges, {"name": graph.name} if graph.name else {})
        return parts.replace(network, nodes=parts.node_rows(network).detached())
