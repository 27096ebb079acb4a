"""The adapter for `Network`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Edges, Floats, Indices
from .._graph.meaning import Evidence, from_name
from .._graph.rows import NODE_COLUMNS, Rows
from ..network import Network
from .base import Adapter


class NetworkAdapter(Adapter):
    """A `Network`. `weight=` may name any of its edge attributes."""

    graph: Network

    def __init__(self, graph: Network, options: Options) -> None:
        if options.directed not in (None, graph.directed):
            graph = parts.replace(graph, directed=options.directed)
        super().__init__(graph, options)
        rows = parts.edge_rows(graph)
        # An unweighted network has a column `weight` too, but it is only a column of ones.
        self.find_weights(rows.names[2:] if graph.weighted else rows.names[3:])
        values = rows.column(str(self.new_weight_name))
        weight = self.floats(values, graph.number_of_edges())
        self.edges = Edges(graph.number_of_nodes(), *parts.ends(graph), weight, graph.directed)

    def select(self, rows: Indices, weights: Floats | None = None) -> Network:
        edges = parts.edge_rows(self.graph).take(rows)
        if weights is None:
            return parts.replace(self.graph, edges=edges)
        name = str(self.new_weight_name)
        weighted = self.graph.weighted or name == "weight"
        return parts.replace(self.graph, edges=edges.replace({name: weights}), weighted=weighted)

    def with_new_edges(self, edges: Edges) -> Network:
        rows = Rows.of({"source": edges.source, "target": edges.target, "weight": edges.weight})
        return parts.replace(
            self.graph, edges=rows, weighted=True, similarity=None, weight_name="distance"
        )

    def network(self) -> Network:
        graph = self.graph
        if self._uses_own_weights():
            return graph
        edges = {name: parts.edge_rows(graph).column(str(name)) for name in self.attribute_names}
        nodes = parts.node_rows(graph).attributes(NODE_COLUMNS)
        return self.assemble(parts.node_rows(graph).column("label"), nodes, edges, graph.attributes)

    def remember(self, result: Any, weights: Callable[[], Floats]) -> Any:
        # A network's transform is about its column `weight`, and no other.
        return super().remember(result, weights) if self.new_weight_name == "weight" else result

    def remembered_transform(self) -> str | None:
        return self.graph.similarity if self._uses_own_weights() else None

    def weight_title(self) -> str | None:
        if self.weighted and self._uses_own_weights():
            return parts.weight_name(self.graph)
        return super().weight_title()

    def evidence(self) -> Evidence | None:
        return super().evidence() or from_name(self.weight_title(), self.edges.weight)

    def _uses_own_weights(self) -> bool:
        return self.weight_name == ("weight" if self.graph.weighted else None)

    def locate(self, row: int) -> str:
        return parts.edge_locator(self.graph)(row)
