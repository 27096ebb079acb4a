"""Drawing the nodes and edges of a map on Matplotlib axes. Sizes are in points."""

from __future__ import annotations

import io
from typing import Any, NamedTuple

import numpy as np

from .._core.options import Options
from .._graph import parts
from .._graph.edges import Floats
from ..network import Network
from . import legends, style
from .colors import ROLES, Colors
from .library import matplotlib

# The colours of edges.
BRANCH, PATHFINDER, PLAIN = "#3d4852", "#e08a3c", "#8795a1"

_DASHES = (0, (2.5, 1.5))  # for a negative correlation
_POINTS_PER_INCH = 72
_SMALL_MAP = 100  # up to this number of nodes, a map is narrower and has wider margins
_CLEARED_UP_TO = 500  # up to this number, nodes are made small enough to stay off the branches
_MOST_ARROWHEADS = 5000
_MOST_UNFADED_EDGES = 1000
_MOST_VECTOR_SHAPES = 20_000  # more nodes or edges are drawn as pixels, even in SVG and PDF
_REAL_TEXT = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}


def real_text() -> Any:
    """Return a context in which a figure is saved with text that can be searched and edited."""
    return matplotlib.rc_context(_REAL_TEXT)


class Map(matplotlib.figure.Figure):  # type: ignore[misc]
    """A figure that shows itself in a notebook without pyplot, and is saved with real text."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        """Save the figure, as any other."""
        with real_text():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def new_axes(panels: int, points: Floats, colors: Colors, *, titled: bool) -> list[Any]:
    """Return the axes of a new figure: panels side by side, each shaped like the layout."""
    width, height = np.ptp(points, axis=0) + 1e-9 if len(points) > 1 else (1, 1)
    if panels > 1:
        inches_wide = 6.5
    elif len(points) > _SMALL_MAP:
        inches_wide = 10
    else:
        inches_wide = 8
    above = 0.4 if titled else 0.05
    below = legends.height_needed(colors, 0.98 * inches_wide)
    map_height = inches_wide * float(np.clip(height / width, 0.45, 1.1))
    inches_tall = above + map_height + below
    figure = Map(figsize=(inches_wide * panels, inches_tall), dpi=200, facecolor="white")
    matplotlib.backends.backend_agg.FigureCanvasAgg(figure)
    bottom, share = below / inches_tall, map_height / inches_tall
    return [
        figure.add_axes(((i + 0.01) / panels, bottom, 0.98 / panels, share)) for i in range(panels)
    ]


class _EdgeGroup(NamedTuple):
    """Edges that are drawn alike."""

    name: str  # in the legend, or "" to stay out of it
    members: Any  # for each edge, whether it is in the group
    color: str
    alpha: float
    width: float = 1
    is_tinted: bool = False  # whether an edge inside a category has that category's colour
    fades: bool = True  # whether long edges are fainter, where edges are many


class Panel:
    """One network on one set of axes.

    Attributes
    ----------
    unit
        The radius of the smallest node. It follows the mean gap between nodes.
    edge_kinds
        The style of each kind of edge that has been drawn, for the legend.
    """

    def __init__(self, axes: Any, network: Network, points: Floats, options: Options) -> None:
        self.axes = axes
        self.network = network
        self.points = points
        self.edge_kinds: dict[str, dict[str, Any]] = {}
        self._options = options
        self._segments = points[np.column_stack(parts.ends(network))]
        box = axes.get_window_extent()
        area = box.width * box.height * (_POINTS_PER_INCH / axes.figure.dpi) ** 2
        share = 0.085 if len(points) <= _CLEARED_UP_TO else 0.115
        self.unit = float(np.clip(share * np.sqrt(area / max(len(points), 1)), 0.55, 4))
        axes.set_axis_off()
        axes.set_aspect("equal", adjustable="datalim")
        if len(points):
            axes.update_datalim(points)
        axes.margins(0.07 if len(points) <= _SMALL_MAP else 0.03)
        axes.autoscale_view()
        axes.invert_yaxis()  # as in Pajek
        axes.apply_aspect()

    def radii(self, sizes: Floats) -> Floats:
        """Return the nodes' radii. In a small map all shrink, if one would touch a branch."""
        radii = self.unit * sizes
        if not 1 < len(sizes) <= _CLEARED_UP_TO:
            return radii
        to_points = _POINTS_PER_INCH / self.axes.figure.dpi
        centres = self.axes.transData.transform(self.points) @ [to_points, 1j * to_points]
        room = abs(centres[:, None] - centres) / (radii[:, None] + radii)
        np.fill_diagonal(room, np.inf)
        is_branch = style.branches(self.network, self._options)
        source, target = (end[is_branch] for end in parts.ends(self.network))
        along, offset = centres[target] - centres[source], centres[:, None] - centres[source]
        share = np.clip((offset * along.conj()).real / (abs(along) ** 2 + 1e-12), 0, 1)
        beside = abs(offset - share * along) / radii[:, None]
        beside[source, np.arange(len(source))] = beside[target, np.arange(len(source))] = np.inf
        # Coordinates from elsewhere may leave no room at all, so there is a limit.
        factor = np.clip(0.8 * min(room.min(), beside.min(initial=np.inf)), 0.45, 1)
        return np.asarray(factor * radii)

    def edges(self, colors: Colors, *, roles: bool) -> None:
        """Draw the edges, the closer ones thicker. With `roles`, their kinds are told apart."""
        scale = float(np.clip(self.unit / 2.2, 0.16, 1.4))
        widths = scale * (0.5 + 1.1 * style.edge_strengths(self.network, self._options))
        groups = self._edge_groups(colors, roles=roles)
        is_negative = style.negative_correlations(self.network, self._options)
        drawn = [group for group in groups if group.members.any()]
        for group in drawn:
            segments = self._segments[group.members]
            inks = self._inks(group, colors)
            lines = matplotlib.collections.LineCollection(
                segments, colors=inks, linewidths=group.width * widths[group.members], zorder=1
            )
            if (dashed := is_negative[group.members]).any():
                lines.set_linestyle([_DASHES if each else "solid" for each in dashed])
            lines.set_rasterized(len(self._segments) > _MOST_VECTOR_SHAPES)
            self.axes.add_collection(lines, autolim=False)
            if self.network.directed and len(self._segments) <= _MOST_ARROWHEADS:
                self._arrowheads(segments, inks, scale)
        if len(drawn) == len(groups):  # one kind alone needs no legend
            self.edge_kinds = {
                group.name: {
                    "color": group.color,
                    "linewidth": 1.6 * group.width,
                    "alpha": max(group.alpha, 0.5),
                }
                for group in reversed(groups)
                if group.name
            }
        if is_negative.any():
            self.edge_kinds["negative"] = {"color": BRANCH, "linewidth": 1.2, "linestyle": _DASHES}

    def _edge_groups(self, colors: Colors, *, roles: bool) -> list[_EdgeGroup]:
        """The edges in groups, from back to front. The more there are, the fainter they get."""
        edges = self.network.edges
        if not roles:
            alpha = float(np.clip(8 / np.sqrt(len(edges) + 1), 0.12, 0.7))
            return [_EdgeGroup("", np.ones(len(edges), bool), PLAIN, alpha)]
        role = edges["role"].to_numpy() if "role" in edges.column_names else None
        if role is not None and set(role) <= set(ROLES):  # the answer to a query
            return [
                _EdgeGroup("", role == "context", PLAIN, 0.6),
                _EdgeGroup("", role == "path", BRANCH, 1),
            ]
        is_branch = style.branches(self.network, self._options)
        alpha = float(np.clip(4.5 / np.sqrt((~is_branch).sum() + 1), 0.2, 0.9))
        # Orange would look like the colour of a category.
        other = PLAIN if colors.legend or colors.scale else PATHFINDER
        name = style.name_of_other_edges(self.network, self._options)
        return [
            _EdgeGroup(name, ~is_branch, other, alpha, width=0.75),
            _EdgeGroup("branch", is_branch, BRANCH, 0.8, is_tinted=True, fades=False),
        ]

    def _inks(self, group: _EdgeGroup, colors: Colors) -> Floats:
        """The red, green, blue and opacity of each edge of a group."""
        to_rgba = matplotlib.colors.to_rgba_array
        inks = np.repeat(to_rgba(group.color, group.alpha), group.members.sum(), axis=0)
        source, target = (end[group.members] for end in parts.ends(self.network))
        if group.is_tinted and colors.legend:
            distinct, tint = np.unique(colors.each, return_inverse=True)
            inside = tint[source] == tint[target]
            inks[inside] = to_rgba(distinct.tolist(), group.alpha)[tint[source[inside]]]
            inks[~inside] = to_rgba("#5f6b76", 0.75 * group.alpha)
        if group.fades and len(inks) > _MOST_UNFADED_EDGES:  # or a few long ones hold most ink
            lengths = np.linalg.norm(self.points[source] - self.points[target], axis=1) + 1e-12
            inks[:, 3] *= np.minimum(1, np.percentile(lengths, 30) / lengths) ** 1.25
        if len(self.points) > _CLEARED_UP_TO:  # the spokes of a large hub would merge in a blot
            degree = np.bincount(np.concatenate([source, target]))
            fewer, more = np.sort([degree[source], degree[target]], axis=0)
            inks[:, 3] *= np.clip(np.sqrt(25 * fewer / more), 0.3, 1)
        return np.asarray(inks)

    def _arrowheads(self, segments: Any, inks: Floats, scale: float) -> None:
        """Draw an arrowhead a little past the middle of each arc, where no node hides it."""
        along = segments[:, 1] - segments[:, 0]
        has_length = along.any(axis=1)
        start, along = segments[has_length, 0], along[has_length]
        head = along / np.linalg.norm(along, axis=1, keepdims=True)
        size = {
            "width": scale / _POINTS_PER_INCH,
            "headwidth": 5,
            "headlength": 7,
            "headaxislength": 6,
        }
        self.axes.quiver(
            *(start + 0.62 * along).T,
            *head.T,
            color=inks[has_length],
            angles="xy",
            pivot="mid",
            units="inches",
            scale_units="inches",
            scale=_POINTS_PER_INCH / (7 * scale),
            **size,
        )

    def nodes(self, radii: Floats, colors: Colors) -> None:
        """Draw the nodes, the larger ones on top."""
        order = np.argsort(radii, kind="stable")
        self.axes.scatter(
            *self.points[order].T,
            s=(2 * radii[order]) ** 2,
            c=[colors.each[i] for i in order],
            edgecolors="white",
            linewidths=self.unit / 6 if self.unit > 0.8 else 0.0,
            zorder=2,
            rasterized=len(radii) > _MOST_VECTOR_SHAPES,
        )
