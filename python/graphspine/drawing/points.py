"""The graph that a map of `Points` is made of, since all their pairs may be too many."""

from __future__ import annotations

import math

import numpy as np

from .._graph import parts
from .._prepared import Prepared
from ..adapters.points import NEIGHBORS, PointsAdapter
from ..community import neighbors_clusters
from .look import Look

# A graph attribute, which says how many of its nearest each point is linked to.
NEAREST = "nearest_neighbors"
# Up to so many points have all their pairs on a map, as many as a browser can show.
_MOST_WITH_ALL_PAIRS = 775


def as_mapped(
    graph: Prepared, look: Look, *, all_pairs: bool = False, most_edges: float = math.inf
) -> Prepared:
    """Return points as a network, with their clusters as a node attribute. Other graphs stay.

    Many points get the edges of PFNET(∞, n−1), and those to as many of their nearest as fit.
    """
    if not isinstance(points := graph.adapter, PointsAdapter):
        return graph
    all_pairs = all_pairs or len(points.graph) <= _MOST_WITH_ALL_PAIRS
    network = graph.network if all_pairs else None  # If they do not fit, that is said at once.
    near = points.neighborhood(with_backbone=not all_pairs)
    if network is None:
        up_to_rank = np.bincount(near.ranks, minlength=NEIGHBORS + 1).cumsum()
        nearest = max(int((up_to_rank <= most_edges).sum()) - 1, 1)
        network = points.network_of(near.edges.take(np.flatnonzero(near.ranks <= nearest)))
        network = parts.replace(network, attributes={**network.attributes, NEAREST: nearest})
    if "cluster" not in network.nodes.column_names:
        clusters = neighbors_clusters(graph, near, look.resolution, look.seed)
        network = network.with_nodes(cluster=clusters)
    return graph.on(network)
