"""The adapter for `Points`."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Hashable

from .._core import bridge
from .._core.limits import require_room_for_edges
from .._core.options import Options
from .._core.progress import Progress, preliminary
from .._graph import parts
from .._graph.edges import Edges, Floats, Indices
from .._graph.meaning import DISTANCES, Meaning
from ..errors import InputError
from ..network import Network, network_of_edges
from ..points import Points
from .base import Adapter

_BYTES_PER_PAIR = 64  # as an edge, and in the work of pruning it
_INSTEAD = (
    "only PFNET(∞, n−1) and the forests do without that",
    "for other work, link each point to its nearest neighbours alone, and prune that, though the "
    "answer may differ: {python=gs.as_network}(sklearn.neighbors.kneighbors_graph(vectors, 30, "
    'mode="distance"), zeros="link").to_undirected()',
)


class PointsAdapter(Adapter):
    """Vectors. The edges of all pairs are listed only for work that needs them."""

    weight_name = "weight"

    def __init__(self, graph: Points, options: Options) -> None:
        super().__init__(graph, options)
        if options.similarity or options.directed or options.weight != "weight":
            raise InputError(
                "points are linked by their distances under a metric, and have no direction",
                "leave out {similarity}, {directed} and {weight}",
            )
        self._nodes, self._values = parts.nodes_and_values(graph)

    @functools.cached_property
    def edges(self) -> Edges:  # type: ignore[override]
        count = len(self._values)
        pairs = count * (count - 1) // 2
        what = f"linking every two of {count:,} points"
        require_room_for_edges(what, count, pairs, _BYTES_PER_PAIR, *_INSTEAD)
        return self.linked("", preliminary(self.options.progress))

    def linked(self, goal: str, progress: Progress) -> Edges:
        """The edges of all pairs, or of a "pathfinder" network or a "minimum" or "maximum" tree."""
        count, dimensions = self._values.shape
        metric = "euclidean" if self.graph.metric == "euclidean" else "cosine"
        result = bridge.run(
            "points",
            {"dimensions": dimensions, "metric": metric, "goal": goal},
            [bridge.batch(values=self._values.reshape(-1))],
            threads=self.options.threads,
            progress=progress,
        )
        return Edges.from_result(result, count, directed=False)

    def _network_of(self, edges: Edges) -> Network:
        network = parts.replace(network_of_edges(edges), nodes=self._nodes)
        return parts.with_meaning(network, DISTANCES)

    def network(self) -> Network:
        return self._network_of(self.edges)

    def select(self, rows: Indices, weights: Floats | None = None) -> Network:
        kept = self.edges.take(rows)
        if weights is not None:
            kept = dataclasses.replace(kept, weight=weights)
        return self._network_of(kept)

    def with_new_edges(self, edges: Edges, weight_name: Hashable) -> Network:
        return self._network_of(edges)

    def own_meaning(self) -> Meaning:
        return DISTANCES
