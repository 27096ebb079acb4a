"""How well a pruned graph stands in for the whole."""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Unpack

import numpy as np

from ._bridge import Edges, Floats
from ._inputs import open_distances, open_graph, open_like
from ._labels import find_node
from ._matrix import csr_of
from ._memory import require_room_for_scipy
from ._options import DistanceOptions, Options, takes, whole
from .network import Network


@dataclasses.dataclass(frozen=True)
class Fidelity:
    """What pruning lost."""

    dropped_share: float
    """The share of the edges that went."""
    components: int
    """Connected components before, ignoring direction."""
    pruned_components: int
    """And after."""
    mean_distance_error: float
    """The mean relative error of the sampled shortest paths; infinite if one was cut."""
    max_distance_error: float
    """The largest of those."""
    pagerank_spearman: float
    """The rank correlation of PageRank before and after."""


@takes(DistanceOptions)
def fidelity(
    graph: Any, pruned: Any, *, samples: int = 32, seed: int = 0, **options: Unpack[DistanceOptions]
) -> Fidelity:
    """Measure what changed between a graph and a pruned copy, matching nodes by label.

    Shortest paths add distances (r = 1), from `samples` random nodes to all others. PageRank
    follows each edge in proportion to 1/distance, or to its weight under `similarity=True`. The
    other parameters are `pathfinder`'s.

    Examples
    --------
    >>> import networkx as nx
    >>> from graphspine import metric_backbone
    >>> graph = nx.les_miserables_graph()
    >>> result = fidelity(graph, metric_backbone(graph, similarity=True), similarity=True)
    >>> round(result.dropped_share, 2), result.max_distance_error
    (0.36, 0.0)
    """
    require_room_for_scipy()
    from scipy.sparse.csgraph import connected_components, dijkstra
    from scipy.stats import spearmanr

    checked = Options(**options)
    first = open_distances(graph, checked).network()
    second = open_like(pruned, first, checked)
    number = {key: i for i, key in enumerate(first._keys())}
    moved = np.array([find_node(number, key) for key in second._keys()], np.int32)
    a, b = first._kernel_edges(), second._kernel_edges()
    # Converted together, so that "reflect" gives both the same distances.
    both = Edges(
        a.nodes,
        np.concatenate([a.source, moved[b.source]]),
        np.concatenate([a.target, moved[b.target]]),
        np.concatenate([a.weight, b.weight]),
        a.directed,
    )
    distance = open_graph(
        Network._of(both, first.labels), dataclasses.replace(checked, weight="weight")
    ).distances(summable=True)
    before, after = (
        _matrix(both, distance, rows, checked.threads)
        for rows in (slice(len(a)), slice(len(a), None))
    )

    total, pairs, worst = 0.0, 0, 0.0
    order = np.random.default_rng(whole("seed", seed, 0)).permutation(a.nodes)
    for node in order[: whole("samples", samples)]:
        old, new = (dijkstra(matrix, indices=node) for matrix in (before, after))
        reached = np.isfinite(old)
        reached[node] = False
        old, new = old[reached], new[reached]
        with np.errstate(all="ignore"):
            error = np.where(np.isclose(old, new, rtol=1e-12, atol=0), 0, abs(new - old) / old)
        total, pairs, worst = total + error.sum(), pairs + error.size, error.max(initial=worst)

    ranks = [_pagerank(matrix) for matrix in (before, after)]
    varied = all(len(set(rank.tolist())) > 1 for rank in ranks)
    return Fidelity(
        dropped_share=1 - len(b) / len(a) if len(a) else 0.0,
        components=int(connected_components(before, connection="weak")[0]),
        pruned_components=int(connected_components(after, connection="weak")[0]),
        mean_distance_error=float(total / max(pairs, 1)),
        max_distance_error=float(worst),
        pagerank_spearman=float(spearmanr(*ranks).statistic) if varied else math.nan,
    )


def _matrix(edges: Edges, distance: Floats, rows: slice, threads: int | None) -> Any:
    link = np.arange(len(edges))[rows][np.isfinite(distance[rows])]
    links = Edges(
        edges.nodes, edges.source[link], edges.target[link], distance[link], edges.directed
    )
    return csr_of(Network._of(links)._merged("min", threads)._kernel_edges())


def _pagerank(distances: Any, damping: float = 0.85) -> Floats:
    nodes, flow = distances.shape[0], distances.copy()
    # A distance of 0 counts as the least that is not.
    least = flow.data[flow.data > 0].min(initial=np.finfo(float).max)
    flow.data = least / np.maximum(flow.data, least)
    leaving, rank = flow.sum(axis=1), np.full(nodes, 1 / max(nodes, 1))
    for _ in range(200):
        new = damping * (flow.T @ (rank / np.where(leaving > 0, leaving, 1)))
        new += (1 - new.sum()) / max(nodes, 1)
        rank, change = new, abs(new - rank).sum()
        if change < 1e-10:
            break
    # Rounding lets nodes that are alike tie.
    return np.asarray(np.round(rank * nodes, 9))
