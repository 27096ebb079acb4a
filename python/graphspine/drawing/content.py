"""`Map`: all that a picture shows, whether Matplotlib or the explorer renders it."""

from __future__ import annotations

import functools
from typing import Any, Self

import numpy as np

from .._graph import parts
from .._graph.edges import Floats, Indices
from .._methods import Method
from .._prepared import Prepared
from . import style
from .colors import Colors, node_colors
from .layouts import LayoutMethod, placed
from .look import Look
from .measures import Measures
from .strokes import EdgeStyles, Marks


class Map:
    """The nodes of a graph and some of its edges, with their clusters, places and styles.

    Attributes
    ----------
    graph
        Its edges are those that can be drawn.
    whole
        The same nodes with the edges before pruning, from which clusters and strengths come.
    edges
        Which edges of `graph` are kept, and how each is drawn.
    backbone
        The nodes and the kept edges.
    placing
        The edges that place the nodes: the kept ones, unless it is set to others.
    """

    def __init__(
        self,
        graph: Prepared,
        look: Look,
        rows: Indices | None = None,
        whole: Prepared | None = None,
    ) -> None:
        self.graph, self.look = graph, look
        self.whole = graph if whole is None else whole
        kept = None
        if rows is not None:
            kept = np.zeros(len(graph.edges), bool)
            kept[rows] = True
        self.edges = EdgeStyles(graph, kept)
        self.placing = self.edges.kept
        self.backbone = parts.take_edges(graph.network, np.flatnonzero(self.edges.kept))
        self.measures = Measures(self.backbone, self.whole, look)

    @classmethod
    def of(cls, graph: Prepared, look: Look, method: Method, rows: Indices) -> Self:
        """Return the map of the rows that a method keeps."""
        made = cls(graph, look, rows)
        if not method.keeps_components:  # The spanning forest holds the pieces in their places.
            made.placing = made.edges.is_branch
        return made

    @functools.cached_property
    def points(self) -> Floats:
        """Where each node is. It can be set."""
        return self.laid_out(self.look.method, self.placing)

    def laid_out(self, method: LayoutMethod, edges: Marks) -> Floats:
        """Return the points that some of the edges give the nodes."""
        network = parts.take_edges(self.graph.network, np.flatnonzero(edges))
        return placed(self.graph.on(network, ordinal=True), method, self.look.seed)

    def for_gephi(self, points: Floats) -> dict[str, Any]:
        """Return the node attributes with which Gephi draws the map at these points."""
        from ..formats.markup.writing import GEPHI_RADIUS

        x, y = (points * self.spacing_for_gephi(points)).T
        radii = GEPHI_RADIUS * self.sizes
        return {"x": x, "y": y, "size": radii, "color": np.array(self.colors.each, str)}

    def spacing_for_gephi(self, points: Floats) -> float:
        """Return the factor for these points at which Gephi draws most nodes apart."""
        from ..formats.markup.writing import GEPHI_RADIUS, spacing_for_gephi

        usual = np.quantile(self.sizes, 0.75) if len(self.sizes) else 1
        return spacing_for_gephi(points, GEPHI_RADIUS * usual)

    @property
    def is_answer(self) -> bool:
        """Whether it shows the answer to a query."""
        return {"role", "hops"} <= set(self.backbone.nodes.column_names)

    @functools.cached_property
    def clusters(self) -> list[Any]:
        """The cluster of each node."""
        return list(self.measures.values("cluster", "color").column.to_pylist())

    @functools.cached_property
    def sizes(self) -> Floats:
        """The radius of each node, as a multiple of the least."""
        return style.node_sizes(self.measures, self.look.size)

    @functools.cached_property
    def colors(self) -> Colors:
        """The colour of each node, and the legend, which has the names of any clusters."""
        color = "role" if self.look.color is None and self.is_answer else self.look.color
        return node_colors(self.measures, color, self.look.palette)


def warn_about_backbone(graph: Prepared, method: Method, rows: Indices) -> None:
    """Give a method's warnings for a map, which needs no weights unless some were expected."""
    is_said = graph.meaning.evidence == "said" and graph.meaning.similarity
    expects_weights = graph.options.weight and (is_said or graph.adapter.attribute_names)
    if graph.adapter.weighted or expects_weights or not method.keeps_components:
        method.warn_about(graph, rows)
