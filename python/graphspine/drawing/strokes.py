"""The one table of the colours of a map, and how each edge is drawn.

The figure and the explorer only apply these. An edge's ink is the colour of its stroke, at the
stroke's opacity times the edge's `spokes`, and if the stroke fades, times its `nearness`.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graph import parts
from .._graph.edges import Floats
from .._prepared import Prepared

Marks = NDArray[np.bool_]

COLORS = {
    "node": "#4477aa",
    "text": "#1a202c",
    "branch": "#3d4852",
    "between": "#879098",  # a branch from one category to another
    "pathfinder": "#e08a3c",
    "plain": "#8795a1",
    # The nodes of the answer to a query.
    "query": "#cc3311",
    "path": "#ee9933",
    "context": "#4477aa",
    # These are only in the explorer.
    "far": "#8866bb",
    "contextEdge": "#9db8d6",
    "kept": "#228833",
    "excluded": "#1a202c",
    "dropped": "#dfe5eb",
    "faded": "#e3e8ee",
    "droppedAndFaded": "#f1f4f7",
}
ROLES = {role: COLORS[role] for role in ("query", "path", "context")}

_MOST_UNFADED_EDGES = 1000
_MOST_NODES_WITH_FULL_SPOKES = 500


class Stroke(NamedTuple):
    """How the edges of one kind are drawn.

    Attributes
    ----------
    name
        In the legend, or "" to stay out of it.
    beside_colors
        Takes the place of `color` where the nodes have colours, which it could be taken for.
    between
        If it is set and the nodes have categories, an edge inside one has that category's colour,
        and any other has this.
    fades
        Whether long edges are fainter. Among very many, a few long ones would hold most of the ink.
    """

    name: str
    color: str
    opacity: float
    width: float = 1
    beside_colors: str = ""
    between: str = ""
    fades: bool = False


class EdgeStyles:
    """What is known of how to draw each edge of a graph, if the `kept` ones are on the map."""

    def __init__(self, graph: Prepared, kept: Marks | None = None) -> None:
        self.network = graph.network
        self._graph = graph.on(parts.replace(self.network, directed=False), ordinal=True)
        self._distances = self._graph.distances(ordinal=True)
        # A loop or an infinite distance is no link, and is never drawn.
        self.is_link: Marks = self._distances < math.inf
        self.kept = self.is_link if kept is None else kept & self.is_link

    def _marks_of_pruning(self, **params: object) -> Marks:
        marks = np.zeros(len(self.kept), bool)
        marks[self._graph.run("prune", params).column("row")] = True
        return marks

    @functools.cached_property
    def is_branch(self) -> Marks:
        """Whether each edge is in the minimum spanning forest, taking arcs as edges."""
        return self._marks_of_pruning(forest=True)

    @functools.cached_property
    def _ties_with_branch(self) -> Marks:
        return self._marks_of_pruning(r=math.inf)

    @functools.cached_property
    def is_negative(self) -> Marks:
        """Whether each edge is a correlation below 0, which is dashed."""
        are_correlations = self._graph.meaning.similarity in ("correlation", "abs_correlation")
        return (self._graph.edges.weight < 0) & are_correlations

    @functools.cached_property
    def widths(self) -> Floats:
        """From 0.5 to 1.6, by rank among the kept edges, with the closest link widest."""
        distinct = np.unique(self._distances[self.kept])
        if len(distinct) < 2:
            return np.full(len(self.kept), 0.94)
        rank = np.searchsorted(distinct, self._distances) / (len(distinct) - 1)
        return np.asarray(1.6 - 1.1 * np.minimum(rank, 1))

    def strokes(self, shown: Marks) -> tuple[Stroke, Stroke]:
        """Of the other edges and of the branches, while these edges are on the map."""
        others = int((shown & ~self.is_branch).sum())
        name = "other edge" if (shown & ~self._ties_with_branch).any() else "pathfinder edge"
        return (
            Stroke(
                name if others else "",
                COLORS["pathfinder"],
                opacity=float(np.clip(4.5 / math.sqrt(others + 1), 0.2, 0.9)),
                width=0.75,
                beside_colors=COLORS["plain"],
                fades=others > _MOST_UNFADED_EDGES,
            ),
            Stroke("branch", COLORS["branch"], 0.8, between=COLORS["between"]),
        )

    def groups(self) -> list[tuple[Stroke, Marks]]:
        """Each stroke with its kept edges, from back to front."""
        edges = self.network.edges
        role = edges["role"].to_numpy() if "role" in edges.column_names else None
        if role is not None and set(role) <= set(ROLES):  # the answer to a query
            return [
                (Stroke("", COLORS["plain"], 0.6), self.kept & (role == "context")),
                (Stroke("", COLORS["branch"], 1), self.kept & (role == "path")),
            ]
        other, branch = self.strokes(self.kept)
        return [(other, self.kept & ~self.is_branch), (branch, self.kept & self.is_branch)]

    def one_group(self) -> list[tuple[Stroke, Marks]]:
        """`groups` for a network before pruning, whose edges are all alike."""
        count = int(self.kept.sum())
        opacity = float(np.clip(8 / math.sqrt(count + 1), 0.12, 0.7))
        return [
            (Stroke("", COLORS["plain"], opacity, fades=count > _MOST_UNFADED_EDGES), self.kept)
        ]

    @functools.cached_property
    def spokes(self) -> Floats:
        """Below 1 for the edges of a large hub, which would merge in a blot."""
        nodes, shares = self.network.number_of_nodes(), np.ones(len(self.kept))
        if nodes > _MOST_NODES_WITH_FULL_SPOKES:
            ends = np.array(parts.ends(self.network))
            for alike in (self.is_branch, ~self.is_branch):
                degree = np.bincount(ends[:, alike & self.kept].ravel(), minlength=nodes)
                fewer, more = np.sort(np.maximum(degree, 1)[ends[:, alike]], axis=0)
                shares[alike] = np.clip(np.sqrt(25 * fewer / more), 0.3, 1)
        return shares

    def nearness(self, points: Floats) -> Floats:
        """Below 1 for the edges that are longer than usual, with their nodes at these points."""
        source, target = parts.ends(self.network)
        lengths = np.linalg.norm(points[source] - points[target], axis=1) + 1e-12
        fading = self.kept & ~self.is_branch
        if fading.sum() <= _MOST_UNFADED_EDGES:  # They fade only once more are on the map.
            fading = self.is_link
        usual = np.percentile(lengths[fading], 30) if fading.any() else math.inf
        return np.asarray(np.minimum(1, usual / lengths) ** 1.25)
