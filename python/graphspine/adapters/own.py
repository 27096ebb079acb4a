"""The adapter for `Network`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._bridge import Edges, Floats, Indices
from .._meaning import Evidence, from_name
from .._options import Options
from .._rows import NODE_COLUMNS
from ..network import Network
from .base import Adapter


class NetworkAdapter(Adapter):
    graph: Network

    def __init__(self, graph: Network, options: Options) -> None:
        if options.directed not in (None, graph.directed):
            graph = graph._with(directed=options.directed)
        super().__init__(graph, options)
        self.find_weights(graph._edges.names[2 if graph.weighted else 3 :])
        values = graph._edges.column(str(self.new_weight_name))
        weight = self.floats(values, graph.number_of_edges())
        self.edges = Edges(graph.number_of_nodes(), *graph._ends(), weight, graph.directed)

    def select(self, rows: Indices, weights: Floats | None = None) -> Network:
        edges = self.graph._edges.take(rows)
        if weights is None:
            return self.graph._with(edges=edges)
        name = str(self.new_weight_name)
        weighted = self.graph.weighted or name == "weight"
        return self.graph._with(edges=edges.replace({name: weights}), weighted=weighted)

    def network(self) -> Network:
        graph = self.graph
        if self._uses_own_weights():
            return graph
        edges = {name: graph._edges.column(str(name)) for name in self.attribute_names}
        nodes = graph._nodes.attributes(NODE_COLUMNS)
        return self.assemble(graph._nodes.column("label"), nodes, edges, graph.attributes)

    def remember(self, result: Any, weights: Callable[[], Floats]) -> Any:
        # A network's transform is about its column `weight`, and no other.
        return super().remember(result, weights) if self.new_weight_name == "weight" else result

    def remembered(self) -> str | None:
        return self.graph.similarity if self._uses_own_weights() else None

    def evidence(self) -> Evidence | None:
        name = self.graph._weight_name if self._uses_own_weights() else None
        return super().evidence() or from_name(name, self.edges.weight)

    def _uses_own_weights(self) -> bool:
        return self.weight_name == ("weight" if self.graph.weighted else None)

    def place(self, row: int) -> str:
        return self.graph._place(row)
